"""One question for another program: a tiny instance, an operation and its arguments."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from reference import Bases, InputError, Knapsack, Problem, Table, from_json, round_vector, to_json
from reference.errors import at, record
from reference.extension.vector import Vector
from reference.files.vector import labelled, parse_vector, write_coordinates
from reference.model.budget import Budget
from reference.model.hypotheses import require_hypotheses
from reference.model.matroid import feasible_sets
from reference.rationals import Q, exact
from reference.sets import Mask, mask_of, members, union
from reference.solving.planning import ell_for

MAX_ELEMENTS, MAX_ELL = 12, 10


def spelled_out(problem: Problem, keep: Mask | None = None) -> Problem:
    """The problem on the elements kept, as a table with a list of bases or a knapsack: the least to parse."""
    kept = list(members(problem.ground.everything if keep is None else keep))
    names = [problem.ground.names[u] for u in kept]

    def lifted(S: Mask) -> Mask:
        return mask_of(kept[k] for k in members(S))

    values = Table([exact(problem.f(lifted(S))) for S in range(1 << len(kept))])
    if isinstance(K := problem.rule, Budget):
        weights = {name: exact(K.weights[u]) for name, u in zip(names, kept, strict=True)}
        return Problem(names, values, Knapsack(weights, exact(K.capacity)))
    independent = list(feasible_sets(len(kept), lambda S: problem.allows(lifted(S))))
    rank = max(map(int.bit_count, independent))
    return Problem(names, values, Bases([[names[k] for k in members(B)] for B in independent if B.bit_count() == rank]))


@dataclass(frozen=True)
class Case:
    """Every case has every argument. An operation sends and reads only those that it takes."""

    operation: str
    problem: Problem
    ell: int = 2
    vector: Vector = field(default_factory=Vector)
    element: Mask = 0
    start: Mask = 0
    avoid: Mask = 0

    @cached_property
    def instance(self) -> dict[str, Any]:
        return to_json(self.problem)

    def request(self, arguments: tuple[str, ...]) -> dict[str, Any]:
        ground = self.problem.ground
        written = {
            "eps": exact(Q(1, self.ell)),
            "vector": {"coordinates": write_coordinates(ground, self.vector)},
            "element": next(iter(ground.write(self.element)), None),
            "start": ground.write(self.start),
            "avoid": ground.write(self.avoid),
        }
        return {"operation": self.operation, "instance": self.instance, **{key: written[key] for key in arguments}}

    @staticmethod
    def of(request: object) -> "Case":
        fields = record(request, ["operation", "instance"], ["id", "eps", "vector", "element", "start", "avoid"])
        with at("instance"):
            problem = from_json(fields["instance"])
            if problem.ground.size > MAX_ELEMENTS:
                raise InputError(f"a case has at most {MAX_ELEMENTS} elements")
        ground = problem.ground
        return Case(
            str(fields["operation"]),
            problem,
            ell_for(fields.get("eps", "1/2")),
            parse_vector(ground, fields.get("vector", {"coordinates": []})),
            ground.mask([fields["element"]] if "element" in fields else []),
            ground.mask(fields.get("start", [])),
            ground.mask(fields.get("avoid", [])),
        )

    def require_hypotheses(self, rounding: bool) -> None:
        """A case read from a file may have been edited."""
        require_hypotheses(self.problem)
        if self.ell > MAX_ELL or not self.problem.allows(self.start) or self.avoid & union(self.vector):
            raise InputError(f"a case needs ε ≥ 1/{MAX_ELL}, a feasible start, and no weight on what it avoids")
        if rounding:
            round_vector(self.problem, labelled(self.problem.ground, self.vector))  # raises outside the polytope

    def smaller(self) -> Iterator["Case"]:
        """Simpler cases that still meet the operation's hypotheses."""
        for u in members(self.problem.ground.everything & ~self.element):
            yield self._without(u)
        for S in self.vector:
            yield replace(self, vector=self.vector.updated({S: Q(0)}))
        if self.ell > 2:
            yield replace(self, ell=2)
        for u in members(self.start):
            yield replace(self, start=self.start ^ 1 << u)
        for u in members(self.avoid):
            yield replace(self, avoid=self.avoid ^ 1 << u)

    def _without(self, u: int) -> "Case":
        def squeezed(S: Mask) -> Mask:
            return S >> u + 1 << u | S & (1 << u) - 1

        vector = Vector()
        for S, p in self.vector.items():
            vector = vector.oplus(Vector({squeezed(S): p}))
        problem = spelled_out(self.problem, self.problem.ground.everything ^ 1 << u)
        return Case(self.operation, problem, self.ell, vector, *map(squeezed, (self.element, self.start, self.avoid)))
