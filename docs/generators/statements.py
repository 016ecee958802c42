"""The generated parts of statements.md."""

from collections.abc import Iterator
from pathlib import Path

from proofs_check.auditing.summary import plain
from proofs_check.claims import CLAIMS

from .markup import coded, markdown


def statements() -> Iterator[str]:
    rows = [
        [
            c.name,
            c.title,
            coded(c.statement),
            coded(c.hypotheses),
            f"[{Path(c.code).name}](../{c.code})",
            plain(c.cited),
        ]
        for c in CLAIMS.values()
    ]
    yield markdown(["statement", "about", "says", "hypotheses", "code", "cited from"], rows)


BLOCKS = [statements]
