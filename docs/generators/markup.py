"""Markdown, as the generators write it."""

import re
from collections.abc import Iterable, Sequence


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def rewrite_block(text: str, name: str, content: str) -> str:
    """Replace what stands between <!-- name --> and <!-- end -->."""
    (block,) = re.finditer(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
    return text[: block.start(1)] + content + "\n" + text[block.end(1) :]


def coded(text: str) -> str:
    return text.replace("$", "`")
