"""What an algorithm says as it runs. It knows nothing of who listens."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from reference.rationals import Q
from reference.sets import Mask

from .schedule import Schedule

if TYPE_CHECKING:
    from reference.extension.enclosure import PowerSum
    from reference.extension.vector import Vector


@dataclass(frozen=True)
class Phase:
    """What follows belongs to the named phase."""

    name: str


@dataclass(frozen=True)
class Settings:
    """The parameters of the run, with every default filled in. It comes before the algorithm starts."""

    schedule: Schedule
    evaluator: str
    start: str = "twin-greedy"
    prune: bool = True
    given: Mask = 0  # the run is on f(· ∪ given), under what these elements leave of the constraint
    force: bool = True  # go on even if the law of R(y) outgrows its limit


class Query(NamedTuple):
    """One call of an oracle."""

    kind: Literal["value", "independence"]
    set: Mask
    answer: Q | bool


class ClosedFormAnswer(NamedTuple):
    """An answer that came from the objective's formula, and not from its oracle."""

    question: Literal["gain", "value", "comparison"]
    set: Mask
    element: int | None
    answer: "PowerSum | Q | int"


class TwinPick(NamedTuple):
    """TwinGreedy puts an element into one of its two sets."""

    element: int
    twin: int


@dataclass(frozen=True)
class Start:
    """Local search begins from S₀."""

    set: Mask


@dataclass(frozen=True)
class Swap:
    leaving: int
    entering: int


@dataclass(frozen=True)
class LocalOptimum:
    """Local search ends at this basis, dummies included."""

    set: Mask


class Pick(NamedTuple):
    """A Split puts an element into a part."""

    element: int
    part: int


@dataclass(frozen=True)
class Step:
    """The greedy sets y ← y ⊕ δ·Σ e_T over these parts. Steps count from 1."""

    index: int
    parts: tuple[Mask, ...]


@dataclass(frozen=True)
class Fractional:
    """The greedy ends at this vector."""

    vector: "Vector"


@dataclass(frozen=True)
class Relaxed:
    element: int
    vector: "Vector"


@dataclass(frozen=True)
class Move:
    """Rounding trades u against v. `ends` has u raised, then v raised; `vector` is the end kept."""

    u: int
    v: int
    ends: tuple["Vector", "Vector"]
    vector: "Vector"


@dataclass(frozen=True)
class Settled:
    """An element is rounded alone, to its better value."""

    element: int
    vector: "Vector"


@dataclass(frozen=True)
class Rounded:
    set: Mask


@dataclass(frozen=True)
class PrefixLevel:
    """The enumeration turns to `count` prefixes of this size."""

    size: int
    count: int


@dataclass(frozen=True)
class Prefix:
    """The knapsack greedy is about to run on top of this set."""

    set: Mask


@dataclass(frozen=True)
class PrefixSkipped:
    """The answer for this prefix would be worth at most `bound`, and could not win."""

    set: Mask
    bound: Q


Event: TypeAlias = (
    Phase
    | Settings
    | Query
    | ClosedFormAnswer
    | TwinPick
    | Start
    | Swap
    | LocalOptimum
    | Pick
    | Step
    | Fractional
    | Relaxed
    | Move
    | Settled
    | Rounded
    | PrefixLevel
    | Prefix
    | PrefixSkipped
)
Emit: TypeAlias = Callable[[Event], None]


def silence(event: Event) -> None:
    """The listener that ignores everything."""


def broadcast(*listeners: Emit) -> Emit:
    listeners = tuple(listener for listener in listeners if listener is not silence)

    def emit(event: Event) -> None:
        for listener in listeners:
            listener(event)

    return listeners[0] if len(listeners) == 1 else emit
