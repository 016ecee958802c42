"""Drive another program through every operation, and shrink and save the first failure of each."""

import json
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple

from proofs_check.columns import table
from reference import InputError
from reference.errors import at, mapped, printable, unknown
from reference.files.json_text import dump_json, read_json, require_format
from reference.model.fields import Number
from reference.rationals import exact, non_negative

from .answers import read_tolerance
from .case import Case
from .operations import OPERATIONS, judge, our_reply, request_of
from .program import Broken, Program
from .rules import Fault
from .vectors import named_cases, seeded_cases, write_into

FORMAT, CASE_FORMAT = "eme-conformance/1", "eme-case/1"


class Failure(NamedTuple):
    case: Case
    verdict: str  # fail, crashed, hung or rubbish
    fault: Fault
    answer: Mapping[str, Any] | None


class Unsupported(Exception):
    pass


def conform(
    command: Sequence[str],
    *,
    strict: bool = False,
    tolerance: Number = 0,
    operations: Iterable[str] | None = None,
    cases: int = 60,
    seed: int = 0,
    timeout: Number = 10,
    failures: str | PathLike[str] = "eme-failures",
    replay: str | PathLike[str] | None = None,
) -> dict[str, Any]:
    """What `eme conform --json` prints. `command` is a list of words, and no shell reads it."""
    if isinstance(command, str) or not command:
        raise InputError("the command must be a list: the program, then its arguments")
    if not 0 < (seconds := non_negative(timeout, "the timeout")) <= 86400 or cases < 0:
        raise InputError("the timeout must be positive and at most a day, and the number of cases not negative")
    allowed, plan = read_tolerance(tolerance), _plan(operations, cases, seed)
    if replay is not None:
        case, saved = _load_case(replay)
        plan = {case.operation: iter([(str(saved.get("id", "replay")), "", case)])}
        strict, allowed = (strict or saved.get("strict") is True, allowed or read_tolerance(saved.get("tolerance", 0)))
    mode = {"strict": strict, "tolerance": exact(allowed)}
    rows = []
    with Program(command, float(seconds)) as program:

        def attempt(case: Case) -> Failure | None:
            try:
                answer = program.ask(request_of(case))
            except Broken as broken:
                return Failure(case, broken.verdict, Fault("protocol", str(broken)), None)
            if answer.get("unsupported") is True:
                raise Unsupported
            fault = judge(case, answer, strict, allowed)
            return fault and Failure(case, "fail", fault, {key: answer[key] for key in answer if key != "id"})

        for name, questions in plan.items():
            rows.append(row := _test(name, questions, attempt, mode))
            if "failure" in row and replay is None:
                row["saved"] = str(write_into(failures, f"{name}.json", dump_json(row["failure"])))
            if row["verdict"] in ("crashed", "hung", "rubbish"):
                break
    verdicts = [row["verdict"] for row in rows if row["verdict"] != "unsupported"] or ["nothing-tested"]
    worst = next((verdict for verdict in reversed(verdicts) if verdict != "pass"), "pass")
    return {"format": FORMAT, "verdict": worst, **mode, "operations": rows}


Questions = Iterator[tuple[str, str, Case]]


def _plan(operations: Iterable[str] | None, cases: int, seed: int) -> dict[str, Questions]:
    def questions(name: str) -> Questions:
        yield from named_cases(name)
        yield from (
            (f"{name}/seed-{seed}-case-{k}", "", case) for k, case in enumerate(seeded_cases(name, cases, seed))
        )

    return {_known(name): questions(name) for name in operations or OPERATIONS}


def _known(name: str) -> str:
    if name not in OPERATIONS:
        raise unknown("operation", name, OPERATIONS)
    return name


def _test(
    name: str, questions: Questions, attempt: Callable[[Case], Failure | None], mode: Mapping[str, Any]
) -> dict[str, Any]:
    passed = skipped = 0
    for case_id, bug, case in questions:
        try:
            failure = attempt(case)
        except Unsupported:
            skipped += 1
            continue
        if failure:
            case, verdict, fault, answer = _shrunk(failure, attempt)
            found = {"statement": fault.statement, "reason": fault.reason, "elements": case.problem.ground.size}
            saved = {"format": CASE_FORMAT, "id": case_id, "hunts": bug, **found, **mode}
            saved |= {"request": request_of(case), "answer": answer, "expected": our_reply(case)}
            return {"operation": name, "verdict": verdict, "passed": passed, "skipped": skipped, "failure": saved}
        passed += 1
    return {"operation": name, "verdict": "pass" if passed else "unsupported", "passed": passed, "skipped": skipped}


def _shrunk(failure: Failure, attempt: Callable[[Case], Failure | None]) -> Failure:
    """Simplify while the same statement fails. A hang is left alone, since each try would cost the timeout."""
    for case in failure.case.smaller() if failure.verdict != "hung" else ():
        try:
            again = attempt(case)
        except Unsupported:
            continue
        if again and (again.verdict, again.fault.statement) == (failure.verdict, failure.fault.statement):
            return _shrunk(again, attempt)
    return failure


def _load_case(path: str | PathLike[str]) -> tuple[Case, Mapping[str, Any]]:
    with at(path):
        saved = mapped(read_json(path))
        require_format(saved, CASE_FORMAT)
        with at("request"):
            case = Case.of(saved.get("request"))
            if missing := [key for key in OPERATIONS[_known(case.operation)].arguments if key not in saved["request"]]:
                raise InputError(f"the key {missing[0]!r} is missing")
            case.require_hypotheses(rounding=case.operation in ("pipage", "knapsack_rounding"))
    return case, saved


def conformance_text(document: Mapping[str, Any]) -> str:
    rows = document["operations"]
    cells = [
        [row["operation"], row["verdict"], str(row["passed"]), row.get("failure", {}).get("statement", "")]
        for row in rows
    ]
    lines = [table(["operation", "verdict", ">passed", "violates"], cells)]
    for row in (row for row in rows if "failure" in row):
        failure = row["failure"]
        lines += ["", f"{row['operation']}: {failure['statement']}: {printable(failure['reason'])}"]
        lines.append(
            f"  case      {printable(failure['id'])}" + f" (it hunts: {failure['hunts']})" * bool(failure["hunts"])
        )
        lines += (
            f"  {key:<9} {json.dumps(failure[key])[:600]}" for key in ("request", "answer", "expected") if failure[key]
        )
        if "saved" in row:
            lines.append(f"  replay    eme conform --replay {printable(shlex.quote(row['saved']))} -- COMMAND")
    return "\n".join([*lines, "", f"verdict: {document['verdict']}"])
