"""A lemma of one's own about the steps of the greedy, for `audit` to test."""

import pickle
import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction

from proofs_check.claims import AUDITED
from proofs_check.proof.claim import Check, Claim
from proofs_check.proof.lines import Line, line
from proofs_check.proof.moments import Gained
from reference import InputError, Problem
from reference.errors import at, listed, quoted
from reference.model.fields import Number
from reference.rationals import MAX_COMPUTED_DIGITS, fraction, rational
from reference.sets import Label, Mask


class LemmaStep:
    """Step i of a continuous greedy, in labels and Fractions. Under a knapsack, F extends f(· ∪ prefix)."""

    def __init__(self, moment: Gained) -> None:
        self._moment, self._tosses = moment, moment.step.greedy.tosses()
        run, step = moment.run, moment.step
        self.problem: Problem = run.problem
        self.is_knapsack: bool = run.variant.is_knapsack
        self.index: int = step.i
        self.steps: int = run.steps
        self.parts: tuple[frozenset[Label], ...] = tuple(map(self._labels, step.parts))
        self.optimum: frozenset[Label] = self._labels(run.O)
        self.local_optimum: frozenset[Label] = self._labels(step.greedy.Z)
        self.avoided: frozenset[Label] = self._labels(step.avoided)
        self.prefix: frozenset[Label] = self._labels(step.greedy.base)

    def before(self, elements: Iterable[Label] = ()) -> Fraction:
        """F(e_S ∨ y^(i−1))."""
        return fraction(self._moment.g(self.problem.ground.mask(elements)))

    def after(self, elements: Iterable[Label] = ()) -> Fraction:
        """F(e_S ∨ y^i)."""
        return fraction(self._moment.after(self.problem.ground.mask(elements)))

    def marginal(self, element: Label) -> Fraction:
        """Mar_u(y^i)."""
        return fraction(self._moment.step.greedy.chance(self._tosses[self.problem.ground.index(element)]))

    def _labels(self, S: Mask) -> frozenset[Label]:
        return frozenset(self.problem.ground.labels_of(S))


@dataclass(frozen=True)
class Lemma:
    """At each step, `sides` yields pairs (left, right), and the lemma says that left ≥ right.

    Where its hypotheses are not met, it yields nothing.

    >>> from proofs_check import audit
    >>> from reference import example
    >>> rising = Lemma("rising", lambda step: [(step.after(), step.before())], "F never falls")
    >>> audit(example("local-wins"), "1/2", lemmas=[rising]).passed
    True
    """

    id: str
    sides: Callable[[LemmaStep], Iterable[tuple[Number, Number]]]
    statement: str = "left ≥ right"

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not re.fullmatch(r"\w[\w-]*", self.id):
            raise InputError(f"a lemma's id is a word such as 'my-lemma', not {quoted(self.id)}")
        if not callable(self.sides) or not isinstance(self.statement, str) or not self.statement.isprintable():
            raise InputError(f"{self.id}: expected a function of a step, and one line of text")


class LemmaError(Exception):
    """Carries an error of the user's own function out of the audit, which must not blame the solver for it."""


def usable(lemmas: Iterable[Lemma], executor: Executor | None) -> list[Lemma]:
    with at("lemmas"):
        given, taken = listed(lemmas), set(AUDITED)
        for lemma in given:
            if not isinstance(lemma, Lemma):
                raise InputError(f"expected a Lemma, found {quoted(lemma)}")
            if lemma.id in taken:
                raise InputError(f"the id {quoted(lemma.id)} is taken")
            taken.add(lemma.id)
        try:
            pickle.dumps(given if isinstance(executor, ProcessPoolExecutor) else [])
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise InputError(f"other processes need functions defined at module level: {error}") from None
    return given


def claim_of(lemma: Lemma) -> Claim:
    return Claim(lemma.id, "Your lemma", lemma.statement, "Those that its function tests.", "")


def check_of(lemma: Lemma) -> Check:
    def lines(moment: Gained) -> Iterator[Line]:
        pairs = lemma.sides(LemmaStep(moment))
        for pair in pairs if isinstance(pairs, Iterable) else [pairs]:
            with at(lemma.id):
                if not isinstance(pair, tuple | list) or len(pair) != 2:
                    raise InputError(f"expected it to yield pairs (left, right), found {quoted(pair)}")
                left, right = (rational(side, MAX_COMPUTED_DIGITS) for side in pair)
            yield line(lemma.statement, left, "≥", right, "As stated.").conclusion()

    return Check(claim_of(lemma), lines, every_set=False, dummies=False)
