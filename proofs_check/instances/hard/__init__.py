"""Instances on which a statement nearly fails."""

from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from reference import Problem, example, from_json
from reference.files.json_text import parse_json
from reference.model.schedule import Schedule
from reference.rationals import ONE
from reference.sets import Mask

from .constructed import blocked, fading_decoys, one_edge, one_short, outbid
from .finds import finds

MOST_AUDITED = 60  # elements
_ELLS = {
    "matroid-2-small": 2,
    "matroid-2-medium": 2,
    "matroid-4-small": 4,
    "matroid-4-medium": 4,
    "matroid-10-small": 10,
    "F-2-medium": 2,
    "F-4-small": 4,
    "F-10-small": 10,
    "knapsack-26": 2,
}


class HardInstance(NamedTuple):
    name: str
    problem: Problem
    schedule: Schedule  # the one under which it is hard
    optimum: Mask | None = None  # where the construction gives it


def hard_instances() -> list[HardInstance]:
    """Those that the audit runs: instance files, constructions, and the finds that are small enough."""
    return [*_files(), *_constructed(), *_found()]


def _files() -> Iterator[HardInstance]:
    yield HardInstance("twin-exact", example("quarter"), Schedule.paper(10))
    yield HardInstance("twin-exact-one-step", example("quarter"), replace(Schedule.paper(2), steps=1))
    yield HardInstance("matroid-10-medium", example("near-worst"), Schedule.paper(10))
    for name, ell in _ELLS.items():
        text = (files(__package__) / f"{name}.json").read_text(encoding="utf-8")
        yield HardInstance(name, from_json(parse_json(text)), Schedule.paper(ell))


def _constructed() -> Iterator[HardInstance]:
    def alone(ell: int) -> Schedule:
        return replace(Schedule.paper(ell), max_prefix=0)

    for name, size, max_prefix in ("outbid", 80, 4), ("outbid-small", 48, 1):  # the second can be run to the end
        yield HardInstance(name, outbid(size)[0], replace(Schedule.paper(2), max_prefix=max_prefix), 2**size - 1)
    yield HardInstance("fading-decoys-2", fading_decoys(2, 40), alone(2), 2**40 - 1)
    yield HardInstance("fading-decoys-4", fading_decoys(4, 40), alone(4), 2**40 - 1)
    yield HardInstance("blocked", blocked(), alone(2))
    yield HardInstance("one-short", one_short(), alone(2))
    yield HardInstance("one-edge", one_edge(), Schedule.paper(10), 0b10)
    yield HardInstance("one-edge-avoided", one_edge(), Schedule.paper(13, ONE), 0b10)


def _found() -> Iterator[HardInstance]:
    for name, find in finds().items():
        if find.pattern.size <= MOST_AUDITED:
            yield HardInstance(name, find.pattern.problem(), find.schedule, find.pattern.optimum())
