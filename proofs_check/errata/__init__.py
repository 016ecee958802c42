"""Where the printed text fails."""

from proofs_check.claims import CLAIMS

from . import knapsack, matroid  # noqa: F401  (importing a module defines its errata)
from .erratum import DEFINED

ERRATA = sorted(DEFINED, key=lambda erratum: list(CLAIMS).index(erratum.claim))
