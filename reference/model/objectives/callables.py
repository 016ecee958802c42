"""An objective given as a Python callable."""

from itertools import count

from reference.errors import InputError, at, listed, quoted
from reference.model.fields import each
from reference.model.miss_form import MissForm
from reference.rationals import Q, rational, short
from reference.sets import Ground, Mask

from .base import BoundObjective, Objective

FORM_CHECKS = 256


def bind_objective(objective: object, ground: Ground) -> BoundObjective:
    """Bind a description, or any callable on frozensets of labels.

    A callable opts in to the fast evaluator with a method `closed_form()` that returns pairs
    (elements A, number c) with f(S) = Σ c·[S ∩ A = ∅]. Its first answers are held against that sum.
    """
    if isinstance(objective, Objective):
        return objective.bind(ground)
    if not callable(objective):
        raise InputError(f"expected an objective or a callable, found {quoted(objective)}")
    form, asked = None, count()
    if hasattr(objective, "closed_form"):
        form = MissForm(each("closed_form", objective.closed_form(), lambda term: _term(ground, term)))

    def value(S: Mask) -> Q:
        answer = objective(frozenset(ground.labels_of(S)))
        try:
            number = rational(answer)
        except InputError:
            with at(f"f({ground.show(S)})"):
                raise
        if form and next(asked) < FORM_CHECKS and form(S) != number:
            raise InputError(f"f({ground.show(S)}) = {short(number)}, but its closed form gives {short(form(S))}")
        return number

    return BoundObjective(value, form.terms.items if form else None)


def _term(ground: Ground, entry: object) -> tuple[Mask, Q]:
    fields = listed(entry)
    if len(fields) != 2:
        raise InputError(f"expected (elements, number), found {quoted(entry)}")
    return ground.mask(fields[0]), rational(fields[1])
