"""Read a chapter's file.

It is Markdown with mathematics between dollar signs, and with blocks that the code fills in:

    ::: KIND ARGUMENTS
    Paragraphs that lead in.

    @ KEY
    Paragraphs for this key.
    :::

| block | arguments | a key is |
| `figure` | a name in chapter.FIGURES | `always`, or a value that must be true for the paragraphs to show |
| `proof` | a claim, and a name in witnesses.py | a piece of the formula of one line of the claim |
| `lines` | the same, and a title; the last line quoted is the statement | the same |
| `statement` | a claim | |
| `question` | | `answer` |
| `erratum` | its id | `answer` |

In a figure, {{name}} stands for one of its values.
"""

import re
from importlib.resources import files
from typing import NamedTuple, TypeAlias

Paragraphs: TypeAlias = list[str]
VALUE = re.compile(r"\{\{(\w+)\}\}")
INLINE = re.compile(r"\$[^$]*\$[.,;]?|\*\*(?P<b>.+?)\*\*|\*(?P<em>.+?)\*|`(?P<code>.+?)`", re.DOTALL)


class Directive(NamedTuple):
    kind: str
    arguments: list[str]
    lead: Paragraphs
    keyed: list[tuple[str, Paragraphs]]


class Source(NamedTuple):
    title: str
    question: str
    blocks: list[Paragraphs | Directive]


def sources() -> list[Source]:
    folder = files(__package__) / "chapters"
    return [_source(file.read_text(encoding="utf-8")) for file in sorted(folder.iterdir(), key=lambda file: file.name)]


def _source(text: str) -> Source:
    title, question, body = text.split("\n\n", 2)
    pieces = re.split(r"^::: (.*?)^:::$", body, flags=re.DOTALL | re.MULTILINE)
    blocks = [_directive(piece) if k % 2 else _paragraphs(piece) for k, piece in enumerate(pieces) if piece.strip()]
    return Source(title.removeprefix("# "), question.removeprefix("> "), blocks)


def _directive(text: str) -> Directive:
    head, _, body = text.partition("\n")
    kind, *arguments = head.split()
    lead, *rest = re.split(r"^@ (.*)$", body, flags=re.MULTILINE)
    return Directive(
        kind, arguments, _paragraphs(lead), list(zip(rest[::2], map(_paragraphs, rest[1::2]), strict=True))
    )


def _paragraphs(text: str) -> Paragraphs:
    return [paragraph.strip() for paragraph in text.split("\n\n") if paragraph.strip()]


def items_of(paragraph: str) -> list[str]:
    """The items of a list; none, if the paragraph is not one."""
    return re.split(r"^- ", paragraph, flags=re.MULTILINE)[1:] if paragraph.startswith("- ") else []


def is_formula(paragraph: str) -> bool:
    return bool(re.fullmatch(r"\$[^$]*\$[.,]?", paragraph))
