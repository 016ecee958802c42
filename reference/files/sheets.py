"""CSV as spreadsheets, pandas and R save it: any common separator, an index column, decimal commas."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from reference.errors import InputError, LimitError, at, quoted
from reference.rationals import Q, rational
from reference.sets import MAX_ELEMENTS

from .reading import Row, counts_up, is_digits, looks_numeric

SEPARATORS = ",;\t|"
HEADER_WITHIN = 12  # rows

_INDEX = re.compile(r"|Unnamed: 0(\.\d)?|index|\.\.\.1|row\.?names")  # what pandas and R call their index
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ".,"}
# Digits in threes that cannot be a decimal: set off by spaces, or followed by the other mark.
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([ \xa0\u202f']|\.(?=.*,)|,(?=.*\.))\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = {mark: re.compile(rf"[+-]?\d*\{mark}\d+(?:[eE][+-]?\d+)?") for mark in ".,"}
_LOCAL = re.compile(r"[, \xa0\u202f'−]")


@dataclass
class Sheet:
    rows: list[Row]
    separator: str
    quoted_header: bool = False
    doubts: list[str] = field(default_factory=list)

    @staticmethod
    def of(text: str) -> "Sheet":
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
            text, separator = text[declared.end() - 1 :], declared[1]
        else:
            # The true separator is on the most lines; in a tie it is the one that a number cannot hold.
            lines = re.sub(r'"[^"]*"', "", re.sub(r"(?m)(^[#%]| #) .*", "", text[:100_000])).split("\n")
            uses = {mark: sum(mark in line for line in lines) for mark in reversed(SEPARATORS)}
            separator = max(uses, key=uses.__getitem__) if any(uses.values()) else " "
        if not (rows := list(_rows(text, separator))):
            raise InputError("the table is empty")
        header, line = rows[0].cells, text.split("\n", rows[0].line)[rows[0].line - 1]
        sheet = Sheet(rows, separator, quoted_header=line.startswith('"'))
        if _one_heading_short(rows) and (len(header) > 1 or sheet.quoted_header) and not line.endswith(separator):
            if line.startswith(('"', " ")) or sorted(header) == sorted(sheet.side):
                header.insert(0, "")
            elif separator != ",":  # where a decimal comma in each row would look the same
                header.insert(0, "")
                sheet.doubts.append(
                    f"line {rows[0].line} is one heading short, so the first column is read as the names of the rows"
                )
        return sheet

    @property
    def side(self) -> list[str]:
        """The first column, below the first row."""
        return [row.cells[0] for row in self.rows[1:]]

    @property
    def is_table(self) -> bool:
        """Is it more than lines of words: has it commas or the like, or an index column?"""
        marked = self.separator not in " \t" and 2 * sum(len(row.cells) > 1 for row in self.rows) >= len(self.rows)
        return marked or not self.rows[0].cells[0] or self.numbers_its_columns

    @property
    def numbers_its_columns(self) -> bool:
        """The first row is 0, 1, 2, …, and what stands below is written otherwise: as words, as floats, or unquoted."""
        header, *body = self.rows
        if not body or len(header.cells) < 2 or not counts_up(header.cells[index_width(header) :], [0]):
            return False
        columns = zip(*(row.cells for row in body), strict=False)
        return bool(index_width(header)) or self.quoted_header or any(not any(map(is_digits, c)) for c in columns)

    def numbers(self, rows: Sequence[Row], first: int) -> list[list[Q]]:
        """The cells from column `first` on. The whole table must agree on its decimal mark."""
        cells = [row.cells[first:] for row in rows]
        plain = self.separator != ";" and not any(_LOCAL.search("".join(row)) for row in cells)
        certain = set() if plain else self._decimal_marks(cells)
        table = []
        for row, texts in zip(rows, cells, strict=True):
            with at(f"line {row.line}"):
                table.append(list(map(rational, texts if plain else (_with_point(cell, certain) for cell in texts))))
        return table

    def _decimal_marks(self, cells: Sequence[Sequence[str]]) -> set[str]:
        def shows(mark: str, cell: str) -> bool:
            return mark in cell and bool(_DECIMAL[mark].fullmatch(cell)) and not _GROUPED[mark].fullmatch(cell)

        certain = {mark for mark in ".," if any(shows(mark, cell.lstrip("−")) for row in cells for cell in row)}
        return certain | {"."} if self.separator != ";" and "," not in certain else certain


def index_width(header: Row) -> int:
    """How many columns at the left are an index. A table gains one each time that it is read and saved again."""
    first, *others = header.cells
    if others[:1] == [""] and not first:  # two levels of an index, which are the ends of an edge
        return 0
    return 1 + len([*takewhile(lambda cell: cell.startswith("Unnamed: 0"), others)]) if _INDEX.fullmatch(first) else 0


def _with_point(cell: str, certain: set[str]) -> str:
    cell = cell.replace("−", "-")
    if grouped := _THOUSANDS.fullmatch(cell):
        return cell.replace(grouped[1], "").replace(",", ".")
    for mark in ".,":
        if certain != {mark} and _GROUPED[mark].fullmatch(cell):
            digits = cell.replace(mark, "")
            raise InputError(f"{quoted(cell)} may mean {digits} or a decimal; write {digits} or {cell}0")
    return cell.replace(",", ".") if _DECIMAL[","].fullmatch(cell) else cell


def _one_heading_short(rows: Sequence[Row]) -> bool:
    """R's write.table heads no column of row names, and between spaces an empty heading cannot be seen."""
    header, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    if (
        {len(row.cells) - 1 for row in rows[1:]} != {len(header)}
        or len(set(side)) < len(side)
        or "" in (header[0], *side)
    ):
        return False
    if any(map(looks_numeric, header)):  # a line of counts, as a rule
        numbered = counts_up(header, [0]) and (len(header) > 2 or counts_up(side))
        return len(header) > 1 and (numbered or (len(header) > 2 and header == side))
    return all(map(is_digits, side)) or all(map(looks_numeric, rows[1].cells[1:]))


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    end = 0
    try:
        for cells in reader:
            line, end = end + 1, reader.line_num  # a quoted cell may run over several lines
            if len(cells) > 2 * MAX_ELEMENTS:
                raise LimitError(f"line {line}: {len(cells):,} cells are past the limit of {2 * MAX_ELEMENTS:,}")
            cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (
                cells[0].startswith(("#", "%")) and (len(cells) == 1 or separator == " " or cells[0][1:2] == " ")
            ):
                yield Row(line, cells)
    except LimitError:
        raise
    except (csv.Error, TypeError, ValueError) as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
