"""Run a corridor in JuPedSim 1.4.2, from the start that counterflow has.

JuPedSim is no dependency. It is fetched once into the cache, without its viewers.
"""

import subprocess
import sys
from importlib import import_module

import numpy as np

from counterflow.storage.cache import cache_folder

NAMES = {
    "collision_free_speed": "CollisionFreeSpeedModel",
    "anticipation_velocity": "AnticipationVelocityModel",
    "social_force": "SocialForceModel",
}


def jupedsim():
    folder = cache_folder("jupedsim-1.4.2-" + sys.implementation.cache_tag)
    if not (folder / "jupedsim").exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder]
        subprocess.run([*pip, "jupedsim==1.4.2", "deprecated", "wrapt"], check=True)
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    return import_module("jupedsim")


class Hall:
    """JuPedSim has no periodic edge, so this corridor goes far beyond ``start``: x, y, direction.

    Each walker heads for a point 100 km away, so that its way lies along x.
    """

    def __init__(self, model, start, width, coins=None, **values):
        jps, far = jupedsim(), 1e5
        floor = [(-far, 0), (far, 0), (far, width), (-far, width)]
        options = {"rng_seed": coins or 0} if model == "anticipation_velocity" else {}
        rules = getattr(jps, NAMES[model])(**options)
        self.simulation = run = jps.Simulation(model=rules, geometry=floor)
        describe, self.ids = getattr(jps, f"{NAMES[model]}AgentParameters"), []
        for x, y, way in start:
            stage = run.add_waypoint_stage((way * (far - 1), y), 1)
            route = {
                "stage_id": stage,
                "journey_id": run.add_journey(jps.JourneyDescription([stage])),
            }
            self.ids.append(run.add_agent(describe(position=(x, y), **route, **values)))

    def advance(self, steps):
        self.simulation.iterate(steps)

    def places(self):
        found = {agent.id: agent.position for agent in self.simulation.agents()}
        return np.array([found[name] for name in self.ids])
