"""The exact entries of a matrix of NumPy, SciPy, pandas or Sage, none of which is imported here."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from reference.errors import InputError, at, quoted
from reference.rationals import ONE, ZERO, Q, rational, short
from reference.sets import Label

Entries = dict[int, dict[int, Q]]  # row → column → a positive number


def shape_of(matrix: Any) -> tuple[int, int]:
    if hasattr(matrix, "nrows"):
        return int(matrix.nrows()), int(matrix.ncols())
    shape = getattr(matrix, "shape", None)
    if shape is None and isinstance(matrix, Collection) and all(hasattr(row, "__len__") for row in matrix):
        shape = (len(matrix), *({len(row) for row in matrix} or {0}))
    if shape is None or len(shape) != 2:
        raise InputError("expected a matrix, with rows of equal length")
    return shape[0], shape[1]


def entries_of(matrix: Any, rows: Sequence[Label], columns: Sequence[Label]) -> Entries:
    """`rows` and `columns` name the place of a bad entry."""

    def place(i: int, j: int) -> at:
        return at(f"row {quoted(rows[i])}, column {quoted(columns[j])}")

    totals: Entries = {}
    for i, j, entry in _stored(matrix):
        truth = type(entry).__name__ in ("bool", "bool_")
        try:
            value = (ONE if entry else ZERO) if truth else rational(entry)
        except InputError:
            with place(i, j):
                raise
        if value:
            row = totals.setdefault(i, {})
            row[j] = row[j] + value if j in row and not truth else value  # a sparse matrix may store it in pieces
    for i, row in totals.items():
        if min(row.values()) < 0:
            with place(i, j := min(j for j in row if row[j] < 0)):
                raise InputError(f"the entry {short(row[j])} is negative")
    return {i: {j: value for j, value in totals[i].items() if value} for i in sorted(totals)}


def _stored(matrix: Any) -> Iterator[tuple[int, int, Any]]:
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo()
        return zip(stored.row.tolist(), stored.col.tolist(), _scalars(stored.data), strict=True)
    if hasattr(matrix, "iloc"):  # column by column, since one array would turn large integers into floats
        columns = (_scalars(column.to_numpy()) for _, column in matrix.items())
        return ((i, j, entry) for j, column in enumerate(columns) for i, entry in enumerate(column))
    # Sage's array would be of floats, and a masked array's would show what is masked.
    as_it_is = hasattr(matrix, "nrows") or hasattr(matrix, "mask") or not hasattr(matrix, "__array__")
    rows = matrix if as_it_is else matrix.__array__()
    return ((i, j, entry) for i, row in enumerate(rows) for j, entry in enumerate(_scalars(row)))


def _scalars(row: Any) -> Iterable[Any]:
    """Python's numbers are quicker to read, but a float32 would gain digits on the way."""
    return row.tolist() if str(getattr(row, "dtype", "")) in ("float64", "int64") else row  # type: ignore[no-any-return]
