"""What every objective is: a description in labels, which `bind` turns into a function on masks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

from reference.model.fields import Description
from reference.rationals import Q
from reference.sets import Ground, Mask, SetFunction

Terms: TypeAlias = Iterable[tuple[Mask, Q]]


@dataclass(frozen=True)
class BoundObjective:
    """An objective bound to a ground set."""

    value: SetFunction
    terms: Callable[[], Terms] | None = None  # of the closed form
    document: Callable[[], dict[str, Any]] | None = None  # for the instance file
    plainly_non_negative: bool = False
    tabulated: bool = False


class Objective(Description, ABC):
    @abstractmethod
    def bind(self, ground: Ground) -> BoundObjective: ...


def meeting(worth: Terms) -> Terms:
    """Σ w·[S meets A], as terms of the closed form."""
    for A, w in worth:
        yield from ((0, w), (A, -w))
