"""A claim is defined once. The report, the docs and the lesson are all made from that definition."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from .lines import Line

Moment = TypeVar("Moment")


@dataclass(frozen=True)
class Claim:
    """Mathematics in the texts stands between dollar signs."""

    id: str
    title: str
    statement: str
    hypotheses: str
    code: str
    uses: tuple[str, ...] = ()
    cited: str = ""  # what the paper takes from elsewhere without proof

    @property
    def name(self) -> str:
        return self.id.replace("-", " ").capitalize()

    @property
    def is_ours(self) -> bool:
        """Is it about this implementation, and no statement of the paper?"""
        return self.id.startswith("our-")

    def at(
        self, kind: type[Moment], *, every_set: bool = False, dummies: bool = False
    ) -> Callable[[Callable[[Moment], Iterable[Line]]], Callable[[Moment], Iterable[Line]]]:
        """Run the decorated check at each moment of this kind.

        `every_set` says that it ranges over sets, and `dummies` that those may hold dummy elements.
        """

        def register(lines: Callable[[Moment], Iterable[Line]]) -> Callable[[Moment], Iterable[Line]]:
            DEFINED[self.id] = self
            CHECKS[kind].append(Check(self, lines, every_set, dummies))
            return lines

        return register


class Check(NamedTuple):
    claim: Claim
    lines: Callable[[Any], Iterable[Line]]
    every_set: bool
    dummies: bool


DEFINED: dict[str, Claim] = {}
CHECKS: defaultdict[type, list[Check]] = defaultdict(list)


def checks_for(moment: object, ours: bool = False) -> Iterator[Check]:
    """Those of the paper's statements, and with `ours` those of this implementation too."""
    for kind in reversed(type(moment).__mro__):
        yield from (check for check in CHECKS.get(kind, ()) if ours or not check.claim.is_ours)
