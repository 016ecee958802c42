"""An objective given by all its values."""

from collections.abc import Iterable
from dataclasses import dataclass

from reference.errors import InputError, LimitError
from reference.model.fields import Number, each
from reference.rationals import exact, rational
from reference.sets import Ground

from .base import BoundObjective, Objective

MAX_TABLE_ELEMENTS = 20


@dataclass(frozen=True)
class Table(Objective):
    """All 2ⁿ values. Bit i of the index is element i."""

    values: Iterable[Number]

    def bind(self, ground: Ground) -> BoundObjective:
        if ground.size > MAX_TABLE_ELEMENTS:
            raise LimitError(f"a table on {ground.size} elements is past the limit of {MAX_TABLE_ELEMENTS}")
        values = each("values", self.values, rational)
        if len(values) != 1 << ground.size:
            raise InputError(f"{ground.size} elements need {1 << ground.size} values, not {len(values)}")
        return BoundObjective(
            values.__getitem__, document=lambda: {"type": "table", "values": list(map(exact, values))}, tabulated=True
        )
