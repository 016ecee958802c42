"""What every reader of a foreign format starts from and ends with."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from unicodedata import normalize

from reference.errors import InputError, LimitError, at, notify, quoted
from reference.model.objectives import Cut
from reference.model.objectives.pairs import negative_pair
from reference.rationals import Q, rational, short
from reference.sets import MAX_ELEMENTS, Label

from .json_text import MAX_VALUES

MAX_LINES = 500_000
COMMENT_MARKS = ("#", "%", "//")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def number(self, column: int) -> Q:
        with at(f"line {self.line}"):
            return rational(self.cells[column])


@dataclass
class Reading:
    elements: Sequence[Label]
    objective: Any
    said: list[str]  # what was read, for the user
    constraint: Any = None
    costs: dict[Label, Any] | None = None  # what --budget applies to


def require_size(text: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the file is past the limit of {MAX_LINES:,} lines")
    if sum(map(text.count, ",;\t|")) > MAX_VALUES or len(text.split(maxsplit=MAX_VALUES)) > MAX_VALUES:
        raise LimitError(f"the file holds more values than the limit of {MAX_VALUES:,}")


def split_rows(text: str) -> list[Row]:
    """The words of each line that is neither blank nor a comment. A " #" starts a comment too."""
    lines = enumerate(text.replace("\t", " ").split("\n"), 1)
    rows = (Row(number, line.partition(" # ")[0].split()) for number, line in lines)
    return [row for row in rows if row.cells and not row.cells[0].startswith(COMMENT_MARKS)]


def require_rows(rows: list[Row]) -> list[Row]:
    if not rows:
        raise InputError("the file holds nothing but comments")
    return rows


def is_number(cell: str) -> bool:
    try:
        rational(cell)
    except LimitError:
        return True
    except InputError:
        return False
    return True


def looks_numeric(cell: str) -> bool:
    """A number, with either decimal mark."""
    return is_number(cell.replace(",", "."))


def numbered(count: int) -> list[str]:
    """The labels "1" to "count"."""
    if count > MAX_ELEMENTS:
        raise LimitError(f"{count:,} elements are past the limit of {MAX_ELEMENTS:,}")
    return [str(k) for k in range(1, count + 1)]


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


class Edge(NamedTuple):
    line: int
    u: str
    v: str
    weight: Q


def graph(
    edges: Iterable[Edge], directed: bool, nodes: Sequence[str] | None = None, add_repeats: bool = False
) -> Reading:
    """The cut of a graph. A repeated edge counts once, unless the format says that repeats add up."""
    first: dict[tuple[str, str], Edge] = {}
    kept, repeats = [], 0
    for edge in edges:
        line, u, v, weight = edge
        earlier = first.setdefault((u, v) if directed or u <= v else (v, u), edge)
        with at(f"line {line}"):
            if weight < 0:
                raise negative_pair("edge", u, v, weight)
            if earlier.weight != weight and not add_repeats:
                raise InputError(
                    f"the edge ({quoted(u)}, {quoted(v)}) weighs {short(weight)} here and {short(earlier.weight)} on "
                    f"line {earlier.line}; merge the two" + ("" if directed else ", or pass --directed")
                )
        repeats += earlier is not edge
        if earlier is edge or add_repeats:
            kept.append((u, v, weight))
    nodes = list(dict.fromkeys(node for edge in kept for node in edge[:2])) if nodes is None else nodes
    said = [
        f"the cut of {'a directed' if directed else 'an undirected'} graph",
        counted(len(nodes), "node"),
        counted(len(first), "edge"),
    ]
    if repeats:
        said.append(counted(repeats, "repeated edge") + (" added to the first" if add_repeats else " dropped"))
    if loops := sum(u == v for u, v in first):
        said.append(f"{counted(loops, 'loop')} that no cut crosses")
    spellings: dict[str, str] = {}
    for node in nodes:
        if (other := spellings.setdefault(normalize("NFKC", node).casefold().rstrip("."), node)) != node:
            notify(f"{other!a} and {node!a} are read as two nodes; if they are one, spell them alike")
            break
    return Reading(nodes, Cut(kept, directed), said)
