"""`nox -s docs`: rewrite the tables of the manual from the definitions. A test fails if they are stale."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from proofs_check import compare
from proofs_check.auditing.report import run_witness
from proofs_check.auditing.summary import plain
from proofs_check.claims import CLAIMS
from proofs_check.claims.parameters import best_parameters, printed_ratio
from proofs_check.cli.arguments import build_parser
from proofs_check.errata import ERRATA
from proofs_check.errata.erratum import Kind
from proofs_check.instances.families import light_knapsack
from proofs_check.proof.reals import approximate
from reference import Knapsack, Modular, Problem, example
from reference.api.examples import EXAMPLES, poor_local_optimum
from reference.model.schedule import Schedule
from reference.rationals import Q, rational, short
from reference.solving.guarantee import continuous_ratio, knapsack_guarantee
from reference.solving.planning import capped

DOCS = Path(__file__).parent


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def rewrite_block(page: Path, name: str, content: str) -> str:
    """Replace what stands between <!-- name --> and <!-- end -->."""
    text = page.read_text(encoding="utf-8")
    (block,) = re.finditer(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
    return text[: block.start(1)] + content + "\n" + text[block.end(1) :]


def coded(text: str) -> str:
    return text.replace("$", "`")


def errata() -> Iterator[str]:
    counts = ", ".join(f"{sum(e.kind is kind for e in ERRATA)} × {kind}" for kind in Kind)
    yield f"There are {len(ERRATA)}: {counts}."
    for erratum in ERRATA:
        run = run_witness(erratum)
        yield f"### {CLAIMS[erratum.claim].name}: {erratum.kind} ({erratum.id})"
        yield coded(erratum.fault)
        yield f"**Repair.** {coded(erratum.repair)} **Effect on the main theorems.** {coded(erratum.effect)}"
        yield f"**Example.** {coded(erratum.example)}"
        rows = [
            [f"as {side}", f"`{case['formula']}`", case["sides"], "fails" if case["outcome"] == "violated" else "holds"]
            for side in ("printed", "repaired")
            for case in run[side]
        ]
        yield markdown(["", "line", "sides", ""], rows)


def statements() -> Iterator[str]:
    rows = [
        [
            c.name,
            c.title,
            coded(c.statement),
            coded(c.hypotheses),
            f"[{Path(c.code).name}](../{c.code})",
            plain(c.cited),
        ]
        for c in CLAIMS.values()
    ]
    yield markdown(["statement", "about", "says", "hypotheses", "code", "cited from"], rows)


def ratios() -> Iterator[str]:
    def cell(ratio: Q) -> str:
        return short(ratio, 4) if ratio > 0 else "none"

    ells = 2, 3, 4, 7, 10, 20, 33, 100, 1000
    rows = {
        "matroid, as printed": (approximate(printed_ratio(Q(1, ell))) for ell in ells),
        "matroid, unrounded": (continuous_ratio(Schedule.paper(ell)) for ell in ells),
        "knapsack, K = ℓ²": (knapsack_guarantee(Schedule.paper(ell)) for ell in ells),
        "knapsack, K = 4": (knapsack_guarantee(capped(Schedule.paper(ell), 4)) for ell in ells),
        "knapsack, K = 1": (knapsack_guarantee(capped(Schedule.paper(ell), 1)) for ell in ells),
    }
    yield markdown(["ε", *(f"1/{ell}" for ell in ells)], [[name, *map(cell, row)] for name, row in rows.items()])
    best = best_parameters()
    weights = ", ".join(short(low, 4) for low, _ in best.weights)
    yield (
        f"As ε → 0 the best matroid ratio is {short(best.ratio[0], 8)}, at t_s = {short(best.t_s[0], 7)} and (p₁, "
        f"p₂, p₃) = ({weights})."
    )


def comparison() -> Iterator[str]:
    problems = {name: example(name) for name in EXAMPLES} | {
        "three traps": poor_local_optimum(3, 0),
        "density trap": Problem("ab", Modular({"a": 2, "b": 100}), Knapsack({"a": 1, "b": 100}, 100)),
        "30 light elements": light_knapsack(30, 30)[0],
    }
    names = ["greedy", "twin greedy", "interlaced", "unaided EME", "sampled measured", "sampled aided", "this paper"]
    rows = []
    for instance, problem in problems.items():
        knapsack = isinstance(problem.constraint, Knapsack)
        result = compare(problem, seeds=3, max_prefix=3 if len(problem.elements) >= 30 else 4)
        values = {row["name"]: rational(row["value"]) for row in result["algorithms"]}
        best = max(values.values())
        cells = [
            "" if name not in values else f"**{short(best, 4)}**" if values[name] == best else short(values[name], 4)
            for name in names
        ]
        optimum = result["optimum"]
        rows.append(
            [
                instance,
                "knapsack" if knapsack else "matroid",
                optimum["at_least"] + " or more" * (not optimum["proved"]),
                *cells,
            ]
        )
    yield markdown(["instance", "constraint", "optimum", *names], rows)


def options() -> Iterator[str]:
    (commands,) = (action for action in build_parser()._actions if action.dest == "command")
    takers = {}
    for name, parser in commands.choices.items():
        for action in parser._actions:
            if action.option_strings and action.dest != "help":
                usage = f"{', '.join(action.option_strings)} {action.metavar or ''}".strip()
                takers.setdefault((usage, action.help), []).append(name)
    reading = set(next(names for (usage, _), names in takers.items() if usage.startswith("--format")))
    rows = [
        [f"`{usage}`", "all with a FILE" if set(names) == reading else ", ".join(names), text]
        for (usage, text), names in takers.items()
    ]
    yield markdown(["option", "commands", "meaning"], rows)


BLOCKS = {
    "errata.md": errata,
    "statements.md": statements,
    "guarantee.md": ratios,
    "comparison.md": comparison,
    "commands.md": options,
}


def generated(name: str) -> str:
    return rewrite_block(DOCS / name, BLOCKS[name].__name__, "\n\n".join(BLOCKS[name]()))


if __name__ == "__main__":
    for name in BLOCKS:
        (DOCS / name).write_text(generated(name), encoding="utf-8")
