"""The instance file, eme-instance/1. The keys of each part are the fields of its class."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from os import PathLike
from typing import Any

from reference.errors import InputError, at, mapped, quoted, record, unknown
from reference.model import constraints, objectives
from reference.model.fields import each
from reference.model.problem import Problem

from .json_text import Numeral, dump_json, require_format
from .text import replacing

FORMAT = "eme-instance/1"

OBJECTIVES: dict[str, Any] = {
    "table": objectives.Table,
    "cut": objectives.Cut,
    "coverage": objectives.Coverage,
    "modular": objectives.Modular,
    "sum": objectives.Sum,
    "facility_location": objectives.FacilityLocation,
    "diversity": objectives.Diversity,
}
CONSTRAINTS: dict[str, Any] = {
    "uniform": constraints.Uniform,
    "partition": constraints.Partition,
    "graphic": constraints.Graphic,
    "bases": constraints.Bases,
    "laminar": constraints.Laminar,
    "linear": constraints.Linear,
    "transversal": constraints.Transversal,
    "knapsack": constraints.Knapsack,
}


def from_json(document: object) -> Problem:
    """The problem that a parsed instance file describes."""
    require_format(document, FORMAT)
    top = record(document, ["elements", "objective"], ["format", "constraint", "name", "description", "$schema"])
    elements = each("elements", top["elements"], _label)
    with at("objective"):
        objective = _part(top["objective"], OBJECTIVES)
    with at("constraint"):
        constraint = None if top.get("constraint") is None else _part(top["constraint"], CONSTRAINTS)
    if len({str(label) for label in elements}) < len(set(elements)):
        raise InputError("elements: a number and a string are spelled alike, so keys cannot tell them apart")
    return Problem(elements, objective, constraint)


def to_json(problem: Problem) -> dict[str, Any]:
    """The instance file of a problem, ready for json.dumps."""
    objective, constraint = problem.bound_objective.document, problem.bound_constraint.document
    if not objective or not constraint:
        raise InputError("a problem given by a callable has no instance file; use Table or Bases")
    elements = problem.ground.write(problem.ground.everything)
    return {"format": FORMAT, "elements": elements, "objective": objective(), "constraint": constraint()}


def save(problem: Problem, path: str | PathLike[str]) -> None:
    """Write the instance file."""
    text = dump_json(to_json(problem))
    with replacing(path) as file:
        file.write(text)


def _label(value: object) -> object:
    if isinstance(value, bool | Numeral) or not isinstance(value, str | int):
        raise InputError(f"an element is a string or an integer, not {quoted(value)}")
    return value


def _part(document: object, classes: Mapping[str, Any]) -> Any:
    given = mapped(document)
    if "type" not in given:
        record(given, ["type"], [field.name for cls in classes.values() for field in fields(cls)])
    if not isinstance(given["type"], str) or given["type"] not in classes:
        raise unknown("type", given["type"], classes)
    cls = classes[given["type"]]
    required = [field.name for field in fields(cls) if field.default is MISSING]
    arguments = dict(record(given, ["type", *required], [field.name for field in fields(cls)]))
    del arguments["type"]
    if cls is objectives.Sum:
        arguments["terms"] = each("terms", arguments["terms"], lambda term: _part(term, classes))
    return cls(**arguments)
