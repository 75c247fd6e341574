"""Scenes as text, which a model takes in place of a file."""

import yaml

MODELS = ["collision_free_speed", "anticipation_velocity", "social_force", "floor_field"]


def box(*corners):
    return {"box": list(corners)}


def hall(**changes):
    """12 m x 4 m, which ten people cross."""
    content = {
        "floor": box(0, 0, 12, 4),
        "areas": {"west": box(0, 0, 2.4, 4), "east": box(10.8, 0, 12, 4)},
        "groups": {"people": {"from": "west", "count": 10, "to": "east"}},
    }
    return yaml.safe_dump(content | changes, sort_keys=False)


def group(**keys):
    return {"people": {"from": "west", "to": "east"} | keys}
