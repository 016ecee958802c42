"""The three things that the hunt does: seek poor ratios, seek tight lines, and confirm what is stored."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from random import Random

from proofs_check.auditing.report import FORMAT as REPORT_FORMAT
from proofs_check.auditing.runner import audit
from proofs_check.claims import claims_named
from proofs_check.instances.hard.finds import FOUND, Find, finds, rounded_up, store
from proofs_check.proof.lines import MARGIN
from reference.errors import InputError, LimitError, printable, unknown
from reference.files.json_text import read_json, require_format
from reference.model.schedule import Schedule
from reference.rationals import Q, rational, short
from reference.solving.planning import ell_for

from .climb import VIOLATED, hunt_lines, slacks

RATIOS = ("answer", "fractional", "greedy")
COARSEST_FIRST = ("1/2", "1/4", "1/10")
MOST = {"tries": 10**7, "steps": 8000, "copies": 500, "elements": 40}  # forms.py packs a set and a step in 64 bits


def main(arguments: Sequence[str]) -> int:
    """1 if a line is violated or a stored score is wrong, and 2 for bad input."""
    args = _parser().parse_args(arguments)
    try:
        if not args.folder.is_dir():
            raise InputError(f"--folder: {printable(args.folder)} is not a folder")
        for name, most in MOST.items():
            if (count := getattr(args, name)) is not None and not 1 <= count <= most:
                raise InputError(f"--{name}: expected 1 to {most:,}, found {count}")
        stored = finds(args.folder)
        if args.what == "confirm":
            return _confirm(stored.values())
        return _keep((_lines if args.what == "lines" else _ratios)(args, stored), stored, args.folder)
    except InputError as error:
        print(f"hunt: {error}", file=sys.stderr)
        return 2


def _parser() -> ArgumentParser:
    parser = ArgumentParser("python -m proofs_check.hunt", description="Search for hard instances: docs/tightness.md")
    add = parser.add_argument
    add("what", nargs="?", choices=["ratios", "lines", "confirm"], default="ratios")
    add("targets", nargs="*", help=f"ratios ({', '.join(RATIOS)}) or claims; by default answer, or all loose lines")
    add("--eps", help="by default 1/2, and for ratios 1/4 and 1/10 as well")
    add("--steps", type=int, help="in place of the paper's 1/ε³")
    add("--tries", type=int, default=300, help="for each target")
    add("--seed", type=int, default=0)
    add("--copies", type=int, help="ratios: how often the small blocks are repeated")
    add("--elements", type=int, default=20, help="ratios: the most in one copy")
    add("--report", help="lines: an audit's report, whose slacks are to be beaten; by default the audit is run")
    add("--folder", type=Path, default=FOUND, help="where finds are read and stored")
    return parser


def _schedule(eps: str, steps: int | None) -> Schedule:
    paper = Schedule.paper(ell_for(eps))
    if (steps := steps or paper.steps) > MOST["steps"]:
        raise LimitError(f"--eps: {eps} takes over {MOST['steps']:,} steps; ask for fewer with --steps")
    return replace(paper, steps=steps)


def _require_solver() -> None:
    if not (find_spec("highspy") and find_spec("numpy")):
        raise InputError("this needs the extra 'hunt': in a clone, pip install '.[hunt]'")


def _ratios(args: Namespace, stored: dict[str, Find]) -> Iterator[Find]:
    _require_solver()
    from .ratios import hunt_ratio, script_of
    from .script import opening

    for aim in args.targets:
        if aim not in RATIOS:
            raise unknown("ratio", aim, RATIOS)
    for aim in args.targets or ["answer"]:
        for eps in [args.eps] if args.eps else COARSEST_FIRST:
            schedule = _schedule(eps, args.steps)
            name = f"{aim}-{schedule.parts}" + ("" if schedule.is_papers else f"-steps-{schedule.steps}")
            old = stored.get(name)
            script = script_of(old.pattern, old.decisions, schedule) if old and old.decisions else opening(schedule, 1)
            script = replace(script, copies=args.copies or script.copies)
            if find := hunt_ratio(name, aim, script, args.elements, args.tries, Random(f"{args.seed} {name}")):
                yield find
            else:
                print(f"{name}: no script could be followed; try more --tries")


def _lines(args: Namespace, _: dict[str, Find]) -> Iterator[Find]:
    wanted = [claim.id for claim in claims_named(args.targets)]
    schedule = replace(_schedule(args.eps or "1/2", args.steps), max_prefix=1)
    report = read_json(args.report) if args.report else audit(claims=wanted or None).document
    require_format(report, REPORT_FORMAT)
    for claim in report["claims"]:
        cases = (line["tightest"] for line in claim["lines"] if "symbolic" not in line["evidence"])
        known = {case["formula"]: rational(case.get("relative_slack", 0)) for case in cases if case}
        loose = {formula: slack for formula, slack in known.items() if slack > MARGIN}
        if loose and claim["id"] in (wanted or [claim["id"]]):
            print(f"{claim['id']}: loose lines: {len(loose)}", flush=True)
            yield from hunt_lines(claim["id"], loose, schedule, args.tries, Random(f"{args.seed} {claim['id']}"))


def _keep(found: Iterable[Find], stored: dict[str, Find], folder: Path) -> int:
    status = 0
    for find in found:
        if (old := stored.get(find.name)) and old.score <= find.score:
            print(f"{_shown(find)}; the stored {short(old.score)} stays", flush=True)
        else:
            store(find, folder)
            print(f"{_shown(find)}; stored", flush=True)
        status |= find.score == VIOLATED
    return status


def score_of(find: Find) -> Q | None:
    """The score, measured again. None if the line no longer has one on this instance."""
    claim, _, formula = find.aim.partition(": ")
    if formula:
        slack = slacks(claim, find.pattern, find.schedule).get(formula)
        return slack and rounded_up(slack)
    _require_solver()
    from .ratios import ratio_of

    return ratio_of(find.aim, find.pattern, find.schedule)


def _confirm(stored: Iterable[Find]) -> int:
    status = 0
    for find in stored:
        score = score_of(find)
        verdict = "confirmed" if score == find.score else f"WRONG, it is {'gone' if score is None else short(score)}"
        print(f"{_shown(find)}; {verdict}", flush=True)
        status |= score != find.score
    return status


def _shown(find: Find) -> str:
    score = "VIOLATED" if find.score == VIOLATED else short(find.score)
    return f"{find.name} ({printable(find.aim)}): {score} on {find.pattern.size} elements"
