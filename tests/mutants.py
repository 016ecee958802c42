"""Plausible wrong implementations. Each is one edit to one function, and names the checks that must catch it."""

import inspect
import textwrap
from contextlib import contextmanager
from importlib import import_module
from typing import NamedTuple


class Mutant(NamedTuple):
    name: str
    target: str
    old: str
    new: str
    caught_by: str  # "claim:check", separated by spaces


@contextmanager
def applied(mutant):
    """Swap the function's code in place, so that every module that imported it runs the mutant."""
    module_name, _, path = mutant.target.partition(":")
    function = module = import_module(module_name)
    for name in path.split("."):
        function = getattr(function, name)
    function = inspect.unwrap(function)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(mutant.old) == 1, f"{mutant.name} no longer applies"
    source = source[source.index("def ") :].replace(mutant.old, mutant.new)
    scope = {}
    exec(source, vars(module).copy(), scope)
    original, function.__code__ = function.__code__, scope[function.__name__].__code__
    _forget_guarantees()
    try:
        yield
    finally:
        function.__code__ = original
        _forget_guarantees()


def _forget_guarantees():
    from proofs_check.claims import parameters
    from reference.solving import guarantee

    for cached in (
        guarantee.continuous_ratio,
        guarantee.knapsack_guarantee,
        parameters.best_parameters,
        parameters._functions,
    ):
        cached.cache_clear()


A, X, C = "reference.algorithms.", "reference.extension.", "proofs_check.claims."
MUTANTS = [
    Mutant(
        "+ for ⊕",
        X + "vector:Vector.oplus",
        "1 - (1 - self[S]) * (1 - p)",
        "min(ONE, self[S] + p)",
        "observation-7:marginals_commute observation-9:five_properties",
    ),
    Mutant(
        "+ for ⊕ in the greedy",
        X + "evaluator:Walk.vector",
        "1 - (1 - self.delta) ** k",
        "self.delta * k",
        "lemma-21:vector_is_the_sum theorem-31:value_of_the_greedy",
    ),
    Mutant("steps twice as long", X + "evaluator:Walk.vector", "** k", "** (4 * k)", "lemma-20:marginals_are_feasible"),
    Mutant(
        "marginals that add",
        X + "vector:Vector.marginal",
        "1 - prod((1 - p for S, p in self.items() if S >> u & 1), start=ONE)",
        "sum(p for S, p in self.items() if S >> u & 1)",
        "observation-7:marginals_commute",
    ),
    Mutant("∧ for ∨", X + "vector:Vector.join", "max(", "min(", "observation-8:shifted_is_submodular"),
    Mutant(
        "a law that overwrites", X + "law:Law.including", "weights.get(R | S, 0) + ", "", "observation-4:expectation"
    ),
    Mutant(
        "closed form on subsets",
        X + "closed_form:ClosedForm._sum",
        "if S & A",
        "if S & A == A",
        "observation-4:expectation",
    ),
    Mutant(
        "Lovász layers with ≥",
        X + "vector:lovasz_layers",
        "x[u] > low",
        "x[u] >= low",
        "lemma-10:lovasz_bound lemma-25:what_is_left",
    ),
    Mutant("Relax loses mass", X + "vector:Vector.relax", "self.marginal(u)", "self[1 << u]", "lemma-32:relax"),
    Mutant("Relax drops the rest", X + "vector:Vector.relax", ".oplus(without_u)", "", "lemma-32:relax"),
    Mutant(
        "dummies without a cap",
        A + "dummies:with_dummies",
        "S.bit_count() <= rank and ",
        "",
        "lemma-12:dummies_change_nothing",
    ),
    Mutant("the worse twin", A + "twin_greedy:twin_greedy", "max(twins", "min(twins", "lemma-13:start_is_good"),
    Mutant(
        "no local search",
        A + "local_search:local_search",
        "while swap := _best_swap(padded, f, S, threshold)",
        "while swap := None",
        "theorem-14:stationary",
    ),
    Mutant(
        "a threshold without r",
        A + "local_search:local_search",
        "eps / max(M.rank, 1) * f(start)",
        "eps * f(start)",
        "theorem-14:stationary",
    ),
    Mutant(
        "a threshold of zero",
        A + "local_search:local_search",
        "eps / max(M.rank, 1) * f(start)",
        "0",
        "theorem-14:search_ends",
    ),
    Mutant(
        "infeasible swaps",
        A + "local_search:_best_swap",
        " if M.independent(S ^ 1 << u | 1 << v)",
        "",
        "theorem-14:search_ends",
    ),
    Mutant(
        "Split ignores the matroid", A + "split:split", "independent(T | 1 << u)", "True", "lemma-15:parts_are_feasible"
    ),
    Mutant("Split stops one short", A + "split:split", "== M.rank", ">= M.rank - 1", "lemma-15:split_matches_any_set"),
    Mutant(
        "Split fills one part", A + "split:split", "parts, gain,", "parts[:1], gain,", "lemma-15:split_matches_any_set"
    ),
    Mutant(
        "the worst pair first",
        A + "best_pairs:best_pairs",
        "queue.pop()",
        "queue.pop(0)",
        "lemma-15:split_matches_any_set",
    ),
    Mutant(
        "Split takes nothing",
        A + "split:split",
        "independent(T | 1 << u)",
        "False",
        "corollary-16:split_in_eps lemma-24:gain_of_a_step lemma-26:recurrence_step lemma-26:follows_the_recurrence "
        "theorem-27:value_of_the_greedy sharp-matroid:matroid_step sharp-matroid:matroid_so_far",
    ),
    Mutant(
        "Split asks too often",
        A + "split:split",
        "independent(T | 1 << u)",
        "all(M.independent(T | 1 << u) for _ in range(99))",
        "lemma-23:greedy_queries",
    ),
    Mutant(
        "an element in every part",
        A + "split:split",
        "tuple(parts)",
        "(T,) * ell",
        "lemma-21:growth_is_bounded lemma-22:marginals_in_time",
    ),
    Mutant(
        "Z not avoided",
        A + "continuous_greedy:avoiding",
        "gain(u, S) - penalty[u] if u in penalty else ",
        "",
        "corollary-19:z_is_avoided lemma-21:growth_is_bounded",
    ),
    Mutant(
        "Z released a step early",
        A + "continuous_greedy:continuous_greedy",
        "i <= schedule",
        "i + 1 <= schedule",
        "corollary-19:z_is_avoided",
    ),
    Mutant(
        "Z avoided for ever",
        A + "continuous_greedy:continuous_greedy",
        "i <= schedule.avoided_steps",
        "True",
        "lemma-15:split_matches_any_set",
    ),
    Mutant("a penalty without the 1", A + "continuous_greedy:penalties", " + 1", "", "lemma-18:elements_of_z_lose"),
    Mutant(
        "a step too many",
        A + "continuous_greedy:continuous_greedy",
        "schedule.steps + 1",
        "schedule.steps + 2",
        "lemma-21:growth_is_bounded",
    ),
    Mutant(
        "a step too few",
        A + "continuous_greedy:continuous_greedy",
        "schedule.steps + 1",
        "schedule.steps",
        "lemma-21:vector_is_the_sum",
    ),
    Mutant(
        "gains that never update",
        X + "closed_form:_PowerWalk._include",
        "self._kept // self._out_of",
        "1",
        "lemma-15:split_matches_any_set",
    ),
    Mutant(
        "the worse pipage end",
        A + "rounding_state:RoundingState.trade",
        "self._F.better(first, second)",
        "first if self._F.better(first, second) is second else second",
        "theorem-11:pipage_move theorem-11:pipage_ends theorem-34:knapsack_move theorem-34:rounding_ends",
    ),
    Mutant(
        "the last element always dropped",
        A + "rounding_state:RoundingState.settle",
        "1 << u: ONE",
        "1 << u: ZERO",
        "theorem-11:last_element theorem-34:last_element",
    ),
    Mutant(
        "pipage ignores rank",
        "reference.model.polytope:OraclePolytope.step",
        "return t - ",
        "return t - 0 * ",
        "theorem-11:pipage_move",
    ),
    Mutant("the worse of Z and the rounding", A + "main:main", "max(", "min(", "theorem-1:the_better_of_two"),
    Mutant("gain for density", A + "knapsack_split:knapsack_split", " / w[u]", "", "lemma-30:split_matches_any_set"),
    Mutant(
        "a budget that never shrinks", A + "knapsack_split:knapsack_split", "room -= w[u]", "pass", "lemma-30:parts_fit"
    ),
    Mutant(
        "negative gains taken",
        A + "knapsack_split:knapsack_split",
        "gain(u, S) / w[u]",
        "(gain(u, S) - -99) / w[u]",
        "lemma-30:split_matches_any_set",
    ),
    Mutant(
        "KnapsackSplit takes nothing",
        A + "knapsack_split:knapsack_split",
        "w[u] <= room",
        "False",
        "theorem-2:witness_prefix theorem-31:gain_of_a_step theorem-31:value_of_the_greedy "
        "sharp-knapsack:knapsack_step sharp-knapsack:knapsack_witness",
    ),
    Mutant(
        "a knapsack step too many",
        A + "knapsack_greedy:knapsack_greedy",
        "schedule.steps + 1",
        "schedule.steps + 2",
        "theorem-31:growth_is_bounded",
    ),
    Mutant(
        "a trade that ignores weight",
        A + "knapsack_rounding:knapsack_rounding",
        "x = state.x",
        "x, w = state.x, [Q(1)] * len(w)",
        "theorem-34:knapsack_move",
    ),
    Mutant(
        "no room kept for rounding",
        A + "knapsack:residual",
        "left - reserve, light",
        "2 * left, K.allowed & ~E",
        "theorem-2:witness_prefix theorem-2:best_of_all_prefixes",
    ),
    Mutant(
        "infeasible prefixes",
        A + "knapsack:_extensions",
        " if K.weights[u] <= left",
        "",
        "theorem-2:best_of_all_prefixes",
    ),
    Mutant(
        "an upper bound without gains",
        "reference.solving.upper_bound:upper_bound",
        "rule.best_modular(total)",
        "0",
        "sharp-matroid:matroid_end sharp-knapsack:knapsack_end",
    ),
    Mutant(
        "a guarantee without the loss",
        "reference.solving.guarantee:step_rates",
        "alone * (ell - 1) / (ell + 1)",
        "2 * alone",
        "sharp-matroid:matroid_algebra sharp-knapsack:knapsack_algebra",
    ),
    Mutant(
        "a prefix with ε for ε²",
        "proofs_check.proof.constructions:threshold_prefix",
        "eps**2",
        "eps",
        "lemma-28:prefix_makes_the_rest_small",
    ),
    Mutant(
        "thinning by the densest",
        "proofs_check.proof.constructions:thinning",
        "min(",
        "max(",
        "lemma-29:smaller_budget",
    ),
    Mutant(
        "an objective squared",
        "reference.model.problem:Problem.f",
        "return value",
        "return value**2",
        "lemma-17:penalty_keeps_submodularity lemma-33:convex",
    ),
    # Where no algorithm is involved, the slip is made in the formula that is checked.
    Mutant(
        "a slip in Theorem 27's bound",
        C + "greedy_value:end_coefficients",
        "2 * e(-t_s)",
        "e(-t_s)",
        "theorem-27:differential_equation theorem-1:parameter_combination",
    ),
    Mutant(
        "1 − 2ε for 1 − 3ε",
        C + "greedy_value:step_algebra",
        "- (1 - 3 * EPS)",
        "- (1 - 2 * EPS)",
        "lemma-24:step_algebra",
    ),
    Mutant(
        "the printed estimate of 1/(1+ε)",
        C + "split:split_algebra",
        "1 - EPS + EPS**2 -",
        "1 - EPS - EPS**2 -",
        "corollary-16:split_algebra",
    ),
    Mutant(
        "iδ³ for iδ²",
        C + "greedy_shape:marginals_algebra",
        "decay + i * delta**2",
        "decay + i * delta**3",
        "lemma-22:marginals_algebra",
    ),
]
