"""Errata of Sections 2 to 3.2."""

from itertools import islice

from proofs_check.claims.greedy_value import comparison, end_bound, slope
from proofs_check.instances.optimum import find_optimum
from proofs_check.proof.audited_run import AuditedRun
from proofs_check.proof.lines import Line, line
from proofs_check.proof.reals import exp
from reference import Modular, Problem, Uniform
from reference.algorithms.continuous_greedy import continuous_greedy, penalties
from reference.algorithms.local_search import local_search
from reference.algorithms.split import split
from reference.extension.evaluator import ByDefinition, gains_of
from reference.extension.law import ByLaw
from reference.extension.vector import Vector, unit
from reference.model.events import Event, Step, Swap
from reference.model.matroid import Matroid
from reference.model.schedule import SWITCH_TIME, Schedule
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, SetFunction

from . import printed
from .erratum import Kind, Sides, erratum
from .tiny import HALF, modular, table, total_gain, uniform


def _trajectory(M: Matroid, f: SetFunction, Z: Mask, ell: int) -> list[Vector]:
    """y⁰, y¹, ... of Algorithm 4."""
    heard: list[Event] = []
    continuous_greedy(M, f, ByLaw(f), Z, schedule := Schedule.paper(ell), heard.append)
    ys = [Vector()]
    for step in (event for event in heard if isinstance(event, Step)):
        ys.append(ys[-1].oplus(Vector(dict.fromkeys(step.parts, schedule.delta))))
    return ys


def _one_element(ell: int) -> AuditedRun:
    problem = Problem("a", Modular({"a": 1}), Uniform(1))
    return AuditedRun("one element", problem, Schedule.paper(ell), find_optimum(problem))


@erratum(
    "arbitrary-function",
    "observation-9",
    Kind.FALSE,
    fault="It is stated for an arbitrary set function. Parts 1 and 3 are then false.",
    example="Part 1: $f ≡ −1$ on one element with $y = 1/2$ (with none, both sides are $f(∅)$). Then, on two "
    "elements with $y = (1/2, 1/2)$, part 1 for $f = [S = ∅]$ and part 3 for $f = [S = N]$; on one element every "
    "$f$ is submodular. The repaired lines use the cut of one edge.",
    repair="Ask for $f$ non-negative and submodular in part 1, and submodular in part 3.",
)
def _() -> Sides:
    def first(f: SetFunction, y: Vector) -> Line:
        return line("F(e_∅ ∨ y) ≥ (1 − ‖Mar(y)‖_∞)·f(∅)", ByDefinition(f)(y), "≥", HALF * f(0), "")

    def third(f: SetFunction) -> Line:
        F = ByDefinition(f)
        return line("∂_a ∂_b F ≤ 0", F.partial(unit(2), 1) - F.partial(Vector(), 1), "≤", 0, "")

    y, cut = Vector({1: HALF, 2: HALF}), table(0, 1, 1, 0)
    broken = [first(table(-1, -1), Vector({1: HALF})), first(table(1, 0, 0, 0), y), third(table(0, 0, 0, 1))]
    return broken, [first(cut, y), third(cut)]


@erratum(
    "algorithm-2",
    "theorem-14",
    Kind.ALGORITHM,
    fault="The loop of Algorithm 2 has $≥$ where the prose under it has $>$. That matters only if $f(O) = 0$: swaps "
    "that gain nothing then pass the test, and the loop never stops.",
    example="$f ≡ 0$ on one element, the least that allows a swap, at rank 1; stopped after 100 swaps.",
    repair="Read $>$; or keep $≥$ and ask for a positive score too, as our code does.",
)
def _() -> Sides:
    f, M = modular(0), uniform(1, 1)
    heard: list[Event] = []
    local_search(M, f, 0, HALF, heard.append)
    as_printed = len(list(islice(printed.local_search(M, f, 0, HALF), 100)))
    repaired = sum(isinstance(event, Swap) for event in heard)
    return [line("swaps ≤ 4r/ε", as_printed, "≤", 8, "")], [line("swaps ≤ 4r/ε", repaired, "≤", 8, "")]


def _lemma_15(M: Matroid, f: SetFunction, O: Mask) -> Line:
    parts = split(M, gains_of(f), 2)
    formula = "Σ_j f(T_j | ∅) ≥ (1 − 1/ℓ)·f(O) − (1/ℓ)·Σ_j f(T_j)"
    return line(formula, total_gain(f, parts), "≥", (f(O) - sum(map(f, parts))) / 2, "")


@erratum(
    "any-set",
    "lemma-15",
    Kind.MISPRINT,
    fault="It is stated for any $O ⊆ N$, and holds only for independent $O$.",
    example="One loop worth 1, $O = N$ and $ℓ = 2$. With no element, every set is independent.",
    repair="$O ∈ I$, as Corollary 16 already has it.",
)
def _() -> Sides:
    return [_lemma_15(uniform(1, 0), modular(1), 1)], [_lemma_15(uniform(1, 1), modular(1), 1)]


@erratum(
    "negative-values",
    "lemma-15",
    Kind.FALSE,
    fault="It asks only for a submodular $f$, but the proof drops a Lovász layer, which needs $f ≥ 0$.",
    example="No element at all, $f(∅) = −1$ and $ℓ = 2$.",
    repair="Ask for $f ≥ 0$.",
    effect="None: the proof of Lemma 24 works on $N∖Z$, where $g_(−Z)$ is non-negative.",
)
def _() -> Sides:
    return [_lemma_15(uniform(0, 0), table(-1), 0)], [_lemma_15(uniform(0, 0), table(1), 0)]


@erratum(
    "negative-values-again",
    "corollary-16",
    Kind.FALSE,
    fault="Like Lemma 15, it does not ask for $f ≥ 0$.",
    example="No element at all, $f(∅) = −1$ and $ε = 1/2$.",
    repair="Ask for $f ≥ 0$.",
)
def _() -> Sides:
    def bound(f: SetFunction) -> Line:
        gain = total_gain(f, split(uniform(0, 0), gains_of(f), 2))
        stated = (1 - 2 * HALF) * f(0) - (1 - HALF) * f(0)
        return line("Σ_j f(T_j | ∅) ≥ (1 − 2ε)·f(O) − (1 − ε)·f(∅)", gain, "≥", stated, "")

    return [bound(table(-1))], [bound(table(1))]


@erratum(
    "wrong-way",
    "corollary-16",
    Kind.GAP,
    fault="The proof bounds $1/(1 + ε)$ from below, but that term is subtracted.",
    example="$f(O) = f(∅) = 1$ and $ε = 1/2$.",
    repair="Use $1/(1 + ε) ≤ 1 − ε + ε²$, with which the bound follows.",
)
def _() -> Sides:
    eps = HALF
    exact, top = -eps / (1 + eps), (1 - eps) ** 2
    return (
        [line("(1 − ε)/(1 + ε) − 1/(1 + ε) ≥ (1 − ε)² − (1 − ε − ε²)", exact, "≥", top - (1 - eps - eps**2), "")],
        [line("(1 − ε)/(1 + ε) − 1/(1 + ε) ≥ (1 − ε)² − (1 − ε + ε²)", exact, "≥", top - (1 - eps + eps**2), "")],
    )


@erratum(
    "strictness",
    "lemma-18",
    Kind.GAP,
    fault="The strict inequality is applied to every outcome of $R(y)$, but those that hold $u$ do not change.",
    example="$Z = {u}$ and $f(S) = |S|$, with $y_u = 1$ as printed and $y_u = 1/2$ as repaired.",
    repair="Add that $Mar_u(y) < 1$, which Lemma 21 gives. The statement stands.",
)
def _() -> Sides:
    f = modular(1)
    F = ByDefinition(lambda S: f(S) - S * penalties(f, 1)[0])

    def falls(y_u: Q) -> Line:
        y = Vector({1: y_u})
        return line("g_(−Z)(∅) > g_(−Z)({u})", F(y), ">", F(y.join(unit(1))), "")

    return [falls(ONE)], [falls(HALF)]


@erratum(
    "off-the-grid",
    "lemma-21",
    Kind.FALSE,
    fault="The bound on the marginals of $Z$ has the exponent $i − t_s/δ$. It fails unless $t_s/δ$ is whole, which for "
    "$t_s = 0.372$ needs $1/ε$ to be a multiple of 10.",
    example="One element worth 1, which is the least that makes $Z$ non-empty; $ε = 1/2$, step 3. The printed line is "
    "raised to a whole power, to stay rational.",
    repair="Write $s = ⌊t_s/δ⌋$ for $t_s/δ$.",
    effect="None: the switch moves by less than $δ$.",
)
def _() -> Sides:
    missed, q = 1 - _trajectory(uniform(1, 1), modular(1), 1, 2)[3].marginal(0), Q(7, 8)
    exponent = 3 - SWITCH_TIME * 8
    formula = f"(1 − Mar_u(y^3))^({exponent.denominator}) ≥ (1 − δ)^({exponent.numerator})"
    return (
        [line(formula, missed**exponent.denominator, "≥", q**exponent.numerator, "")],
        [line("1 − Mar_u(y^3) ≥ (1 − δ)^(3 − s)", missed, "≥", q ** (3 - Schedule.paper(2).avoided_steps), "")],
    )


@erratum(
    "misplaced-factor",
    "lemma-24",
    Kind.MISPRINT,
    fault="The factor $1 − 3ε$ also multiplies $F(y^(i−1))$, which the proof does not give. The range of $i$ is off "
    "by one.",
    example="The cut of one edge, rank 2, $Z = ∅$, $O = {a}$, $ε = 1/4$, step 45. On one element a step earns exactly "
    "$G_i − F$, so two are needed.",
    repair="The right side is $(1 − 3ε)·G_i − F(y^(i−1))$, for $1 ≤ i ≤ 1/δ$.",
    effect="None: Lemma 26 uses the repaired form.",
)
def _() -> Sides:
    f, eps = table(0, 1, 1, 0), Q(1, 4)
    F, (before, after) = ByDefinition(f), _trajectory(uniform(2, 2), f, 0, 4)[44:46]
    rate, G = (F(after) - F(before)) / eps**3, F(before.join(unit(1)))
    return (
        [line("(F(y^i) − F(y^(i−1)))/δ ≥ (1 − 3ε)·(G_i − F(y^(i−1)))", rate, "≥", (1 - 3 * eps) * (G - F(before)), "")],
        [line("(F(y^i) − F(y^(i−1)))/δ ≥ (1 − 3ε)·G_i − F(y^(i−1))", rate, "≥", (1 - 3 * eps) * G - F(before), "")],
    )


@erratum(
    "negative-factor",
    "lemma-26",
    Kind.GAP,
    fault="The proof multiplies the bound of Lemma 25 by $1 − 3ε$, which is negative for $ε > 1/3$.",
    example="The first step on one element worth 1, where $G_1 = g′(0) = 1$; $ε = 1/2$ as printed and $1/4$ as "
    "repaired.",
    repair="Assume $ε ≤ 1/3$. From $ε = 1/4$ upwards the lemma is trivial.",
)
def _() -> Sides:
    def multiplied(run: AuditedRun) -> Line:
        factor, G, bound = 1 - 3 * run.eps, run.F(unit(run.O)), slope(run, 0, run.t_s, ZERO) - run.delta * run.opt
        return line("(1 − 3ε)·G_1 ≥ (1 − 3ε)·(g′(0) − δ·f(O))", factor * G, "≥", factor * bound, "")

    return [multiplied(_one_element(2))], [multiplied(_one_element(4))]


@erratum(
    "error-inside",
    "theorem-27",
    Kind.GAP,
    fault="The last line moves $−4ε·f(O)$ inside the factor $e^(t_s − 1) < 1$, which makes the bound stronger.",
    example="One element worth 1, $Z = ∅$ and $ε = 1/10$.",
    repair="Keep $−4ε·f(O)$ outside. We found no run on which the printed statement fails.",
    effect="Only the constant in $O(ε)$.",
)
def _() -> Sides:
    run = _one_element(10)
    limit, value = end_bound(run, 0, SWITCH_TIME), run.F(_trajectory(run.M, run.f, 0, run.ell)[-1])
    inside = limit - 4 * run.eps * exp(SWITCH_TIME - 1)
    return (
        [line("h(1) − 4ε·f(O) ≥ h(1) − 4ε·e^(t_s − 1)·f(O)", limit - 4 * run.eps, "≥", inside, "")],
        [line("F(y) ≥ h(1) − 4ε·f(O)", value, "≥", limit - 4 * run.eps, "")],
    )


@erratum(
    "cited-bound",
    "theorem-27",
    Kind.GAP,
    fault="The cited bound on $g(1)$ needs $t_s$ to be a multiple of $δ$.",
    example="One element worth 1, $Z = O$ and $ε = 1/3$.",
    repair="Analyse with $t_s = sδ$.",
    effect="None: the switch moves by less than $δ$.",
)
def _() -> Sides:
    run = _one_element(3)
    off, on = (
        line("g(1) ≥ h(1)", comparison(run, 1, t_s, run.steps), "≥", end_bound(run, 1, t_s), "")
        for t_s in (SWITCH_TIME, run.s * run.delta)
    )
    return [off], [on]
