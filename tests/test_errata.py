"""The errata and their witnesses."""

import pytest

from proofs_check.auditing.report import run_witness
from proofs_check.errata import ERRATA


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.id)
def test_each_witness_reproduces(erratum):
    assert run_witness(erratum)["reproduced"]
