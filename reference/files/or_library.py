"""OR-Library set cover and facility location, and knapsack lists."""

from reference.errors import InputError, at, quoted
from reference.model.constraints import Knapsack
from reference.model.objectives import Coverage, FacilityLocation, Modular, Sum
from reference.rationals import ZERO, Q, non_negative, short, whole

from .reading import Reading, Row, counted, numbered, require_rows, split_rows


class _Tokens:
    """A stream of numbers in which line breaks mean nothing, except in messages."""

    def __init__(self, text: str) -> None:
        self._rest = ((row.line, cell) for row in require_rows(split_rows(text)) for cell in row.cells)
        self.line = 1

    def word(self, what: str) -> str:
        self.line, cell = next(self._rest, (self.line, ""))
        if not cell:
            raise InputError(f"line {self.line}: the file ends before {what}; it is cut short, or its header is wrong")
        return cell

    def number(self, what: str) -> Q:
        cell = self.word(what)
        with at(f"line {self.line}"):
            return non_negative(cell, what)

    def count(self, what: str) -> int:
        cell = self.word(what)
        with at(f"line {self.line}"):
            return whole(cell, what)

    def finish(self) -> None:
        for line, cell in self._rest:
            raise InputError(f"line {line}: {quoted(cell)} comes after all that the header announces")


def read_setcover(text: str, directed: bool | None = None) -> Reading:
    """The elements are the columns, and f counts the rows that they cover."""
    tokens = _Tokens(text)
    rows, columns = tokens.count("the number of rows"), numbered(tokens.count("the number of columns"))
    costs = {column: tokens.number(f"the cost of column {column}") for column in columns}
    covers: dict[str, list[int]] = {column: [] for column in columns}
    for row in range(1, rows + 1):
        for _ in range(tokens.count(f"the length of row {row}")):
            if (column := str(tokens.count(f"a column of row {row}"))) not in covers:
                raise InputError(f"line {tokens.line}: the column {column} is not between 1 and {len(columns)}")
            covers[column].append(row)
    tokens.finish()
    said = [
        f"the coverage of {counted(rows, 'row')} by {counted(len(columns), 'column')}",
        "their costs",
    ]
    return Reading(columns, Coverage(covers), said, costs=costs)


def read_facility(text: str, directed: bool | None = None) -> Reading:
    """f(S) = C − cost(S), where C opens every facility and serves each customer from its dearest one."""
    tokens = _Tokens(text)
    sites, customers = (numbered(tokens.count("the number of facilities")), tokens.count("the number of customers"))
    fixed = {}
    for site in sites:
        tokens.word(f"the capacity of facility {site}")  # some files have the word "capacity" here
        fixed[site] = tokens.number(f"the fixed cost of facility {site}")
    savings, ceiling = {}, sum(fixed.values(), ZERO)
    for customer in range(1, customers + 1):
        tokens.number(f"the demand of customer {customer}")
        costs = {site: tokens.number(f"a cost of customer {customer}") for site in sites}
        dearest = max(costs.values(), default=ZERO)
        savings[customer] = {site: dearest - cost for site, cost in costs.items()}
        ceiling += dearest
    tokens.finish()
    closed = Modular({site: -cost for site, cost in fixed.items()}, sum(fixed.values(), ZERO))
    said = [
        f"{len(sites):,} facilities",
        counted(customers, "customer"),
        f"the value is {short(ceiling, 15)} less the total cost",
        "capacities ignored",
    ]
    return Reading(sites, Sum([FacilityLocation(savings), closed]), said, costs=fixed)


def read_knapsack(text: str, directed: bool | None = None) -> Reading:
    """`n capacity`, then n lines `profit weight`, and perhaps a line of 0/1 flags, which is ignored."""
    header, *body = require_rows(split_rows(text))
    with at(f"line {header.line}"):
        if len(header.cells) != 2:
            raise InputError(f"expected the header 'ITEMS CAPACITY', found {quoted(' '.join(header.cells))}")
        items, capacity = (
            numbered(whole(header.cells[0], "the number of items")),
            non_negative(header.cells[1], "the capacity"),
        )
    if body and is_flags(body[-1], len(items)) and (len(items) != 2 or len(body) == 3):
        body.pop()
    profits, weights = [], []
    for row in body:
        with at(f"line {row.line}"):
            if len(row.cells) != 2:
                raise InputError(f"expected 'PROFIT WEIGHT', found {quoted(' '.join(row.cells))}")
            profits.append(non_negative(row.cells[0], "the profit"))
            weights.append(non_negative(row.cells[1], "the weight"))
    if len(body) != len(items):
        raise InputError(f"line {header.line}: the header announces {len(items):,} items, but {len(body):,} follow")
    costs = dict(zip(items, weights, strict=True))
    return Reading(
        items,
        Modular(dict(zip(items, profits, strict=True))),
        [counted(len(items), "item")],
        Knapsack(costs, capacity),
        costs,
    )


def is_flags(row: Row, items: int) -> bool:
    return len(row.cells) == items and set(row.cells) <= {"0", "1"}
