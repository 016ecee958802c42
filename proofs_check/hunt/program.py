"""The worst objective for one script, by linear programming.

Minimize the aim over weights on terms, with f(O) = 1. A decision that lacks its margin pays a
penalty, so that a nearly possible script still has a cost. Few terms and few decisions matter, so
both are added as they are needed. HiGHS is given the dual, in which the penalty is just a bound.
"""

from typing import NamedTuple

import highspy
import numpy as np

from reference.sets import mask_of, members

from .aims import Aim
from .decisions import Form, Rival, decisions
from .forms import Array, Forms, Summand, Terms, neighbours
from .script import Script

MARGIN = 2e-5
TOLERANCE = 1e-7
MOST_SOLVES = 100
STRAYING = 0.003  # the cost of missing any decision, however narrowly


class Effort(NamedTuple):
    samples: int  # steps of each phase
    rounds: int  # of new terms
    penalty: float


QUICK, THOROUGH = Effort(6, 6, 10), Effort(100, 60, 1000)


class Worst(NamedTuple):
    cost: float
    terms: Terms
    weights: Array
    followed: bool  # every decision has a positive margin
    rivals: dict[Rival, float]  # how fast the cost would fall if each could win


def worst_objective(script: Script, aim: Aim, near: Worst | None, effort: Effort, bar: float = np.inf) -> Worst | None:
    """Start from the objective `near`. Give up once the cost seems unable to get under `bar`."""
    program = _Program(script, aim, effort)
    singles = np.array([(1 << u, 0) for u in members(script.optimum)])
    terms, weights = (near.terms, near.weights) if near else (singles, np.ones(len(singles)))
    terms = terms & mask_of(script.elements)
    program.add_terms(np.unique(np.vstack([terms, singles]), axis=0))
    program.add_unmet(terms, weights, -np.inf, 50 * MARGIN, 160)
    before = np.inf
    for left in reversed(range(effort.rounds + 1)):
        if not program.solve(bar) or program.cost - bar > 1.5 * (before - program.cost):
            return None
        before = program.cost
        if not (left and program.add_useful_terms()):
            break
    worst = program.worst() if program.cost <= bar else None
    return worst if worst and worst.cost <= bar else None


class _Program:
    """Row 0 makes the multipliers of the aim's forms sum to 1, and each other row is a term.

    Column 0 is f(O) = 1, and each other column a decision or a form of the aim.
    """

    def __init__(self, script: Script, aim: Aim, effort: Effort) -> None:
        self._script, self._aim, self._penalty = script, aim, effort.penalty
        made = [(decision, step) for decision in decisions(script, effort.samples) for step in decision.steps]
        self._rivals = [decision.rival for decision, _ in made]
        self._decisions = Forms.of(script, (_scaled(decision.form, step) for decision, step in made))
        self._columns = Forms.of(script, [[(1, 0, script.optimum)]])
        self._column_of: dict[int, int] = {}  # by decision
        self._terms: Terms = np.zeros((0, 2), np.int64)
        self._highs = highspy.Highs()
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("threads", 1)
        self._highs.addRows(1, [1], [1], *_sparse(np.zeros((1, 0))))
        self._highs.addCols(1, [-1], [-np.inf], [np.inf], *_sparse(np.zeros((1, 0))))

    def add_terms(self, terms: Terms) -> None:
        count = len(terms)
        self._highs.addRows(count, [-np.inf] * count, [0] * count, *_sparse(self._columns.matrix(terms).T))
        self._terms = np.vstack([self._terms, terms])

    def add_unmet(self, terms: Terms, weights: Array, aim: float, within: float, most: int = 80) -> bool:
        """Add the decisions that this objective misses by most, and the forms that pass its `aim`."""
        room = self._decisions.at(terms, weights) - MARGIN
        room[list(self._column_of)] = np.inf
        missed = np.argsort(room, kind="stable")[: min(most, (room < within).sum())]
        self._column_of |= {int(k): len(self._columns) + i for i, k in enumerate(missed)}
        self._add_columns(self._decisions[missed], MARGIN, self._penalty, 0)
        negated = ([(-c, step, S) for c, step, S in form] for form in self._aim.forms(self._script, terms, weights))
        forms = Forms.of(self._script, negated)
        passing = np.flatnonzero(aim + forms.at(terms, weights) < -10 * TOLERANCE)
        self._add_columns(forms[passing], 0, np.inf, 1)
        return bool(len(missed) or len(passing))

    def _add_columns(self, forms: Forms, reward: float, limit: float, in_row_0: int) -> None:
        if count := len(forms):
            matrix = np.hstack([np.full((count, 1), in_row_0), forms.matrix(self._terms)])
            self._highs.addCols(count, [-reward] * count, [0] * count, [limit] * count, *_sparse(matrix))
            self._columns += forms

    def solve(self, bar: float) -> bool:
        """Solve over the terms so far, until nothing is unmet or the cost passes the bar. False if that fails."""
        for _ in range(MOST_SOLVES):
            self._highs.run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return False
            solution, self.cost = self._highs.getSolution(), -self._highs.getObjectiveValue()
            duals, self._multipliers = -np.array(solution.row_dual), np.array(solution.col_value)
            used = duals[1:] > TOLERANCE**2
            self._objective = self._terms[used], duals[1:][used]
            if self.cost > bar or not self.add_unmet(*self._objective, duals[0], -TOLERANCE):
                return True
        return False

    def add_useful_terms(self) -> bool:
        candidates, binding = neighbours(self._objective[0], self._script.elements), np.flatnonzero(self._multipliers)
        worth = self._columns[binding].mixed(self._multipliers[binding], candidates)
        useful = np.argsort(-worth, kind="stable")[: min(30, (worth > 10 * TOLERANCE).sum())]
        self.add_terms(candidates[useful])
        return bool(len(useful))

    def worst(self) -> Worst:
        rivals: dict[Rival, float] = {}
        for k, column in self._column_of.items():
            if (rival := self._rivals[k]) and self._multipliers[column] > TOLERANCE:
                rivals[rival] = rivals.get(rival, 0) + self._multipliers[column]
        followed = bool(self._decisions.at(*self._objective).min() > 0)
        return Worst(self.cost + STRAYING * (not followed), *self._objective, followed, rivals)


def _scaled(form: Form, step: int) -> list[Summand]:
    """With a largest coefficient of 1, one margin and one penalty suit large and small elements alike."""
    largest = max(form)[0]
    return [(c / largest, step, S) for c, S in form]


def _sparse(matrix: Array) -> tuple[int, Array, Array, Array]:
    """The rows of a matrix as HiGHS takes them."""
    rows, columns = np.nonzero(abs(matrix) > 1e-11)
    starts = np.searchsorted(rows, np.arange(len(matrix)))
    return len(rows), starts.astype(np.int32), columns.astype(np.int32), matrix[rows, columns]
