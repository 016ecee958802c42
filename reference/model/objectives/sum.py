"""A weighted sum of objectives."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reference.errors import InputError
from reference.model.fields import Number, each
from reference.rationals import ONE, ZERO, exact, rational, short
from reference.sets import Ground

from .base import BoundObjective, Objective, Terms
from .callables import bind_objective


@dataclass(frozen=True)
class Sum(Objective):
    """A sum of objectives or callables, each times its weight. Only the total need be non-negative.

    Only a modular term may have a negative weight, as a cost does: any other would turn supermodular.
    """

    terms: Iterable[Any]
    weights: Iterable[Number] | None = None

    def bind(self, ground: Ground) -> BoundObjective:
        parts = each("terms", self.terms, lambda term: bind_objective(term, ground))
        weights = [ONE] * len(parts) if self.weights is None else each("weights", self.weights, rational)
        if len(weights) != len(parts) or isinstance(self.weights, set | frozenset):
            raise InputError(f"weights: expected a list with one number for each of the {len(parts)} terms")
        weighted = list(zip(weights, parts, strict=True))
        for k, (w, part) in enumerate(weighted):
            if w < 0 and not _is_modular(part):
                raise InputError(
                    f"weights[{k}]: the weight {short(w)} is negative, so the objective may not be submodular; "
                    "only a modular term can be subtracted"
                )
        forms = [(w, part.terms) for w, part in weighted if part.terms]
        documents = [part.document for part in parts if part.document]

        def terms() -> Terms:
            return ((A, w * c) for w, form in forms for A, c in form())

        def document() -> dict[str, Any]:
            written = {} if self.weights is None else {"weights": list(map(exact, weights))}
            return {"type": "sum", "terms": [write() for write in documents], **written}

        return BoundObjective(
            lambda S: sum((w * part.value(S) for w, part in weighted), ZERO),
            terms if len(forms) == len(parts) else None,
            document if len(documents) == len(parts) else None,
            all(w >= 0 and part.plainly_non_negative for w, part in weighted),
            any(part.tabulated for part in parts) and len(documents) == len(parts),
        )


def _is_modular(part: BoundObjective) -> bool:
    return part.terms is not None and all(A.bit_count() <= 1 or not c for A, c in part.terms())
