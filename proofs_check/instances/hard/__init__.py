"""Instances on which a statement nearly fails."""

from importlib.resources import files
from typing import NamedTuple

from reference import Problem, from_json
from reference.files.json_text import parse_json
from reference.model.schedule import Schedule

_ELLS = {
    "twin-exact": 10,
    "matroid-2-small": 2,
    "matroid-2-medium": 2,
    "matroid-4-small": 4,
    "matroid-4-medium": 4,
    "matroid-10-small": 10,
    "matroid-10-medium": 10,
    "F-2-medium": 2,
    "F-4-small": 4,
    "F-10-small": 10,
    "knapsack-26": 2,
}


class HardInstance(NamedTuple):
    name: str
    problem: Problem
    schedule: Schedule  # the one under which it is hard


def hard_instances() -> list[HardInstance]:
    def problem(name: str) -> Problem:
        return from_json(parse_json((files(__package__) / f"{name}.json").read_text(encoding="utf-8")))

    return [HardInstance(name, problem(name), Schedule.paper(ell)) for name, ell in _ELLS.items()]
