"""Where the printed text fails."""

from proofs_check.claims import CLAIMS

from . import knapsack_algorithms, knapsack_proofs, main_matroid, matroid
from .erratum import DEFINED

ERRATA = sorted(DEFINED, key=lambda erratum: list(CLAIMS).index(erratum.claim))
