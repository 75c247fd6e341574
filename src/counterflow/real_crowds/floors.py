"""The floors of the real experiments, as scenes.

An exit lies well behind the last line, so that nobody is helped by others who vanish.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

Box = list[float]
#: The keys of a scene.
Floor = dict[str, Any]


def one_way(width: float, outlet: float) -> Floor:
    """People cross 4 m of open floor, and walk down 8 m of corridor that ends in the outlet."""
    left, right = width / 2 - 2.5, width / 2 + 2.5
    door = [(width - outlet) / 2, -4.4, (width + outlet) / 2, -4]
    floor = [[left, 4, right, 9], [0, -4, width, 4], door, [left, -7, right, -4.4]]
    return _floor(floor, exit=[left, -7, right, -6.5])


def two_way(width: float) -> Floor:
    """Each end of the corridor opens onto a floor, which people leave to the left or the right."""
    left, right = -2, width + 2
    floor = [[left, 4, right, 8.5], [0, -4, width, 4], [left, -8.5, right, -4]]
    return _floor(
        floor,
        top_left=[left, 5.5, left + 0.5, 7.5],
        top_right=[right - 0.5, 5.5, right, 7.5],
        bottom_left=[left, -7.5, left + 0.5, -5.5],
        bottom_right=[right - 0.5, -7.5, right, -5.5],
    )


def corner(width: float) -> Floor:
    """People come along -x, and turn to +y round the origin."""
    return _floor([[-width, -width, 5.5, 0], [-width, 0, 0, 6]], exit=[-width, 5.5, 0, 6])


def t_junction(width: float) -> Floor:
    """Two streams meet head-on along x, and leave along +y."""
    floor = [[-width - 4, -width, 5.5, 0], [-width, 0, 0, 6]]
    return _floor(floor, exit=[-width, 5.5, 0, 6])


def gate(people: int, start: Box) -> Floor:
    """A passage of 0.5 m by 1.1 m with bevelled posts, at the end of a corridor of 5.6 m."""
    scene = _floor([[-2.8, 0, 2.8, 6.7], [-2.8, -3.5, 2.8, -1.1]], exit=[-2.8, -3.5, 2.8, -3])
    half = [(0.4, 0), (0.25, -0.15), (0.25, -1.1)]
    scene["floor"].append(_polygon([*half, *((-x, y) for x, y in reversed(half))]))
    return _waiting(scene, {"box": start}, people)


def door(width: float) -> Floor:
    """The series of doors come without their floors. All get 100 people and a wall of 0.4 m."""
    room = [-2.5, -8.2, 2.5, -0.2]
    floor = [room, [-width / 2, -0.2, width / 2, 0.2], [-2.5, 0.2, 2.5, 3.5]]
    return _waiting(_floor(floor, exit=[-2.5, 3, 2.5, 3.5]), {"box": room}, 100)


def wide_bottleneck(width: float, people: int) -> Floor:
    """People wait in a half circle at 3/m², before a passage that is 1 m long."""
    radius, side = math.sqrt(2 * people / (3 * math.pi)), width / 2 + 3
    floor = [[-9, -9.5, 9, -0.5], [-width / 2, -0.5, width / 2, 0.5], [-side, 0.5, side, 6]]
    angles = (math.pi * k / 16 for k in range(17))
    waiting = _polygon([(radius * math.cos(a), -0.5 - radius * math.sin(a)) for a in angles])
    return _waiting(_floor(floor, exit=[-side, 5.5, side, 6]), waiting, people)


def fed(
    scene: Floor, name: str, area: Box, times: Sequence[float], to: Mapping[str, float]
) -> None:
    """Add a stream that comes as the real one did: in eighths, each at its own even rate."""
    marks = [round(k * (len(times) - 1) / 8) for k in range(9)]
    each = len(times) / (len(times) - 1)
    rates = [
        [round(times[a], 2), round(each * (b - a) / (times[b] - times[a]), 4)]
        for a, b in pairwise(marks)
    ]
    scene["areas"][name] = {"box": [round(end, 2) for end in area]}
    rates.append([round(times[-1], 2), 0])
    scene["groups"][name] = {"from": name, "rate": rates, "to": dict(to)}


def _floor(boxes: list[Box], **exits: Box) -> Floor:
    def shape(box: Box) -> dict[str, Box]:
        return {"box": [round(end, 3) for end in box]}

    areas = {name: shape(box) for name, box in exits.items()}
    return {"floor": list(map(shape, boxes)), "areas": areas, "groups": {}}


def _waiting(scene: Floor, area: object, people: int) -> Floor:
    scene["areas"]["start"] = area
    return scene | {"groups": {"people": {"from": "start", "count": people, "to": "exit"}}}


def _polygon(corners: list[tuple[float, float]]) -> str:
    return "POLYGON (({}))".format(
        ", ".join(f"{x:z.2f} {y:z.2f}" for x, y in [*corners, corners[0]])
    )
