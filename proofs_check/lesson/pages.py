"""Self-contained pages: the lesson, and the audit. Users' text reaches them only as text."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

from proofs_check.auditing.records import (
    AuditRecord,
    ClaimRecord,
    Counts,
    Evaluation,
)
from proofs_check.auditing.report import Report
from proofs_check.auditing.summary import describe, slack_text, verdict_line
from proofs_check.claims import CLAIMS
from proofs_check.errata import ERRATA
from reference import Problem
from reference.model.events import Emit
from reference.model.fields import Number

from .build import build_lesson
from .document import asset
from .document import document as _page
from .graph import MARKS, graph
from .pseudocode import ALGORITHMS, NOTATION
from .terminal import sets_of, verdict_of
from .typeset import formula, prose


def lesson_page(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    claim: str | None = None,
    force: bool = False,
    _listeners: Iterable[Emit] = (),
) -> str:
    """The HTML of a walk through one run: a bundled example, unless a problem is given."""
    lesson = build_lesson(problem, eps, claim, force, _listeners)
    ground = lesson.run.ground
    known: dict[tuple[str, str, bool], int] = {}  # each formula is typeset once, and frames point to it
    frames = [
        vars(frame)
        | {
            "proofs": {
                key: [
                    [
                        known.setdefault((l.formula, l.why, l.concludes), len(known)),
                        l.sides,
                        verdict_of(l),
                        l.outcome,
                        sets_of(l, ground),
                    ]
                    for l in lines
                ]
                for key, lines in frame.proofs.items()
            }
        }
        for frame in lesson.frames
    ]
    data = {
        "frames": frames,
        "climb": lesson.climb,
        "lines": [[formula(text), why, concludes] for text, why, concludes in known],
        "claims": {key: [f"{c.name}: {c.title}", prose(c.statement), _repairs(key)] for key, c in CLAIMS.items()},
        "algorithms": {
            key: [name, {k: _code(line) for k, line in code.items()}] for key, (name, code) in ALGORITHMS.items()
        },
        "notation": prose(NOTATION),
    }
    return _page("The proofs, step by step", asset("lesson.html"), scripts=["pictures.js", "lesson.js"], data=data)


def _repairs(key: str) -> str:
    return " ".join(prose(erratum.fault) for erratum in ERRATA if erratum.claim == key and erratum.falsifies)


def _code(line: str) -> list[Any]:
    return [(len(line) - len(line.lstrip())) // 2, prose(line.strip())]


def audit_page(report: Report) -> str:
    """The HTML of an audit: the graph of statements, each of which opens its evidence."""
    document = report.document
    claims = document["claims"]
    legend = "".join(f'<span class="badge {status}">{mark} {status}</span> ' for status, mark in MARKS.items())
    first = next((claim["id"] for claim in claims if claim["status"] == "failed"), claims[0]["id"])
    sections = "".join(piece for claim in claims for piece in _section(claim, document))
    body = (
        f"<header><h1>Audit of the paper</h1><p>{escape(verdict_line(document))}</p></header>"
        f'<main class="audit"><nav>{graph(claims)}<p>{legend}</p><p class="soft">A statement uses those below it. '
        "Square corners mark a result that the paper only cites. An erratum is false as printed, and holds as "
        "repaired. Tests are evidence, not proof.</p></nav>"
        f'<div id="claims" data-first="{first}">{sections}</div></main>'
    )
    return _page("Audit of the paper", body, scripts=["audit.js"])


def _section(claim: ClaimRecord, document: AuditRecord) -> Iterator[str]:
    key, status = claim["id"], claim["status"]
    present = {entry["id"] for entry in document["claims"]}

    def links(keys: list[str]) -> str:
        return ", ".join(f'<a href="#{k}">{CLAIMS[k].name}</a>' if k in present else CLAIMS[k].name for k in keys)

    yield f'<section class="card" id="{key}" tabindex="-1"><h2>{CLAIMS[key].name}: {escape(claim["title"])} '
    yield f'<span class="badge {status}">{MARKS[status]} {status}</span></h2><p>{prose(claim["statement"])}</p><dl>'
    facts = {
        "Failed": escape("; ".join(claim["reasons"])),
        "Hypotheses": prose(claim["hypotheses"]),
        "Uses": links(claim["uses"]),
        "Cited from": escape(claim["cited"]),
        "Rests on cited": links([k for k in claim["rests_on_cited"] if k != key]),
        "Evidence": "; ".join(filter(None, [", ".join(claim["evidence"]), _counts(claim)])),
        "Tightest case": claim["tightest"]
        and f"Slack: {slack_text(claim)}.<ul class='lines'>{_case(claim['tightest'])}</ul>",
    }
    yield from (f"<dt>{name}</dt><dd>{text}</dd>" for name, text in facts.items() if text)
    yield "</dl>"
    if claim["violations"]:
        yield f'<h3>Violations</h3><ul class="lines">{"".join(map(_case, claim["violations"]))}</ul>'
    for erratum in (erratum for erratum in document["errata"] if erratum["claim"] == key):
        yield f"<h3>Erratum: {erratum['kind']}</h3><p>{prose(erratum['fault'])}</p><dl>"
        for name, intro, cases in (
            ("As printed", prose(erratum["example"]), erratum["printed"]),
            ("As repaired", prose(erratum["repair"]), erratum["repaired"]),
        ):
            yield f'<dt>{name}</dt><dd>{intro}<ul class="lines">{"".join(map(_case, cases))}</ul></dd>'
        yield f"<dt>Main theorems</dt><dd>{prose(erratum['effect'])}</dd></dl>"
    yield '<details><summary>Each line of the proof, at its tightest</summary><ul class="lines">'
    for line in claim["lines"]:
        note = f"{escape(line['why'])} {_counts(line)}."
        yield (
            _case(line["tightest"], note)
            if line["tightest"]
            else f'<li>{formula(line["formula"])}<p class="soft">{note}</p></li>'
        )
    yield "</ul></details></section>"


def _counts(entry: Counts) -> str:
    counts = entry["held"], entry["violated"], entry["vacuous"], entry["unmet"]
    names = "held", "violated", "vacuous", "with a hypothesis not met"
    return ", ".join(f"{count:,} {name}" for count, name in zip(counts, names, strict=True) if count) or "not evaluated"


def _case(case: Evaluation, note: str = "") -> str:
    mark = "✗ violated" if case["outcome"] == "violated" else "✓ holds"
    return (
        f'<li class="{case["outcome"]}">{formula(case["formula"])}<p class="numbers"><b>{escape(case["sides"])}</b> '
        f'<span class="verdict">{mark}</span> <span class="soft">{escape(describe(case))}</span></p>'
        f'<p class="soft">{note}</p></li>'
    )
