"""Read a problem from a file of any format, and put a constraint on it."""

from os import PathLike
from pathlib import Path
from typing import Any

from reference.errors import InputError, at, unknown
from reference.model.budget import Budget
from reference.model.constraints import Knapsack, Uniform
from reference.model.fields import Number
from reference.model.problem import Problem
from reference.rationals import short
from reference.sets import Ground

from .csv_tables import read_costs, read_groups
from .detect import FORMATS, READERS, detect
from .instance import from_json
from .json_text import parse_json
from .reading import Reading, counted, require_size
from .text import read_text

FilePath = str | PathLike[str]
_GRAPHS = ("rudy", "dimacs", "edgelist", "csv-edges")


def load(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    rank: int | None = None,
    budget: Number | None = None,
    groups: FilePath | None = None,
    costs: FilePath | None = None,
) -> Problem:
    """Read a problem. Its `summary` says what was read. A constraint given here replaces the file's."""
    if format is not None and (format := format.lower()) not in FORMATS:
        raise unknown("format", format, FORMATS)
    if (budget is not None or costs) and (rank is not None or groups):
        raise InputError("a problem has one constraint: a rank or groups, or else a budget")
    with at(path):
        text = read_text(path, encoding)
        if not text.lstrip().startswith("{"):
            require_size(text)
        format = format or detect(text, Path(path).suffix)
        if directed is not None and format not in _GRAPHS:
            raise InputError(f"a direction applies to graph files, and this is {format}")
        reading = _read_json(text) if format == "json" else READERS[format](text, directed)
        ground = Ground(reading.elements)
    constraint = _constraint(reading, ground, encoding, rank, budget, groups, costs)
    problem = Problem(reading.elements, reading.objective, constraint)
    problem.summary = f"{format}: {', '.join(reading.said)}; {_describe(problem)}"
    return problem


def _read_json(text: str) -> Reading:
    problem = from_json(parse_json(text))
    costs = problem.constraint.weights if isinstance(problem.constraint, Knapsack) else None
    said = [counted(problem.ground.size, "element")]
    return Reading(problem.elements, problem.objective, said, problem.constraint, dict(costs) if costs else None)


def _constraint(
    reading: Reading,
    ground: Ground,
    encoding: str | None,
    rank: Any,
    budget: Any,
    groups: FilePath | None,
    costs: FilePath | None,
) -> Any:
    if groups:
        with at(groups):
            return read_groups(_small_text(groups, encoding), ground, rank)
    if rank is not None:
        return Uniform(rank)
    if costs:
        with at(costs):
            reading.costs = read_costs(_small_text(costs, encoding), ground)
        if budget is None and not isinstance(reading.constraint, Knapsack):
            raise InputError("a table of costs needs a budget")
        return Knapsack(reading.costs, reading.constraint.budget if budget is None else budget)
    if budget is None:
        return reading.constraint
    if reading.costs is None:
        reading.said.append("no costs given, so each element costs 1")
    return Knapsack(reading.costs or dict.fromkeys(ground.labels, 1), budget)


def _small_text(path: FilePath, encoding: str | None) -> str:
    require_size(text := read_text(path, encoding))
    return text


def _describe(problem: Problem) -> str:
    if isinstance(problem.rule, Budget):
        return f"budget {short(problem.rule.capacity)}"
    if problem.constraint is None:
        return "any set is allowed"
    return f"{type(problem.constraint).__name__.lower()} matroid of rank {problem.rule.rank}"
