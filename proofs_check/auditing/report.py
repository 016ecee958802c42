"""The audit report, eme-audit/1."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from proofs_check.claims import cited_beneath
from proofs_check.errata.erratum import Erratum
from proofs_check.proof.claim import Claim
from proofs_check.proof.lines import Outcome
from reference.rationals import exact, rational, short

from .findings import EVIDENCE, Findings, Tally, case_of

FORMAT = "eme-audit/1"


@dataclass(frozen=True)
class Report:
    """`document` is what `eme audit --json` prints."""

    document: dict[str, Any]

    @property
    def passed(self) -> bool:
        return not self.failed

    @property
    def failed(self) -> list[str]:
        """The ids of the claims that failed."""
        return [claim["id"] for claim in self.document["claims"] if claim["status"] == "failed"]

    def __str__(self) -> str:
        from .summary import summary

        return summary(self.document)


def run_witness(erratum: Erratum) -> dict[str, Any]:
    """It reproduces if every printed line fails and no repaired line does."""
    entry: dict[str, Any] = {key: str(value) for key, value in vars(erratum).items() if key != "witness"}
    try:
        printed, repaired = ([case_of(line) for line in lines] for lines in erratum.witness())
    except Exception as error:  # a broken algorithm must fail the audit, and not end it
        printed, repaired, entry["error"] = [], [], repr(error)
    reproduced = {case["outcome"] for case in printed} == {"violated"} and all(
        c["outcome"] != "violated" for c in repaired
    )
    return entry | {"falsifies": erratum.falsifies, "reproduced": reproduced, "printed": printed, "repaired": repaired}


def build_report(
    claims: Sequence[Claim],
    findings: Findings,
    errata: Sequence[dict[str, Any]],
    runs: Sequence[dict[str, Any]],
    must_bite: bool,
) -> Report:
    entries = []
    for claim in claims:
        tallies = {formula: tally for (owner, formula), tally in findings.tallies.items() if owner == claim.id}
        entries.append(_entry(claim, tallies, [e for e in errata if e["claim"] == claim.id], must_bite))
    passed = all(entry["status"] != "failed" for entry in entries)
    return Report({"format": FORMAT, "passed": passed, "claims": entries, "errata": list(errata), "runs": list(runs)})


def _entry(
    claim: Claim, tallies: Mapping[str, Tally], errata: Sequence[dict[str, Any]], must_bite: bool
) -> dict[str, Any]:
    total, stated = Tally("", False), Tally("", True)
    for tally in tallies.values():
        total.absorb(tally)
        if tally.concludes:
            stated.absorb(tally)
    counts = _counts(total.counts)
    reasons = [f"the witness of the erratum '{e['id']}' no longer reproduces" for e in errata if not e["reproduced"]]
    if counts["violated"]:
        reasons.insert(0, f"{counts['violated']:,} of its evaluations were violated")
    elif must_bite and not stated.counts[Outcome.HELD]:
        reasons.append("no evaluation of the statement could have failed")
    falsified = any(erratum["falsifies"] for erratum in errata)
    status = "failed" if reasons else "not-applicable" if not counts["checks"] else "erratum" if falsified else "holds"
    return {
        "id": claim.id,
        "status": status,
        **counts,
        "conclusions": _counts(stated.counts),
        "reasons": reasons,
        "title": claim.title,
        "statement": claim.statement,
        "hypotheses": claim.hypotheses,
        "uses": list(claim.uses),
        "cited": claim.cited,
        "rests_on_cited": cited_beneath(claim),
        "errata": [erratum["id"] for erratum in errata],
        **_evidence(total),
        "tightest": _evidence(stated)["tightest"],
        "lines": [
            {
                "formula": formula,
                "why": tally.why,
                "concludes": tally.concludes,
                **_counts(tally.counts),
                **_evidence(tally),
            }
            for formula, tally in tallies.items()
        ],
    }


def _counts(counts: Counter[Outcome]) -> dict[str, int]:
    """Where a hypothesis is not met nothing was checked, so `checks` leaves those out."""
    return {"checks": counts.total() - counts[Outcome.UNMET], **{outcome.value: counts[outcome] for outcome in Outcome}}


def _evidence(tally: Tally) -> dict[str, Any]:
    share = {} if tally.tightness is None else {"relative_slack": exact(rational(short(tally.tightness)))}
    return {
        "evidence": [kind for kind in EVIDENCE if kind in tally.evidence],
        "tightest": tally.tightest and tally.tightest | share,
        "violations": tally.violations,
    }
