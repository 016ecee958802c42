"""The paper's Table 1, run: every algorithm on one instance, through the same logged oracles."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from os import PathLike
from random import Random

from proofs_check.instances.optimum import find_optimum
from proofs_check.instances.vetting import vet_for_verdict
from reference import InputError, Problem
from reference.algorithms.twin_greedy import twin_greedy
from reference.comparators import sampled
from reference.comparators.interlaced import interlaced_start
from reference.comparators.knapsack_twin import knapsack_twin
from reference.comparators.unaided import unaided
from reference.errors import notify
from reference.extension.evaluator import gains_of
from reference.model.events import Emit, Settings
from reference.model.fields import Number
from reference.model.matroid import Matroid
from reference.model.oracles import QueryCounter, independence_oracle, totals, value_oracle
from reference.rationals import ONE, ZERO, Q, exact
from reference.sets import Mask, SetFunction
from reference.solving import limits, planning
from reference.solving.cost import count_prefixes, value_cost
from reference.solving.guarantee import START_RATIO, unaided_guarantee
from reference.solving.variants import UnderKnapsack, UnderMatroid, Variant, variant_of
from reference.solving.wiring import make_evaluator, run_knapsack, run_matroid

from .plot import comparison_plot, require_plottable
from .records import AlgorithmRecord, Comparison, Spread

FORMAT = "eme-comparison/1"
INTERLACED_ELL, INTERLACED_RANK = 3, 30  # past these its tree is too slow to be worth a row


@dataclass(frozen=True)
class Oracles:
    f: SetFunction
    emit: Emit
    random: Random


@dataclass(frozen=True)
class Contender:
    name: str
    run: Callable[[Oracles], Mask]
    guarantee: Q = ZERO
    note: str = ""
    randomized: bool = False


def compare(
    problem: Problem,
    eps: Number | None = None,
    *,
    seeds: int = 5,
    max_prefix: int | None = None,
    plot: str | PathLike[str] | None = None,
    force: bool = False,
    _progress: Callable[[int, int], None] = lambda done, total: None,
) -> Comparison:
    """What `eme compare --json` prints. Only the times differ from one run to the next."""
    if not 1 <= seeds <= 10_000:
        raise InputError(f"the number of seeds must be from 1 to 10,000, not {seeds}")
    if plot is not None:
        require_plottable(plot)
    vet_for_verdict(problem)
    settings = _settings(problem, eps, max_prefix, seeds, force)
    variant = variant_of(problem)
    own = _knapsack(variant, settings) if isinstance(variant, UnderKnapsack) else _matroid(variant, settings)
    contenders = [Contender("greedy", lambda o: _greedy(variant.logged(o.emit), o.f)), *own]
    runs: list[tuple[Contender, list[Trial]]] = []
    for each in contenders:
        _progress(len(runs), len(contenders))
        runs.append((each, [_timed(problem, each, seed) for seed in range(seeds if each.randomized else 1)]))
    optimum = find_optimum(problem, max((S for _, trials in runs for S, _, _ in trials), key=problem.f))
    document: Comparison = {
        "format": FORMAT,
        "eps": exact(settings.schedule.eps),
        "optimum": optimum.document(),
        "algorithms": [_row(problem, contender, trials, optimum.upper_bound) for contender, trials in runs],
    }
    if plot is not None:
        comparison_plot(document, plot)
    return document


def _settings(problem: Problem, eps: Number | None, max_prefix: int | None, seeds: int, force: bool) -> Settings:
    variant, asked = variant_of(problem), planning.paper_schedule(problem, eps, max_prefix=max_prefix)
    settings = Settings(asked, planning.evaluator_for(problem, None))

    def cost(settings: Settings) -> int:
        total = variant.cost(settings) + seeds * _climb_cost(problem)
        if isinstance(variant, UnderKnapsack):
            return total + count_prefixes(variant.rule, 2) * 3 * _pass_cost(problem)
        return 2 * total

    if eps is None and not problem.form:
        settings = planning.coarsened(settings, cost)
    if variant.is_knapsack and max_prefix is None:
        while (size := settings.schedule.max_prefix) and cost(settings) > planning.PATIENCE:
            settings = planning.with_prefixes(settings, min(size - 1, 8))
        if size < min(asked.max_prefix, variant.rule.most_elements):
            notify(f"using prefixes of at most {size}, to be quick; --max-prefix overrides")
    if not force:
        planning.refuse_if_long(settings, cost, variant.is_knapsack)
    return settings


def _greedy(variant: Variant, f: SetFunction) -> Mask:
    """Plain greedy, by gain or by density, is a Split with one part. Without monotonicity it has no guarantee."""
    return variant.split(gains_of(f), 1)[0]


def _pass_cost(problem: Problem) -> int:
    return problem.ground.size * value_cost(problem, problem.ground.size // 4)


def _climb_cost(problem: Problem) -> int:
    return sampled.STEPS * sampled.SAMPLES * _pass_cost(problem)


def _matroid(variant: UnderMatroid, settings: Settings) -> Iterator[Contender]:
    problem, rule, schedule = variant.problem, variant.rule, settings.schedule

    def M(o: Oracles) -> Matroid:
        return independence_oracle(rule, o.emit)

    yield Contender("twin greedy", lambda o: twin_greedy(M(o), o.f), START_RATIO)
    if rule.rank <= INTERLACED_RANK:
        depth = min(schedule.parts, INTERLACED_ELL)
        note = f"reconstruction at ε = 1/{depth}; the guarantee is twin greedy's"
        yield Contender("interlaced", lambda o: interlaced_start(M(o), o.f, depth), START_RATIO, note)
    yield Contender(
        "unaided EME",
        lambda o: unaided(M(o), o.f, make_evaluator(problem, settings.evaluator, o.emit), schedule),
        unaided_guarantee(schedule, rule.rank),
    )
    yield Contender(
        "sampled measured",
        lambda o: sampled.measured_greedy(M(o), o.f, o.random),
        note="reconstruction",
        randomized=True,
    )
    yield Contender(
        "sampled aided",
        lambda o: sampled.aided_measured_greedy(M(o), o.f, schedule, o.random),
        note="reconstruction",
        randomized=True,
    )
    yield Contender(
        "this paper",
        lambda o: run_matroid(problem, M(o), settings, o.emit).solution,
        variant.guarantee(schedule).ratio,
    )


def _knapsack(variant: UnderKnapsack, settings: Settings) -> Iterator[Contender]:
    problem, K, schedule, cap = variant.problem, variant.rule, settings.schedule, settings.schedule.max_prefix
    # Sampling makes each prefix dear, so the randomized algorithm gets only as many as are quick.
    quick = (k for k in range(1, min(cap, 8) + 1) if count_prefixes(K, k) * _climb_cost(problem) <= 2 * limits.SECOND)
    few = max(quick, default=0)
    yield Contender("twin greedy", lambda o: knapsack_twin(K, o.f), note="reconstruction; 1/4 is cited")
    yield Contender(
        "sampled measured",
        lambda o: sampled.knapsack_measured_greedy(K, o.f, planning.capped(schedule, few), o.random),
        note=f"reconstruction; prefixes of at most {few}",
        randomized=True,
    )
    yield Contender(
        "this paper",
        lambda o: run_knapsack(problem, K, settings, o.emit).solution,
        variant.guarantee(schedule).ratio,
        f"prefixes of at most {cap}",
    )


Trial = tuple[Mask, dict[str, int], int]  # the set, the queries, nanoseconds


def _timed(problem: Problem, contender: Contender, seed: int) -> Trial:
    counter, started = QueryCounter(), time.perf_counter_ns()
    S = contender.run(Oracles(value_oracle(problem.f, counter), counter, Random(seed)))
    elapsed = time.perf_counter_ns() - started
    return S, totals(counter.finish()), elapsed


def _row(problem: Problem, contender: Contender, trials: list[Trial], bound: Q) -> AlgorithmRecord:
    values = [problem.f(S) for S, _, _ in trials]
    mean = sum(values, ZERO) / len(trials)
    spread: Spread = {"seeds": len(trials), "least": exact(min(values)), "most": exact(max(values))}
    return {
        "name": contender.name,
        "solution": problem.ground.write(trials[0][0]),
        "value": exact(mean),
        "ratio": exact(mean / bound if bound else ONE),
        "guarantee": exact(contender.guarantee),
        "queries": {kind: sum(queries[kind] for _, queries, _ in trials) // len(trials) for kind in trials[0][1]},
        "milliseconds": sum(elapsed for _, _, elapsed in trials) // len(trials) // 10**6,
        "spread": spread if contender.randomized else None,
        "note": contender.note,
    }
