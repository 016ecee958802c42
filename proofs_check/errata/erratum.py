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

    @property
    def falsifies(self) -> bool:
        """Is the claim false as printed, and not just its proof?"""
        return self.kind in (Kind.FALSE, Kind.ALGORITHM)


DEFINED: list[Erratum] = []


def erratum(
    id: str, claim: str, kind: Kind, *, fault: str, example: str, repair: str, effect: str = "None."
) -> Callable[[Witness], Witness]:
    def register(witness: Witness) -> Witness:
        DEFINED.append(Erratum(id, claim, kind, fault, example, repair, effect, witness))
        return witness

    return register
