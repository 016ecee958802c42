"""The generated parts of errata.md."""

from collections.abc import Iterator

from proofs_check.auditing.report import run_witness
from proofs_check.claims import CLAIMS
from proofs_check.errata import ERRATA
from proofs_check.errata.erratum import Kind

from .markup import coded, markdown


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


BLOCKS = [errata]
