"""The audit report as text: any failures in full, then a table that fits one screen."""

import json
from collections import Counter
from collections.abc import Iterator
from textwrap import fill

from proofs_check.columns import table
from reference.errors import printable
from reference.rationals import rational, short

from .records import AuditRecord, ClaimRecord, Evaluation

SHOWN_FAILURES = 5


def plain(text: str) -> str:
    return text.replace("$", "")


def summary(document: AuditRecord) -> str:
    claims = document["claims"]
    failed = [claim for claim in claims if claim["status"] == "failed"]
    shown = sorted(failed, key=lambda claim: not claim["violations"])[:SHOWN_FAILURES]
    blocks = ["\n".join(_failure(claim, document)) for claim in shown]
    if len(claims) <= 2:
        blocks += ("\n".join(_detail(claim, document)) for claim in claims)
    rows = [_row(claim, document) for claim in claims if claim["status"] != "not-applicable" or len(claims) <= 2]
    header = "claim", "", "status", ">checks", ">vacuous", ">least slack", "refuted", "evidence"
    return "\n\n".join([*blocks, table(header, rows) + "\n" + "\n".join(_footer(document))])


def slack_text(claim: ClaimRecord) -> str:
    case = claim["tightest"]
    if not case:
        return "all vacuous" if claim["conclusions"]["checks"] else "-"
    if "relative_slack" not in case:
        return "equality"
    share = rational(case["relative_slack"])
    return f"{short(100 * share, 2)}%" if share else "0 (tight)"


def _row(claim: ClaimRecord, document: AuditRecord) -> list[str]:
    gap = any(e["claim"] == claim["id"] and e.get("substantive") and not e["falsifies"] for e in document["errata"])
    status = claim["status"] + ", gap" * (gap and claim["status"] == "holds")
    return [
        claim["id"] + ("*" if claim["cited"] else "†" if claim["rests_on_cited"] else ""),
        claim["title"],
        status.upper() if status == "failed" else status,
        f"{claim['checks']:,}",
        f"{claim['vacuous']:,}",
        slack_text(claim),
        _refuted(claim),
        " ".join(kind[:3] for kind in claim["evidence"]),
    ]


def _refuted(claim: ClaimRecord) -> str:
    forms = [form for line in claim["lines"] for form in line.get("stronger", ())]
    refuted = sum(form["refuted_by"] is not None for form in forms)
    return f"{refuted}/{len(forms)}{' ~' * bool(claim.get('may_be_loose'))}" if forms else ""


def _footer(document: AuditRecord) -> Iterator[str]:
    yield "* cited, not proved, in the paper   † rests on such a result   erratum: false as printed, holds as repaired"
    yield "refuted: how many stronger forms of its inequalities were shown false   ~ the statement may be loose"
    formal = "for: proved in Coq   " * any("formal" in claim["evidence"] for claim in document["claims"])
    yield f"{formal}sym: for all parameters   exh: all sets, for n ≤ 8   sam: sampled. Tests are evidence, not proof."
    runs = document["runs"]
    if len(runs) == 1 and (run := runs[0]):
        optimum = f"optimum {short(rational(run['optimum']))}"
        known = optimum if run["optimum_proved"] else f"{optimum} or more: the best set found stands in for O"
        yield f"ε = {run['eps']}; {known}; hypotheses tested: {run.get('hypotheses', 'by construction')}."
    if lengths := [run["steps_sampled_from"] for run in runs if "steps_sampled_from" in run]:
        which = f"In {len(lengths):,} long runs, values were" if len(runs) > 1 else "Values were"
        yield f"{which} checked at a few steps only, of {'up to ' * (len(runs) > 1)}{max(lengths):,}."
    yield verdict_line(document)


def verdict_line(document: AuditRecord) -> str:
    runs, errata = document["runs"], document["errata"]
    if document.get("stopped_early"):
        return "FAILED: the code is broken, so the audit stopped early. Only the claims that failed are listed."
    statuses = Counter(claim["status"] for claim in document["claims"])
    verdict = "PASSED" if document["passed"] else "FAILED"
    return (
        f"{verdict}: {', '.join(f'{count} {status}' for status, count in statuses.items())}; {len(runs):,} "
        f"instance{'s' * (len(runs) != 1)}; {sum(e['reproduced'] for e in errata)} of {len(errata)} errata "
        "reproduced."
    )


def describe(case: Evaluation) -> str:
    sets = ", ".join(f"{name} = {members}" for name, members in case["sets"].items())
    return "; ".join(filter(None, [printable(case["instance"]), case["where"], sets]))


def _failure(claim: ClaimRecord, document: AuditRecord) -> Iterator[str]:
    yield f"FAILED {claim['id']} ({claim['title']}): {'; '.join(claim['reasons'])}"
    for case in claim["violations"][:1]:
        yield f"  line:      {case['formula']}"
        yield f"  sides:     {case['sides']}" + (
            f"   (slack {short(rational(case['slack']))})" if "slack" in case else ""
        )
        yield f"  at:        {describe(case)}"
        for run in document["runs"]:
            if run["name"] == case["instance"] and "instance" in run:
                text = json.dumps(run["instance"])
                options = ", ".join(filter(None, [f"ε = {run['eps']}", run.get("options")]))
                yield f"  instance:  {options}, {text if len(text) < 1500 else 'in the JSON report'}"


def _detail(claim: ClaimRecord, document: AuditRecord) -> Iterator[str]:
    yield f"{claim['id']}: {claim['title']}"
    yield _wrapped(plain(f"{claim['statement']} Hypotheses: {claim['hypotheses']}"))
    for line in claim["lines"]:
        yield f"\n  {'⇒' if line['concludes'] else '·'} {line['formula']}"
        yield (
            f"      {line['held']:,} held, {line['violated']:,} violated, {line['vacuous']:,} vacuous, "
            f"{line['unmet']:,} unmet"
        )
        if case := line["tightest"]:
            yield f"      tightest: {case['sides']}   ({describe(case)})"
        for form in line.get("stronger", ()):
            case = form["refuted_by"]
            yield f"      {form['change']}: " + (f"false   ({describe(case)})" if case else "not refuted")
    for erratum in document["errata"]:
        if erratum["claim"] == claim["id"]:
            yield "\n" + _wrapped(
                plain(f"Erratum ({erratum['kind']}): {erratum['fault']} Example: {erratum['example']}")
            )
            for side, cases in ("printed", erratum["printed"]), ("repaired", erratum["repaired"]):
                yield from (f"      {side}: {case['formula']}:  {case['sides']}  {case['outcome']}" for case in cases)


def _wrapped(text: str) -> str:
    return fill(text, 100, initial_indent="  ", subsequent_indent="  ")
