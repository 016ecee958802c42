"""The instances that `eme audit` runs when it is given none. Each family is there to make some claim bite."""

from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from random import Random

from proofs_check.instances.families import (
    catalogue,
    light_knapsack,
    names,
    random_objective,
    random_problem,
    small_matroids,
)
from proofs_check.instances.hard import hard_instances
from reference import Knapsack, Modular, Problem
from reference.api.examples import example, poor_local_optimum
from reference.model.matroid import Matroid
from reference.model.schedule import Schedule
from reference.rationals import Q

from .jobs import Job

paper = Schedule.paper
LONG = 200  # steps; past this the numbers have thousands of digits


def bundled_jobs(ell: int | None = None) -> list[Job]:
    """Longest first, so that workers finish together. `ell` overrides every job's own."""
    families = _hard, _networks, _light_knapsacks, _poor_local_optima, _seeded, _every_small_matroid
    jobs = [job for family in families for job in family()]
    return jobs if ell is None else [replace(job, schedule=paper(ell), evaluator=None) for job in jobs]


def _hard() -> Iterator[Job]:
    """Each under the schedule that makes it hard. Those at ε = 1/4 run under two of ours as well."""
    for hard in sorted(hard_instances(), key=lambda hard: -hard.schedule.steps):
        job = Job(hard.name, hard.problem, hard.schedule, chosen_steps=2, brief=hard.schedule.steps > LONG)
        yield job
        if hard.schedule == paper(4):
            rank = hard.problem.rule.most_elements
            yield replace(job, name=f"{job.name}, δ = ε²", schedule=replace(paper(4), steps=16, max_prefix=4))
            if isinstance(hard.problem.rule, Matroid):
                yield replace(job, name=f"{job.name}, ℓ = r", schedule=Schedule(max(rank, 2), 40, Q(1, 50), 0))


def _networks() -> Iterator[Job]:
    yield Job("karate", example("karate"), paper(4), chosen_steps=4)
    yield Job("florentine", example("florentine"), paper(5), chosen_steps=4)
    yield Job("florentine-budget", example("florentine-budget"), paper(2))
    yield Job("packing", example("packing"), paper(2))


def _light_knapsacks() -> Iterator[Job]:
    """Enumeration cannot finish these, so Algorithms 6 to 9 do the work."""
    # Four elements are worth less than the guarantee here, so no prefix meets it unaided.
    units = dict.fromkeys(names(100), 1)
    yield Job(
        "100 equal elements",
        Problem(units, Modular(units), Knapsack(units, 80)),
        paper(2),
        chosen_steps=2,
        optimum=2**80 - 1,
    )
    for n, ell in (100, 4), (90, 3), (60, 3), (45, 2), (30, 2):
        problem, optimum = light_knapsack(n, n)
        yield Job(f"light knapsack of {n}", problem, paper(ell), chosen_steps=3, optimum=optimum)


def _poor_local_optima() -> Iterator[Job]:
    for seed in range(6):
        yield Job(
            f"poor local optimum {seed}", poor_local_optimum(1 + seed % 3, seed), paper(4 + seed % 2), chosen_steps=4
        )


def _seeded() -> Iterator[Job]:
    for seed in range(24):
        n, evaluator = 4 + seed % 5, ("law", "closed-form", "definition")[seed % 3]
        ell = 2 if evaluator == "definition" else 3 + seed % 2
        yield Job(f"seeded matroid {seed}", random_problem(seed, n), paper(ell), evaluator, chosen_steps=3)
        yield Job(
            f"seeded knapsack {seed}",
            random_problem(seed, n - 1, knapsack=True),
            paper(2 + (seed % 6 == 1)),
            evaluator,
            3,
        )


def _every_small_matroid() -> Iterator[Job]:
    for n in reversed(range(6)):
        for k, matroid in enumerate(small_matroids(n)):
            for ell in 2, 3:
                objective = random_objective(Random(f"{n} {k} {ell}"), names(n))
                name = f"matroid {k + 1} on {n} elements, objective {ell - 1}"
                yield Job(name, Problem(names(n), objective, matroid), paper(ell), "law" if ell == 2 else None)


def catalogue_jobs(path: str | PathLike[str], ell: int | None = None) -> list[Job]:
    """The deep tier: each matroid of a catalogue, with a seeded objective."""
    return [
        Job(name, Problem(elements, random_objective(Random(name), elements), matroid), paper(ell or 3), chosen_steps=2)
        for name, elements, matroid in catalogue(path)
    ]
