"""A file as the readers see it, with what the user has said about it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from reference.errors import InputError, listed, option, quoted, unknown

from .reading import Reading, Row, is_digits, split_rows
from .sheets import Sheet

ROLES = "source", "target", "weight", "name", "value", "cost", "group", "capacity"
Columns = str | Iterable[str | int] | Mapping[str, str | int]


@dataclass(frozen=True)
class Choice:
    """Columns that the user chose, each by its heading or by its position from 1: in order, or by role."""

    in_order: Sequence[str] = ()
    by_role: Mapping[str, str] = field(default_factory=dict)

    @staticmethod
    def of(columns: Columns | None) -> "Choice":
        if columns is None:
            return Choice()
        if isinstance(columns, Mapping):
            columns = [f"{role}={column}" for role, column in columns.items()]
        parts = [str(part).strip() for part in (columns.split(",") if isinstance(columns, str) else listed(columns))]
        by_role = {role.strip(): column.strip() for role, sign, column in (p.partition("=") for p in parts) if sign}
        for role in by_role:
            if role not in ROLES:
                raise unknown("role of a column", role, ROLES)
        if len(by_role) not in (0, len(parts)) or not all([*parts, *by_role.values()]):
            raise InputError(f"write {option('columns', 'from,to')} or {option('columns', 'source=from,target=to')}")
        return Choice(by_role=by_role) if by_role else Choice([c for part in parts for c in _spelled_out(part)])

    def __bool__(self) -> bool:
        return bool(self.in_order or self.by_role)

    def among(self, roles: Iterable[str]) -> dict[str, str]:
        """Role → column, for a table with these roles."""
        roles = list(roles)
        if self.in_order and not 2 <= len(self.in_order) <= len(roles):
            raise InputError(f"{option('columns')} lists the {', '.join(roles[:2])} and perhaps the {roles[-1]}")
        chosen = dict(zip(roles, self.in_order, strict=False))
        return chosen or {role: self.by_role[role] for role in roles if role in self.by_role}


def _spelled_out(part: str) -> list[str]:
    span = re.fullmatch(r"([0-9]{1,5})-([0-9]{1,5})", part)
    return [str(k) for k in range(int(span[1]), int(span[2]) + 1)] or [part] if span else [part]


def position_of(column: str, width: int) -> int | None:
    """The index of a column that was chosen by its position. A number past the last is a heading, such as 2026."""
    return int(column) - 1 if is_digits(column) and 1 <= int(column) <= width else None


def no_such_column(column: str, headings: Iterable[str], width: int) -> InputError:
    if is_digits(column):
        return InputError(f"there is no column {quoted(column)}; they count from 1 to {width}")
    return unknown("column", column, filter(None, headings))


@dataclass(frozen=True, eq=False)
class Source:
    text: str
    data: bytes = b""  # of a binary file, which has no text
    guessed: bool = True  # the format was not named
    directed: bool | None = None
    header: bool | None = None
    columns: Choice = field(default_factory=Choice)
    objective: str | None = None

    @cached_property
    def rows(self) -> list[Row]:
        """The words of each line."""
        if not (rows := split_rows(self.text)):
            raise InputError("the file holds nothing but comments")
        return rows

    @cached_property
    def widths(self) -> list[int]:
        """The number of words on each line after the first."""
        return [len(row.cells) for row in self.rows[1:]]

    @cached_property
    def sizes(self) -> tuple[int, int] | None:
        """The first line, if it is two counts and more lines follow."""
        cells = self.rows[0].cells
        counts = len(cells) == 2 and all(map(is_digits, cells)) and cells[0] != "0"
        return (int(cells[0]), int(cells[1])) if counts and self.widths else None

    @cached_property
    def sheet(self) -> Sheet:
        """The cells of each line, as a spreadsheet would see them."""
        return Sheet.of(self.text)

    def objection(self, read: Callable[["Source"], Reading]) -> InputError | None:
        """Why a reader refuses this file, if it does."""
        try:
            read(self)
        except InputError as error:
            return error
        return None
