"""An objective that rounding has left not quite submodular, and its repair."""

from dataclasses import dataclass
from typing import Any

from reference.errors import at
from reference.model.fields import Number
from reference.rationals import non_negative
from reference.sets import Ground

from .base import BoundObjective, Objective
from .callables import bind_objective


@dataclass(frozen=True)
class Mended(Objective):
    """objective(S) + η·|S|·(n − |S|).

    Each element already in S lowers the added term's gain by 2η. So the sum is submodular if no
    gain of the objective ever rises by more than that when one element joins S.
    """

    objective: Any
    eta: Number

    def bind(self, ground: Ground) -> BoundObjective:
        inner = bind_objective(self.objective, ground).value
        with at("eta"):
            eta = non_negative(self.eta, "η")
        return BoundObjective(lambda S: inner(S) + eta * S.bit_count() * (ground.size - S.bit_count()))
