"""The figures of chapters 1 to 3: sets, coins and Split."""

from itertools import product
from math import prod

from proofs_check.lesson.shapes import Bar, Bars, Cell, Chart, Grid, dot, ink, series
from reference.algorithms.split import split
from reference.extension.evaluator import gains_of
from reference.extension.vector import Vector, lovasz, lovasz_layers
from reference.model.events import Event, Pick
from reference.rationals import ONE, Q
from reference.sets import Mask, members, union

from .figure import Control, Figure, Scene, number, signed
from .instances import STAR, TWO_HUBS
from .runs import run_of
from .witnesses import NESTED


def speakers() -> Figure:
    run = run_of(STAR.problem, 2)
    f, show = run.f, run.ground.show

    def scene(S: Mask) -> Scene:
        gains = {u: f(S | 1 << u) - f(S) for u in members(run.ground.everything & ~S)}
        title = "Who speaks, and what adding each of the others would gain"
        graph = STAR.graph(title, S, lambda u: signed(gains[u]) if u in gains else "")
        feasible, best = run.M.independent(S), run.O == S
        stuck = feasible and not best and all(gain <= 0 for gain in gains.values())
        flags = {"empty": not S, "stuck": stuck, "best": best, "crowded": not feasible}
        return Scene([graph], {"set": show(S), "value": number(f(S)), **flags})

    control = Control("nodes", "$S$", [show(S) for S in range(1 << run.n)])
    return Figure([control], scene, [(0,), (STAR.mask("k"),), (run.O,)])


def tossing() -> Figure:
    run, chances = run_of(STAR.problem, 2), [Q(k, 4) for k in range(5)]
    sets, show = [STAR.mask(names) for names in ("abc", "cd", "ka")], run.ground.show

    def outcome(heads: tuple[int, ...], y: Vector) -> Bar:
        R = union(S for S, head in zip(sets, heads, strict=True) if head)
        p = prod((y[S] if head else 1 - y[S] for S, head in zip(sets, heads, strict=True)), start=ONE)
        return Bar(show(R), ink(p), f"{p} × {run.f(R)}".rjust(10))

    def scene(*position: int) -> Scene:
        y = Vector({S: chances[k] for S, k in zip(sets, position, strict=True)})
        x = y.marginals()
        law = [outcome(heads[::-1], y) for heads in product((0, 1), repeat=len(sets))]
        pictures = (
            STAR.marginals("The chance that each node is drawn", x),
            Bars("The outcomes. A bar is a chance; beside it is chance × value", law),
        )
        separate = run.F(Vector({1 << u: x[u] for u in x}))
        values = {"mean": number(run.F(y), 8), "separate": number(separate), "floor": number(lovasz(run.f, x))}
        return Scene(pictures, values)

    controls = [Control("slider", f"coin on ${show(S)}$", list(map(str, chances))) for S in sets]
    return Figure(controls, scene, [(2, 2, 1), (4, 4, 0)])


def dialling() -> Figure:
    run, x, settings = run_of(STAR.problem, 2), NESTED.marginals(), [Q(2 * k + 1, 16) for k in range(8)]
    layers = lovasz_layers(x)
    stairs = series("the value of the set", "area", [(end, run.f(T)) for *ends, T in layers for end in ends])

    def scene(k: int) -> Scene:
        (T,) = (T for low, high, T in layers if low <= settings[k] < high)
        graph = STAR.graph("The marginals, and the set above the dial", T, lambda u: number(x.get(u, 0)))
        chart = Chart("The staircase", "the dial $λ$", [stairs], [dot("", settings[k], run.f(T))])
        values = {"set": run.ground.show(T), "value": number(run.f(T)), "area": number(lovasz(run.f, x))}
        return Scene([graph, chart], values)

    return Figure([Control("slider", "the dial $λ$", list(map(number, settings)))], scene, [(0,), (4,), (7,)])


def splitting() -> Figure:
    graphs, rank = (STAR, TWO_HUBS), 4
    audited = [run_of(drawn.problem, 2) for drawn in graphs]

    def scene(which: int, extra_parts: int, made: int) -> Scene:
        run, events = audited[which], list[Event]()
        split(run.M, gains_of(run.f), extra_parts + 1, events.append)
        picks, parts = [event for event in events if isinstance(event, Pick)], [0] * (extra_parts + 1)
        for u, j in picks[:made]:
            parts[j] |= 1 << u
        T, coming = union(parts), picks[made] if made < len(picks) else None

        def cell(u: int, j: int) -> Cell:
            if T >> u & 1:
                return Cell("in", "plain") if parts[j] >> u & 1 else Cell("")
            if T.bit_count() == rank:
                return Cell("no room")
            return Cell(signed(run.f(parts[j] | 1 << u) - run.f(parts[j])), "strong" if coming == (u, j) else "empty")

        rows = [[Cell(name), *(cell(u, j) for j in range(len(parts)))] for u, name in enumerate(run.ground.names)]
        heading = [Cell(""), *(Cell(f"part {j + 1}") for j in range(len(parts)))]
        grid = Grid("What each element would gain in each part", [heading, *rows])
        part_of = {u: f"part {j + 1}" for u, j in picks[:made]}
        graph = graphs[which].graph("The picks so far", T, lambda u: part_of.get(u, ""))
        values = {"total": number(sum(map(run.f, parts))), "best": number(run.opt), "union": number(run.f(T))}
        return Scene([graph, grid], {**values, "next": coming is not None, "done": coming is None})

    controls = [
        Control("choice", "graph", ["one hub", "two hubs"]),
        Control("choice", "parts", ["1", "2", "3"]),
        Control("slider", "picks made", list(map(str, range(rank + 1)))),
    ]
    return Figure(controls, scene, [(0, 1, 0), (0, 1, 1), (0, 1, rank)])
