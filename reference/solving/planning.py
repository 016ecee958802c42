"""Fill in a run's defaults, and refuse at once what would take hours."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import ceil

from reference.errors import InputError, LimitError, at, notify, option, unknown
from reference.model.events import Emit, Settings
from reference.model.oracles import value_oracle
from reference.model.problem import Problem
from reference.model.schedule import SWITCH_TIME, Schedule
from reference.rationals import ZERO, Q, non_negative, rational, short, whole

from .limits import SECOND, TIME_LIMIT, duration, too_long
from .variants import Variant, variant_of

EVALUATORS = ("definition", "law", "closed-form")
STARTS = ("twin-greedy", "interlaced")
MAX_ELL = 10**6
PATIENCE = 20 * SECOND  # a default ε is made coarser past this
KNAPSACK_LIMIT = Q(367879, 10**6)  # 1/e, cut
ROUND_RATIOS = "0.385", "0.38", "0.36", "0.33", "0.3", "0.25", "0.2", "0.15", "0.1", "0.05", "0"


def ell_for(eps: object) -> int:
    """ℓ = ⌈1/ε⌉, with a notice if that lowers ε."""
    with at("ε"):
        value = rational(eps)
    if not 0 < value < 1:
        raise InputError(f"ε must lie strictly between 0 and 1, not {short(value)}")
    if value * MAX_ELL < 1:
        raise LimitError(f"ε = {short(value)} needs 1/ε³ steps, past any limit; try {option('eps', '1/10')}")
    if isinstance(eps, float) and 1 / (nearest := int(round(1 / value))) == eps and nearest > 1:
        return nearest  # the float 1/3 falls just short of a third, and nobody means 1/4 by it
    ell = int(ceil(1 / value))
    if value * ell != 1:
        notify(f"ε = {short(value)} is lowered to 1/{ell}, since 1/ε must be a whole number")
    return ell


def paper_schedule(
    problem: Problem, eps: object = None, t_s: object = SWITCH_TIME, max_prefix: object = None
) -> Schedule:
    """The paper's schedule, from what a user gave."""
    ell = variant_of(problem).default_ell if eps is None else ell_for(eps)
    schedule = Schedule.paper(ell, switch_time(t_s))
    return schedule if max_prefix is None else capped(schedule, whole(max_prefix, "the largest prefix size"))


def schedule_for(
    problem: Problem,
    eps: object = None,
    *,
    steps: object = None,
    ratio: object = None,
    t_s: object = SWITCH_TIME,
    max_prefix: object = None,
    variant: Variant | None = None,
) -> Schedule:
    """The paper's schedule, unless steps or a ratio are asked for. A logged `variant` has its queries heard."""
    if ratio is None:
        schedule = paper_schedule(problem, eps, t_s, max_prefix)
        return schedule if steps is None else replace(schedule, steps=_step_count(steps))
    for name, given in ("eps", eps), ("steps", steps), ("max_prefix", max_prefix):
        if given is not None:
            raise InputError(f"{option('ratio')} chooses the whole schedule, so it does not go with {option(name)}")
    return _cheapest(variant or variant_of(problem), read_ratio(ratio), switch_time(t_s))


def read_ratio(ratio: object) -> Q:
    with at("ratio"):
        if (value := non_negative(ratio, "the ratio")) > 1:
            raise InputError(f"a ratio is at most 1, not {short(value)}")
    return value


def _step_count(steps: object) -> int:
    with at("steps"):
        if not (count := whole(steps, "the number of steps")):
            raise InputError("the greedy takes at least one step")
    return count


def _cheapest(variant: Variant, ratio: Q, t_s: Q) -> Schedule:
    schedules = list(variant.schedules_proving(ratio, t_s))
    if not schedules:
        raise LimitError(f"the ratio {short(ratio, 12)} is so near the limit that it needs over 2^48 steps")
    costs = [variant.cost(Settings(schedule, "closed-form"), lambda _: ZERO) for schedule in schedules]
    if variant.is_knapsack and ratio > KNAPSACK_LIMIT and costs[0] > TIME_LIMIT:
        raise LimitError(
            f"only trying every feasible set proves the ratio {short(ratio, 12)} here, which would take "
            f"{duration(costs[0])}; the limit of the other schedules under a knapsack is 1/e = 0.367879"
        )
    return schedules[costs.index(min(costs))]


def capped(schedule: Schedule, max_prefix: int) -> Schedule:
    return replace(schedule, max_prefix=min(schedule.max_prefix, max_prefix))


def at_ell(settings: Settings, ell: int) -> Settings:
    """The paper's schedule at another ε, with the same switch time and no longer prefixes."""
    return replace(settings, schedule=capped(Schedule.paper(ell, settings.schedule.t_s), settings.schedule.max_prefix))


def with_prefixes(settings: Settings, max_prefix: int) -> Settings:
    return replace(settings, schedule=capped(settings.schedule, max_prefix))


def switch_time(t_s: object) -> Q:
    with at("t_s"):
        value = rational(t_s)
    if not 0 <= value <= 1:
        raise InputError(f"t_s must lie between 0 and 1, not {short(value)}")
    return value


def evaluator_for(problem: Problem, name: str | None) -> str:
    if name is None:
        return "closed-form" if problem.form else "law"
    if name not in EVALUATORS:
        raise unknown("evaluator", name, EVALUATORS)
    if name == "closed-form" and not problem.form:
        raise InputError("this objective has no closed form; use the evaluator 'law'")
    return name


def coarsened(settings: Settings, cost: Callable[[Settings], int]) -> Settings:
    """The finest ε, no finer than the default, that a black-box objective can afford."""
    chosen = settings
    while chosen.schedule.parts > 2 and cost(chosen) > PATIENCE:
        chosen = at_ell(chosen, chosen.schedule.parts - 1)
    if chosen != settings:
        used, default = chosen.schedule.eps, settings.schedule.eps
        notify(f"using ε = {used}: without a closed form, {default} is slow; {option('eps')} overrides")
    return chosen


def sure_cost(variant: Variant, emit: Emit) -> Callable[[Settings], int]:
    """What a run must cost. How large a law grows cannot be told beforehand, so the run itself watches that."""
    f = cache(value_oracle(variant.problem.f, emit))
    return lambda settings: variant.cost(settings, (lambda _: ZERO) if settings.evaluator == "law" else f)


def refuse_if_long(settings: Settings, cost: Callable[[Settings], int], knapsack: bool) -> None:
    if cost(settings) <= TIME_LIMIT:
        return
    schedule = settings.schedule
    remedies = [
        {option("evaluator", "law"): replace(settings, evaluator="law")} if settings.evaluator == "definition" else {},
        {option("eps", f"1/{ell}"): at_ell(settings, ell) for ell in (33, 20, 10, 5, 4, 3, 2) if ell < schedule.parts},
        {option("max_prefix", k): with_prefixes(settings, k) for k in (4, 3, 2, 1, 0) if knapsack},
    ]
    mildest = (next((flag for flag in kind if cost(kind[flag]) <= TIME_LIMIT), "") for kind in remedies)
    general = f"a coarser {option('eps')}" + f", a lower {option('max_prefix')}" * knapsack + " or a smaller instance"
    ours = f"fewer {option('steps')} (this run has {schedule.steps:,}), {general}"
    raise too_long(cost(settings), " or ".join(filter(None, mildest)) or general if schedule.is_papers else ours)


def refuse_if_out_of_reach(settings: Settings, cost: Callable[[Settings], int], variant: Variant, ratio: Q) -> None:
    """The same for a schedule that a ratio chose. The remedy is the highest round ratio that is within the limit."""
    if cost(settings) <= TIME_LIMIT:
        return
    lower = (
        option("ratio", text)
        for text in ROUND_RATIOS
        if rational(text) < ratio
        for schedule in variant.schedules_proving(rational(text), settings.schedule.t_s)
        if cost(replace(settings, schedule=schedule)) <= TIME_LIMIT
    )
    raise too_long(cost(settings), next(lower, "a smaller instance"))
