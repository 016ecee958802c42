"""A picture that the reader can move. Every position is worked out here, exactly, and the page only looks it up."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

from proofs_check.lesson.shapes import Picture
from proofs_check.proof.reals import Real, approximate
from reference.rationals import short

Position: TypeAlias = tuple[int, ...]  # for each control, which of its options is chosen


class Control(NamedTuple):
    """The options of "nodes" are the subsets of the first picture's nodes, in the order of their masks."""

    kind: Literal["slider", "choice", "nodes"]
    name: str
    options: Sequence[str]


class Scene(NamedTuple):
    pictures: Sequence[Picture]
    values: Mapping[str, str | bool]  # for the chapter's sentences under the picture


class Figure(NamedTuple):
    controls: Sequence[Control]
    scene: Callable[..., Scene]  # takes a position
    stills: Sequence[Position]  # what a terminal shows; the page starts at the first

    def positions(self) -> Iterator[Position]:
        return product(*(range(len(control.options)) for control in self.controls))


def number(x: Real, digits: int = 4) -> str:
    return short(approximate(x), digits).replace("-", "−")


def signed(x: Real) -> str:
    return "+" * (x > 0) + number(x)
