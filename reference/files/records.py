"""Which column of a table plays which role: as the user chose, as its headings say, or else in order."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from reference.errors import InputError, option, quoted

from .reading import Row, counts_up, looks_numeric
from .sheets import HEADER_WITHIN, Sheet, index_width
from .source import Source, no_such_column, position_of

Places = dict[str, int]  # role → column
_BY_NUMBER = -1  # the place of names that no column holds


class Records(NamedTuple):
    rows: list[Row]  # cut down to the roles that are present
    roles: list[str]
    said: list[str]
    doubts: list[str]
    unexplained: bool  # neither a heading nor the user says what the columns are


class _Casting(NamedTuple):
    places: Places
    in_order: Places  # those that nothing but their order gave a role
    spare: list[int]

    def said(self, header: Row) -> list[str]:
        taken = [f"column {quoted(header.cells[k])} as the {role}" for role, k in self.in_order.items()]
        return taken + [f"column {quoted(header.cells[k])} ignored" for k in self.spare if header.cells[k]]


class Roles:
    """The headings that name each role of a table. The first two roles are required."""

    def __init__(self, **headings: Sequence[str]) -> None:
        self.headings, self.required = headings, list(headings)[:2]

    def header_in(self, source: Source) -> int | None:
        """The position of the first row that names the required columns."""
        named, rows = self._chosen(source)[0], source.sheet.rows[: HEADER_WITHIN * (source.header is not False)]
        return next((k for k, row in enumerate(rows) if {*self.required} <= {*self._headed(row, named)}), None)

    def records(self, source: Source) -> Records:
        above, header, body = self._divided(source)
        width = len(header.cells) if header else max(len(row.cells) for row in body)
        index = index_width(header) if header else self._has_bare_index(body, width)
        casting = self._casting(source, header, body, range(index, width))
        self._require_cells(body, casting.places, width)
        said = [f"{above} line(s) above the header skipped"] * bool(above) if header else ["no header"]
        said += casting.said(header) if header else []
        doubts = [] if source.columns else source.sheet.doubts + self._doubts(source, header, body, index, casting)
        numbered = (Row(row.line, [*row.cells, str(number)]) for number, row in enumerate(body, 1))
        cut = [Row(row.line, [row.cells[k] for k in casting.places.values()]) for row in numbered]
        return Records(cut, list(casting.places), said, doubts, not (header or index or source.columns))

    def _casting(self, source: Source, header: Row | None, body: Sequence[Row], columns: range) -> _Casting:
        """Roles that are still open go to the spare ones of `columns`, in order."""
        places, complete = self._known_places(source, header, columns.stop), self.header_in(source) is not None
        spare = [k for k in columns if k not in places.values()]
        if header and not source.columns:
            self._require_no_oversight(header, body, places, spare, complete)
        if (
            "value" in self.headings
            and header
            and columns.start
            and all(map(looks_numeric, body[0].cells[columns.start :]))
        ):
            places = {"name": columns.start - 1} | places  # only the index can hold names
        wanted = self.required if complete or source.columns else self.headings
        in_order = dict(zip([role for role in wanted if role not in places], spare, strict=False))
        places = {role: k for role in self.headings if (k := (places | in_order).get(role)) is not None}
        if (spare := spare[len(in_order) :]) and not complete and not source.columns:
            example = option("columns", ",".join(f"{role}={k + 1}" for role, k in places.items()))
            raise InputError(f"line {body[0].line}: too many cells; choose among them, as in {example}")
        return _Casting(places, in_order, spare)

    def _doubts(
        self, source: Source, header: Row | None, body: Sequence[Row], index: int, casting: _Casting
    ) -> list[str]:
        otherwise = f"{option('columns')} can choose otherwise"
        if header and casting.in_order.keys() - self.required:
            return [f"reading {', '.join(casting.said(header))}; {otherwise}"]
        if header and casting.spare and casting.places.get("name") == index - 1 and counts_up(r.cells[0] for r in body):
            remedy = option("columns", f"name={casting.spare[0] + 1}")
            return [f"the index is read as the names; for {quoted(header.cells[casting.spare[0]])}, pass {remedy}"]
        if not header and index:
            return [f"column 1 counts the rows, and is left out; {otherwise}"]
        if not header and source.header is None and "weight" in self.headings and counts_up(body[0].cells, [0]):
            return [f"line {body[0].line} is read as data; if it is a header, pass {option('header', True)}"]
        return []

    def _divided(self, source: Source) -> tuple[int, Row | None, list[Row]]:
        """The number of rows above the header, the header if there is one, and the rows of data."""
        rows, position = source.sheet.rows, self.header_in(source)
        if position is None:
            guess = bool(self._chosen(source)[0]) or self._opens_with_header(source.sheet)
            if not (guess if source.header is None else source.header):
                return 0, None, rows
        header, *body = rows[position or 0 :]
        if position is not None:  # a header may recur where files were joined
            body = [row for row in body if row.cells != header.cells]
        if not body:
            raise InputError(f"line {header.line}: the table has a header and no rows")
        return position or 0, header, body

    def _known_places(self, source: Source, header: Row | None, width: int) -> Places:
        """The roles that the user or a heading gives. A list of columns leaves no room for others."""
        named, placed = self._chosen(source)
        places = self._headed(header, named) if header else {}
        for role, column in named.items():
            if role not in places:
                raise no_such_column(column, header.cells if header else [], width)
        headed = {} if source.columns.in_order else {role: k for role, k in places.items() if k not in placed.values()}
        places = headed | {role: places[role] for role in named} | placed
        if len(set(places.values())) < len(places):
            raise InputError(f"{option('columns')} names one column twice")
        return places

    def _has_bare_index(self, body: Sequence[Row], width: int) -> bool:
        """With no header, the first column counts the rows, and the others would not fit the roles without it."""
        crowded = width > len(self.headings) or (width == 3 and not looks_numeric(body[0].cells[-1]))
        return crowded and len(body) > 1 and counts_up(row.cells[0] for row in body)

    def _chosen(self, source: Source) -> tuple[dict[str, str], Places]:
        """The user's choices: those by heading, and those by position."""
        chosen = source.columns.among(self.headings)
        width = max(len(row.cells) for row in source.sheet.rows[:HEADER_WITHIN])
        placed = {role: k for role, column in chosen.items() if (k := position_of(column, width)) is not None}
        return {role: column for role, column in chosen.items() if role not in placed}, placed

    def _headed(self, row: Row, named: Mapping[str, str]) -> Places:
        """The roles that a row would give as a header. With no column of names, an index holds them."""
        headings, places = list(map(_heading, row.cells)), {}
        for role, column in named.items():
            if column in row.cells or _heading(column) in headings:
                places[role] = row.cells.index(column) if column in row.cells else headings.index(_heading(column))
        for role, names in self.headings.items():
            free = [headings.index(name) for name in names if name in headings]
            if role not in named and (free := [k for k in free if k not in places.values()]):
                places[role] = free[0]
        unnamed = "name" in self.headings and "name" not in {*places, *named}
        if unnamed and places and (index := index_width(row)) and index - 1 not in places.values():
            places["name"] = index - 1
        elif unnamed and "value" in places and len(places) == len(row.cells) > 1:
            places["name"] = _BY_NUMBER
        return places

    def _opens_with_header(self, sheet: Sheet) -> bool:
        """It heads an index, numbers the columns, has words above a number, or has a heading that we know."""
        if len(rows := sheet.rows) < 2:
            return False
        first, second = ([looks_numeric(cell) for cell in row.cells] for row in rows[:2])
        known = {rows[0].cells[k] for k in self._headed(rows[0], {}).values()}
        return (
            not rows[0].cells[0]
            or sheet.numbers_its_columns
            or (second[-1] and not first[-1] and len(first) >= len(second))
            or (any(second[: len(first)]) and not any(first))
            or bool(known.difference(*(row.cells for row in rows[1:]), "uvw"))
        )

    def _require_no_oversight(
        self, header: Row, body: Sequence[Row], places: Places, spare: Sequence[int], complete: bool
    ) -> None:
        """A heading that is repeated or misspelled, or numbers that may be what is missing, need the user's word."""
        headings = list(map(_heading, header.cells))
        for k in places.values():
            if k != _BY_NUMBER and headings[k] and headings.count(headings[k]) > 1:
                raise InputError(f"line {header.line}: the column {quoted(header.cells[k])} appears twice")
        absent = {name: role for role, names in self.headings.items() if role not in places for name in names}
        for k in spare[:50] if absent else ():
            cell = header.cells[k]
            if near := difflib.get_close_matches(_heading(cell), absent, 1, 0.8):
                remedy = option("columns", f"{absent[near[0]]}={cell}")
                raise InputError(
                    f"line {header.line}: unknown column {quoted(cell)}; did you mean {near[0]!r}? Then pass {remedy}"
                )
            numeric = all(k < len(row.cells) and looks_numeric(row.cells[k]) for row in body)
            if complete and numeric and _heading(cell) not in ("", "id"):
                role = next(iter(absent.values()))
                without = ",".join(header.cells[places[role]] or str(places[role] + 1) for role in self.required)
                raise InputError(
                    f"line {header.line}: is the column {quoted(cell)} the {role}? "
                    f"If so, pass {option('columns', f'{role}={cell}')}; if not, {option('columns', without)}"
                )

    def _require_cells(self, body: Iterable[Row], places: Places, width: int) -> None:
        for row in body:
            if len(row.cells) > width:
                raise InputError(f"line {row.line}: too many cells; is there a comma inside a number or a name?")
            for role in (*self.required, *places):
                if places.get(role, width) >= len(row.cells) or not row.cells[places[role]]:
                    unclosed = "; is a quote left open?" * ("\n" in row.cells[-1])
                    raise InputError(f"line {row.line}: the {role} is missing{unclosed}")


def _heading(cell: str) -> str:
    return re.sub(r"[\s_-]|\(.*\)", "", cell[:100].casefold()).lstrip("#%")
