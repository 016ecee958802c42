"""The tables of the manual that come from the definitions.

A module is named after its page. Each function in its BLOCKS fills the block of that name with paragraphs.
"""

from importlib import import_module
from pathlib import Path

from .markup import rewrite_block

DOCS = Path(__file__).parent.parent
PAGES = sorted(page.name for page in DOCS.glob("*.md") if (DOCS / "generators" / f"{page.stem}.py").exists())


def generated(page: str) -> str:
    text = (DOCS / page).read_text(encoding="utf-8")
    for block in import_module(f"{__name__}.{Path(page).stem}").BLOCKS:
        text = rewrite_block(text, block.__name__, "\n\n".join(block()))
    return text
