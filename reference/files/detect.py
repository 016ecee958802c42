"""Which format is this? Where two readings are both plausible, say so and do not guess."""

import re
from collections.abc import Callable, Sequence

from reference.errors import InputError, quoted

from .csv_tables import (
    EDGES,
    ITEMS,
    is_symmetric,
    names_first,
    read_edges,
    read_items,
    read_similarities,
    similarity_header,
)
from .graphs import read_dimacs, read_edgelist, read_rudy
from .or_library import is_flags, read_facility, read_knapsack, read_setcover
from .reading import Reading, Row, is_number, looks_numeric, require_rows, split_rows
from .sheets import Sheet

READERS: dict[str, Callable[[str, bool | None], Reading]] = {
    "rudy": read_rudy,
    "dimacs": read_dimacs,
    "edgelist": read_edgelist,
    "setcover": read_setcover,
    "facility": read_facility,
    "knapsack": read_knapsack,
    "csv-edges": read_edges,
    "csv-items": read_items,
    "csv-similarity": read_similarities,
}
FORMATS = ("json", *READERS)
_SUFFIXES = {".json": "json", ".edgelist": "edgelist", ".edges": "edgelist", ".rudy": "rudy", ".mc": "rudy"}


def detect(text: str, suffix: str) -> str:
    if text.lstrip()[0] in "{[" and suffix.lower() not in (".csv", ".tsv"):
        return "json"
    if suffix.lower() in _SUFFIXES:
        return _SUFFIXES[suffix.lower()]
    if text.startswith("%%MatrixMarket"):
        raise InputError("this is a Matrix Market file; in Python, pass scipy.io.mmread's result to from_matrix")
    rows = require_rows(split_rows(text))
    if any(len(r.cells) == 4 and r.cells[0].lower() == "p" and r.cells[2].isdecimal() for r in rows):
        return "dimacs"
    candidates = _table_formats(text, rows) or _list_formats(text, rows)
    if len(candidates) > 1:
        raise InputError(f"the format is ambiguous: it could be {' or '.join(candidates)}; choose one with --format")
    return candidates[0]


def _table_formats(text: str, rows: Sequence[Row]) -> list[str]:
    sheet = Sheet.of(text)
    if sheet.header(EDGES, ["source", "target"]) and not _edges_between_letters(sheet):
        return ["csv-edges"]
    if sheet.header(ITEMS, ["name", "value"]):
        return ["csv-items"]
    separated = sum(any(re.search("[,;|]", cell) for cell in row.cells) for row in rows)
    spaced_numbers = all(len(row.cells) > 1 and not re.search("[,;|]", row.cells[0]) for row in rows)
    tabbed = sheet.separator == "\t" and "\t" in text
    named_square = len(sheet.rows) > 3 and is_symmetric(sheet.rows[1:]) and not is_number(sheet.rows[0].cells[0])
    if (separated or tabbed) and (similarity_header(names_first(sheet)[0]) is not None or named_square):
        return ["csv-similarity"]
    if 2 * separated < len(rows) or spaced_numbers:
        return []
    if hint := sheet.misspelling({**EDGES, **ITEMS}, sheet.rows[:3]):
        raise InputError(hint)
    return ["csv-edges (source, target, weight)", "csv-items (name, value, weight)", "csv-similarity"]


def _edges_between_letters(sheet: Sheet) -> bool:
    """In an edge list, "u v" may be an edge and no header."""
    names = {cell for row in sheet.rows for cell in row.cells[:2]}
    return sum("u" in row.cells or "v" in row.cells for row in sheet.rows) > 1 and {"u", "v"} <= names


def _list_formats(text: str, rows: Sequence[Row]) -> list[str]:
    header, *body = rows
    below = body[2:] if len(body) > 4 else body  # a title may run to three lines
    if len(body) > 1 and not all(map(is_number, header.cells[:2])) and all(is_number(row.cells[0]) for row in below):
        raise InputError(
            f"line {header.line}: {quoted(' '.join(header.cells))} looks like a title; start it with '#', "
            "or pass --format edgelist if it is an edge"
        )
    if _like_items(rows):
        return ["csv-items", "edgelist"]
    if len(header.cells) != 2 or not header.cells[0].isdecimal() or not is_number(header.cells[1]) or not body:
        return ["edgelist"]
    count, widths = int(header.cells[0][:18]), [len(row.cells) for row in body]
    streams = [name for name in ("setcover", "facility") if _reads_as(name, text)]
    if count != 2 and is_flags(body[-1], count) and set(widths[:-1]) == {2}:
        return ["knapsack"]
    if not set(widths) <= {2, 3}:
        return streams or [_nearest(widths)]
    if set(widths[:-1] or widths) == {3}:  # the last line may be cut short
        return ["rudy", *streams]
    return [*streams, *(_two_columns(rows, count) if set(widths) == {2} else [*_as_rudy(rows, count), "edgelist"])]


def _like_items(rows: Sequence[Row]) -> bool:
    """A different word on each line, and two numbers after it."""
    words = {
        row.cells[0] for row in rows if len(row.cells) == 3 and list(map(is_number, row.cells)) == [False, True, True]
    }
    return len(words) == len(rows) > 1


def _nearest(widths: Sequence[int]) -> str:
    """A damaged file: the reader whose message will help most."""
    if 2 * widths.count(3) > len(widths):
        return "rudy"
    if widths[0] != 2:
        return "setcover"
    return "knapsack" if widths.count(2) >= len(widths) - 2 else "facility"


def _as_rudy(rows: Sequence[Row], count: int) -> list[str]:
    """Could the first line be `n m`, right or wrong, and not an edge?"""
    header, *body = rows
    nodes = {cell for row in body for cell in row.cells[:2]}
    if not all(cell.isdecimal() for cell in nodes):
        return []
    counts_edges = header.cells[1] == str(len(body)) and count >= len(nodes)
    bounds_nodes = count >= max(int(cell[:18]) for cell in nodes) and header.cells[1] not in nodes
    return ["rudy"] * (counts_edges or bounds_nodes)


def _two_columns(rows: Sequence[Row], count: int) -> list[str]:
    """A knapsack list is also a list of edges. Node numbers run nearly without gaps, and weights do not."""
    (header, *body), cells = rows, {cell for row in rows for cell in row.cells}
    numeric = [cell for cell in cells if looks_numeric(cell)]
    if len(numeric) < len(cells) - 1:
        return ["edgelist"]
    if not all(cell.isdecimal() for cell in numeric):
        return ["knapsack"]
    largest = max(numeric, key=lambda cell: int(cell[:18]))
    like_nodes, items, rudy = int(largest[:18]) <= 2 * len(cells), len(body), _as_rudy(rows, count)
    if count == items:
        return ["knapsack", *rudy * like_nodes, *["edgelist"] * like_nodes]
    like_capacity = header.cells[1] == largest and all(largest not in row.cells for row in body)
    counted_wrongly = items <= 2 * count <= 20 * items + 20 and ((count > 1 and like_capacity) or not like_nodes)
    if counted_wrongly or (not like_nodes and header.cells[1] == str(items)):
        return [f"knapsack (but line {header.line} announces {count} items and {items} follow)", *rudy, "edgelist"]
    return [*rudy, "edgelist"]


def _reads_as(name: str, text: str) -> bool:
    try:
        READERS[name](text, None)
    except InputError:
        return False
    return True
