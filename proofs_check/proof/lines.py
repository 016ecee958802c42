"""One evaluation of one line of a proof: both sides, the slack, and an honest outcome."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from reference.rationals import ZERO, Q, short
from reference.sets import Mask

from .reals import Real, approximate

_SIGNS = {"≥": (0, 1), ">": (1,), "≤": (0, 1), "<": (1,), "=": (0,)}  # allowed signs of the slack


class Outcome(StrEnum):
    HELD = "held"
    VIOLATED = "violated"
    UNMET = "unmet"  # a hypothesis is not met, so nothing is claimed
    VACUOUS = "vacuous"  # true by non-negativity or emptiness alone


class Line(NamedTuple):
    formula: str
    why: str
    left: Real | str
    relation: str
    right: Real | str
    slack: Q
    outcome: Outcome
    sets: Mapping[str, Mask]
    concludes: bool = False

    def conclusion(self) -> "Line":
        """Mark this as the statement itself, and not a step towards it."""
        return self._replace(concludes=True)

    @property
    def sides(self) -> str:
        return f"{shown(self.left)} {self.relation} {shown(self.right)}".strip()


def shown(side: Real | str) -> str:
    return side if isinstance(side, str) else short(approximate(side))


def line(
    formula: str, left: Real, relation: str, right: Real, why: str, vacuous: bool | None = None, **sets: Mask
) -> Line:
    """Evaluate `left relation right`. Unless told otherwise, 0 against 0 counts as vacuous."""
    slack = approximate(right - left if relation in "≤<" else left - right)
    if (slack > 0) - (slack < 0) not in _SIGNS[relation]:
        outcome = Outcome.VIOLATED
    else:
        empty = not slack and left == 0 if vacuous is None else vacuous
        outcome = Outcome.VACUOUS if empty else Outcome.HELD
    return Line(formula, why, left, relation, right, slack, outcome, sets)


def lower_bound(formula: str, left: Real, right: Real, why: str, **sets: Mask) -> Line:
    """left ≥ right, for a left side that cannot be negative: a right side ≤ 0 says nothing."""
    return line(formula, left, "≥", right, why, right <= 0, **sets)


def fact(formula: str, true: bool, why: str, vacuous: bool = False, **sets: Mask) -> Line:
    """A line with no numbers in it."""
    outcome = Outcome.VIOLATED if not true else Outcome.VACUOUS if vacuous else Outcome.HELD
    return Line(formula, why, "true" if true else "false", "", "", ZERO, outcome, sets)


def unmet(formula: str, hypothesis: str, **sets: Mask) -> Line:
    return Line(formula, f"This needs {hypothesis}.", "hypothesis not met", "", "", ZERO, Outcome.UNMET, sets)
