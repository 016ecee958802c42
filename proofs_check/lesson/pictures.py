"""What each picture shows, as plain data. The page draws it; floats only place the ink."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from proofs_check.claims.greedy_value import with_set
from proofs_check.claims.knapsack_greedy import largest_gain
from proofs_check.claims.parameters import best_parameters, best_ratio_at, printed_ratio
from proofs_check.claims.sharp import knapsack_floor, matroid_floor
from proofs_check.proof import moments
from proofs_check.proof.audited_run import AuditedRun
from proofs_check.proof.constructions import Interval, pairing
from proofs_check.proof.reals import Real, approximate, exp
from reference.errors import printable
from reference.extension.vector import lovasz, lovasz_layers
from reference.model.schedule import Schedule
from reference.rationals import ONE, Q, short
from reference.sets import Mask, members
from reference.solving.guarantee import continuous_ratio, knapsack_guarantee

Picture = dict[str, Any]
MOST_BARS = 12


def ink(x: Real) -> float:
    return max(-1e300, min(1e300, float(short(approximate(x), 5))))


def _series(name: str, style: str, points: Iterable[tuple[Real, Real]]) -> dict[str, Any]:
    return {"name": name, "style": style, "points": [[ink(x), ink(y)] for x, y in points]}


def _chart(
    title: str, x: str, series: Sequence[dict[str, Any]], dots: Iterable[tuple[str, Real, Real]] = (), **more: Any
) -> Picture:
    marks = [[label, ink(at), ink(height)] for label, at, height in dots]
    return {"kind": "chart", "title": title, "x": x, "series": series, "dots": marks, **more}


def _name(run: AuditedRun, u: int) -> str:
    return printable(run.ground.names[u])


def parts(run: AuditedRun, sets: Sequence[Mask], newest: int | None = None) -> Picture:
    used = min(len(sets), sum(map(bool, sets)) + 1)
    rest = f" ({len(sets) - used} more are empty)" if used < len(sets) else ""
    chips = [[[_name(run, u), u == newest] for u in members(T)] for T in sets[:used]]
    return {"kind": "parts", "title": f"Split fills its {len(sets)} parts{rest}", "parts": chips}


def marginals(run: AuditedRun, x: Mapping[int, Q], Z: Mask = 0, ceilings: tuple[Q, Q] | None = None) -> Picture:
    present = range(run.n) if run.n <= MOST_BARS else sorted({*x, *members(Z)})
    shown = sorted(sorted(present, key=lambda u: -x.get(u, 0))[:MOST_BARS])
    title = "Marginals" if len(shown) == len(present) else f"The largest {MOST_BARS} marginals"
    if ceilings:
        title += " under their ceiling 1 − (1−δ)ⁱ" + f"; Z is held back for {run.s} steps" * bool(Z)
    bars = [[_name(run, u), ink(x.get(u, 0)), Z >> u & 1, ceilings and ink(ceilings[Z >> u & 1])] for u in shown]
    return {"kind": "bars", "title": title, "bars": bars}


def climb(greedy: moments.Greedy, values: Mapping[int, Q]) -> Picture:
    """F over the steps, above the bound that the sharp theorem proves."""
    run = greedy.run
    marks = sorted({run.steps * k // 24 for k in range(25)} | {run.s})
    if greedy.budget:
        m = largest_gain(greedy, greedy.target)
        floor = [(i, knapsack_floor(run, greedy.base, greedy.target, m, i)) for i in marks]
    else:
        floor = [(i, matroid_floor(run, greedy.Z, i)) for i in marks]
    level = ("f(O)", run.opt) if greedy.budget else ("f(Z)", run.f(greedy.Z))
    series = [
        _series("F(y)", "solid", values.items()),
        _series("proved lower bound", "dashed", floor),
        _series(level[0], "dotted", [(0, level[1]), (run.steps, level[1])]),
    ]
    return _chart(
        "F against its proved lower bound", "step", series, rule=None if greedy.budget else ["Z is released", run.s]
    )


def staircase(at: moments.MatroidSplit) -> Picture:
    run = at.run
    x = with_set(at.step.greedy.marginals(), run.O)
    steps = [(end, run.f(T)) for low, high, T in lovasz_layers(x) for end in (low, high)]
    series = [
        _series(f"f(O and all marginals above λ), with area {short(lovasz(run.f, x), 4)}", "area", steps),
        _series(
            f"F with O made certain: {short(at.after(run.O), 4)}",
            "dashed",
            [(0, at.after(run.O)), (1, at.after(run.O))],
        ),
    ]
    return _chart("The Lovász staircase", "λ", series)


def trade(at: moments.Traded) -> Picture:
    (high, low), u = at.move.ends, 1 << at.move.u
    shares = [Q(k, 16) for k in range(17)]
    curve = [(low[u] + share * (high[u] - low[u]), at.along(share)) for share in shares]
    ends = [
        ("end kept" if end == at.after else "other end", *point) for end, point in ((low, curve[0]), (high, curve[-1]))
    ]
    dots = [*ends, ("start", at.before[u], at.F_before)]
    return _chart(
        "F is convex along the trade",
        f"marginal of {_name(at.run, at.move.u)}",
        [_series("F", "solid", curve)],
        dots,
        zoom=True,
    )


def intervals(at: moments.KnapsackSplit) -> Picture:
    rival, picked = at.step.greedy.target, [pick.element for pick in at.picks]
    missed, taken = pairing(at.budget, rival, picked)

    def row(line: Sequence[Interval]) -> list[list[Any]]:
        return [[_name(at.run, u), ink(start), ink(end)] for u, start, end in line]

    common = at.run.ground.show(rival & at.step.T)
    return {
        "kind": "pairing",
        "title": f"The interval pairing of Lemma 30; Q ∩ T = {common} pairs with itself",
        "rows": [
            ["Q∖T, by rising weight; the last (hatched) is lost", row(missed)],
            ["T∖Q, in the order picked", row(taken)],
        ],
    }


def switch_time() -> Picture:
    best = best_parameters()
    peak = f"{short(best.ratio[0] + Q(1, 20000), 4)} at tₛ = {short(best.t_s[0], 4)}"
    curve = _series("ratio as ε → 0", "solid", ((Q(k, 40), best_ratio_at(Q(k, 40))) for k in range(41)))
    record = _series("1/e", "dotted", [(0, exp(-1)), (1, exp(-1))])
    return _chart(
        "The ratio against the switch time",
        "switch time tₛ",
        [curve, record],
        [(peak, best.t_s[0], best.ratio[0])],
        zoom=True,
    )


def guarantees(knapsack: bool) -> Picture:
    ells = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 33, 50, 100, 1000]
    record = _series("1/e", "dotted", [(0, exp(-1)), (ONE / ells[0], exp(-1))])
    if knapsack:
        sharp = _series(
            "no constant rounded", "solid", ((ONE / k, knapsack_guarantee(Schedule.paper(k))) for k in ells)
        )
        return _chart("The guarantee over ε", "ε", [sharp, record])
    sharp = _series("no constant rounded", "solid", ((ONE / k, continuous_ratio(Schedule.paper(k))) for k in ells))
    printed = _series("as printed", "dashed", ((ONE / k, r) for k in ells if (r := printed_ratio(ONE / k)) > 0))
    return _chart("Printed against sharp guarantee", "ε", [sharp, printed, record])
