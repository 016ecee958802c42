"""An erratum is a fault in the printed text, with a witness that is run again at every audit."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from proofs_check.proof.lines import Line

Sides: TypeAlias = tuple[list[Line], list[Line]]  # lines as printed, and as repaired
Witness: TypeAlias = Callable[[], Sides]


class Kind(StrEnum):
    FALSE = "false statement"
    MISPRINT = "typo in a statement"
    ALGORITHM = "faulty algorithm"
    GAP = "gap in a proof"
    TYPO = "typo"


@dataclass(frozen=True)
class Erratum:
    id: str
    claim: str
    kind: Kind
    fault: str
    example: str
    repair: str
    effect: str  # on the main theorems
    witness: Witness
    substantive: bool = False  # a main theorem needs the repair, and the paper does not spell it out

    @property
    def falsifies(self) -> bool:
        """The one rule for counting: read word for word, the claim or its algorithm has a counterexample."""
        return self.kind in (Kind.FALSE, Kind.MISPRINT, Kind.ALGORITHM)


DEFINED: list[Erratum] = []


def erratum(
    id: str,
    claim: str,
    kind: Kind,
    *,
    fault: str,
    example: str,
    repair: str,
    effect: str = "None.",
    substantive: bool = False,
) -> Callable[[Witness], Witness]:
    def register(witness: Witness) -> Witness:
        DEFINED.append(Erratum(id, claim, kind, fault, example, repair, effect, witness, substantive))
        return witness

    return register
