"""Trajectories whose means are known."""


def walkers(lanes=(20, 60, 100, 140), ways=(1, 1, -1, -1)):
    """Along y from -4 to 4 m at 1 m/s, one a second in each lane; in cm, at 10 frames a second."""
    rows = [
        f"{30 * lane + k + 1} {10 * k + t} {x + 0.5} {way * (10 * t - 395.5)} 170.5\n"
        for lane, (x, way) in enumerate(zip(lanes, ways, strict=True))
        for k in range(30)
        for t in range(80)
    ]
    return "".join(rows)


CLEAN = walkers()
