"""The generated parts of errata.md."""

from collections.abc import Iterable, Iterator

from proofs_check.auditing.report import run_witness
from proofs_check.claims import CLAIMS
from proofs_check.errata import ERRATA
from proofs_check.errata.erratum import Erratum

from .markup import coded, markdown


def tally() -> str:
    """The count, as the README has it too."""
    numbered = sum(key.rpartition("-")[2].isdigit() for key in CLAIMS)
    failing = {erratum.claim for erratum in ERRATA if erratum.falsifies}
    return f"{len(failing)} of the {numbered} statements"


def counted() -> Iterator[str]:
    def row(where: str, errata: Iterable[Erratum]) -> list[str]:
        names = dict.fromkeys(CLAIMS[erratum.claim].name for erratum in errata)
        return [where, str(len(names)), ", ".join(names)]

    failing = [erratum for erratum in ERRATA if erratum.falsifies]
    grave = [erratum for erratum in failing if erratum.substantive]
    slight = [erratum for erratum in failing if erratum.claim not in {each.claim for each in grave}]
    sound = [erratum for erratum in ERRATA if erratum.claim not in {each.claim for each in failing}]
    yield f"By that rule {tally()} fail as printed. Each holds as repaired."
    rows = [
        ["`erratum`", *row("a fault of the note above", grave)],
        ["`erratum`", *row("only slips", slight)],
        ["`holds`", *row("a gap or a typo, in the proof only", sound)],
    ]
    yield markdown(["status", "what is wrong", "count", "statements"], rows)


def substantive() -> Iterator[str]:
    for erratum in ERRATA:
        yield from _entry(erratum) if erratum.substantive else ()


def slips() -> Iterator[str]:
    for erratum in ERRATA:
        yield from () if erratum.substantive else _entry(erratum)


def _entry(erratum: Erratum) -> Iterator[str]:
    run = run_witness(erratum)
    yield f"### {CLAIMS[erratum.claim].name}: {erratum.kind} ({erratum.id})"
    effect = "" if erratum.effect == "None." else f" **Effect on the main theorems.** {erratum.effect}"
    yield coded(f"{erratum.fault} **Repair.** {erratum.repair}{effect}")
    yield f"**Example.** {coded(erratum.example)}"
    rows = [
        [f"as {side}", f"`{case['formula']}`", case["sides"], "fails" if case["outcome"] == "violated" else "holds"]
        for side in ("printed", "repaired")
        for case in run[side]
    ]
    yield markdown(["", "line", "sides", ""], rows)


BLOCKS = [counted, substantive, slips]
