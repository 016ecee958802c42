"""A sum of objectives."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reference.model.fields import each
from reference.rationals import ZERO
from reference.sets import Ground

from .base import BoundObjective, Objective
from .callables import bind_objective


@dataclass(frozen=True)
class Sum(Objective):
    """A sum of objectives or callables. Only the total need be non-negative."""

    terms: Iterable[Any]

    def bind(self, ground: Ground) -> BoundObjective:
        parts = each("terms", self.terms, lambda term: bind_objective(term, ground))
        forms = [part.terms for part in parts if part.terms]
        documents = [part.document for part in parts if part.document]
        return BoundObjective(
            lambda S: sum((part.value(S) for part in parts), ZERO),
            (lambda: (term for form in forms for term in form())) if len(forms) == len(parts) else None,
            (lambda: {"type": "sum", "terms": [d() for d in documents]}) if len(documents) == len(parts) else None,
            all(part.plainly_non_negative for part in parts),
            any(part.tabulated for part in parts) and len(documents) == len(parts),
        )
