"""CSV as spreadsheets save it: any common separator, titles above the header, decimal commas."""

import csv
import difflib
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from reference.errors import InputError, at, quoted
from reference.rationals import Q, rational

from .reading import Row, looks_numeric

SEPARATORS = ",;\t|"
HEADER_WITHIN = 12  # rows
Columns = Mapping[str, Sequence[str]]  # role → the headings that name it

_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ".,"}
# Digits in threes that cannot be a decimal: set off by spaces, or followed by the other mark.
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([ \xa0\u202f']|\.(?=.*,)|,(?=.*\.))\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = {mark: re.compile(rf"[+-]?\d*\{mark}\d+(?:[eE][+-]?\d+)?") for mark in ".,"}


@dataclass
class Sheet:
    rows: list[Row]
    separator: str

    @staticmethod
    def of(text: str) -> "Sheet":
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
            return Sheet(list(_rows(text[declared.end() - 1 :], declared[1])), declared[1])
        # The true separator is on the most lines; in a tie it is the one that a number cannot hold.
        lines = re.sub(r'"[^"]*"', "", text[:100_000]).split("\n")
        separator = max(reversed(SEPARATORS), key=lambda mark: sum(mark in line for line in lines))
        return Sheet(list(_rows(text, separator if separator in text else " ")), separator)

    def header(self, columns: Columns, required: Sequence[str]) -> tuple[int, dict[str, int]] | None:
        """The position of the first row that names the required columns, and where it puts each role."""
        for position, row in enumerate(self.rows[:HEADER_WITHIN]):
            headings = list(map(_heading, row.cells))
            found = {role: [k for k, h in enumerate(headings) if h in names] for role, names in columns.items()}
            if all(found[role] for role in required):
                for role, places in found.items():
                    best = sorted(places, key=lambda k: columns[role].index(headings[k]))
                    if len(best) > 1 and headings[best[0]] == headings[best[1]]:
                        raise InputError(f"line {row.line}: the column {quoted(row.cells[best[0]])} appears twice")
                    found[role] = best[:1]
                return position, {role: places[0] for role, places in found.items() if places}
        return None

    def misspelling(self, columns: Columns, rows: Iterable[Row]) -> str:
        """A hint, if some heading is nearly one that we know."""
        known = [name for names in columns.values() for name in names]
        for row in rows:
            for cell in row.cells[:20]:
                if _heading(cell) not in known and (near := difflib.get_close_matches(_heading(cell), known, 1, 0.8)):
                    return f"line {row.line}: unknown column {quoted(cell)}; did you mean {near[0]!r}?"
        return ""

    def records(self, columns: Columns, required: Sequence[str]) -> tuple[list[Row], list[str], list[str]]:
        """(rows cut down to the roles present, those roles, remarks). With no header, columns count in order."""
        if not self.rows:
            raise InputError("the table is empty")
        if found := self.header(columns, required):
            position, places = found
            header, body = self.rows[position], self.rows[position + 1 :]
            body = [row for row in body if row.cells != header.cells]
            remarks = [f"{position} line(s) above the header skipped"] * bool(position)
            remarks += self._ignored(header, body, places, columns)
        else:
            if hint := self.misspelling(columns, self.rows[:1]):
                raise InputError(hint)
            header, body, remarks = max(self.rows, key=lambda row: len(row.cells)), self.rows, ["no header"]
            if len(body) > 1 and _is_header_of(body[0], body[1]):
                body, remarks = body[1:], ["columns taken in order, whatever their headings"]
            places = dict(zip(columns, range(max(len(header.cells), len(required))), strict=False))
        for row in body:
            if len(row.cells) > (len(header.cells) if found else len(columns)):
                raise InputError(f"line {row.line}: too many cells; is there a comma inside a number or a name?")
            for role, k in places.items():
                if k >= len(row.cells) or not row.cells[k]:
                    raise InputError(
                        f"line {row.line}: the {role} is missing" + "; is a quote left open?" * ("\n" in row.cells[-1])
                    )
        if not body:
            raise InputError(f"line {header.line}: the table has a header and no rows")
        return [Row(row.line, [row.cells[k] for k in places.values()]) for row in body], list(places), remarks

    def _ignored(self, header: Row, body: Sequence[Row], places: Mapping[str, int], columns: Columns) -> list[str]:
        extra = [k for k, cell in enumerate(header.cells) if cell and k not in places.values()]
        absent = {role: names for role, names in columns.items() if role not in places}
        if hint := self.misspelling(absent, [Row(header.line, [header.cells[k] for k in extra])]):
            raise InputError(hint)
        for k in extra if absent else ():
            if body and all(k < len(row.cells) and looks_numeric(row.cells[k]) for row in body):
                role = next(iter(absent))
                raise InputError(
                    f"line {header.line}: is the column {quoted(header.cells[k])} the {role}? "
                    f"If so, call it {role!r}; if not, remove it"
                )
        return [f"column {quoted(header.cells[k])} ignored" for k in extra]

    def numbers(self, rows: Sequence[Row], first: int) -> list[list[Q]]:
        """The cells from column `first` on. The whole table must agree on its decimal mark."""
        cells = [[cell.replace("−", "-") for cell in row.cells[first:]] for row in rows]
        certain = {
            mark
            for mark in ".,"
            if any(
                _DECIMAL[mark].fullmatch(cell) and not _GROUPED[mark].fullmatch(cell) for row in cells for cell in row
            )
        }
        if self.separator != ";" and "," not in certain:
            certain.add(".")

        def read(cell: str) -> Q:
            if grouped := _THOUSANDS.fullmatch(cell):
                cell = cell.replace(grouped[1], "")
                return rational(cell.replace(",", "."))
            for mark in ".,":
                if _GROUPED[mark].fullmatch(cell) and certain != {mark}:
                    raise InputError(
                        f"{quoted(cell)} may mean {cell.replace(mark, '')} or a decimal; "
                        f"write {cell.replace(mark, '')} or {cell}0"
                    )
            return rational(cell.replace(",", ".") if _DECIMAL[","].fullmatch(cell) else cell)

        table = []
        for row, texts in zip(rows, cells, strict=True):
            with at(f"line {row.line}"):
                table.append(list(map(read, texts)))
        return table


def _is_header_of(first: Row, second: Row) -> bool:
    """A word stands above a number."""
    return not looks_numeric(first.cells[-1]) and looks_numeric(second.cells[-1])


def _heading(cell: str) -> str:
    return re.sub(r"[\s_-]|\(.*\)", "", cell[:100].casefold()).lstrip("#")


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    end = 0
    try:
        for cells in reader:
            line, end = end + 1, reader.line_num  # a quoted cell may run over several lines
            cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (
                cells[0].startswith("#") and (len(cells) == 1 or separator == " " or cells[0].startswith("# "))
            ):
                yield Row(line, cells)
    except (csv.Error, TypeError, ValueError) as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
