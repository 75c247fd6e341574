"""32 x 32 agents, 1.3 m apart, walk along a hall by the collision-free speed model."""

import time

import jupedsim as jps

simulation = jps.Simulation(
    model=jps.CollisionFreeSpeedModel(), geometry=[(0, 0), (150, 0), (150, 44), (0, 44)], dt=0.05
)
goal = simulation.add_exit_stage([(149, 0), (150, 0), (150, 44), (149, 44)])
journey = simulation.add_journey(jps.JourneyDescription([goal]))
for column in range(32):
    for row in range(32):
        position = (1 + 1.126 * column, 1 + 1.3 * (row + column % 2 / 2))
        simulation.add_agent(
            jps.CollisionFreeSpeedModelAgentParameters(
                position=position, journey_id=journey, stage_id=goal
            )
        )
started = time.perf_counter()
simulation.iterate(400)
print(f"jupedsim: {1024 * 400 / (time.perf_counter() - started) / 1e3:.0f} k pedestrian updates/s")
