"""Vectors in labels, and the vector file."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from os import PathLike
from typing import Any

from reference.errors import InputError, at, record
from reference.extension.vector import Vector
from reference.model.fields import Number, each
from reference.model.problem import Problem
from reference.rationals import MAX_COMPUTED_DIGITS, exact, fraction, rational, short
from reference.sets import Ground, Label

from .json_text import read_json, require_format

FORMAT = "eme-vector/1"


def load_vector(path: str | PathLike[str], problem: Problem) -> dict[frozenset[Label], Fraction]:
    """Read a vector file. What `eme solve --fractional --json` prints will do as well."""
    with at(path):
        document = read_json(path)
        if isinstance(document, Mapping) and "fractional" in document:
            document = document["fractional"]
        return labelled(problem.ground, parse_vector(problem.ground, document))


def parse_vector(ground: Ground, document: object) -> Vector:
    require_format(document, FORMAT)
    fields = record(document, ["coordinates"], ["format", "value"])
    entries = each("coordinates", fields["coordinates"], lambda entry: record(entry, ["set", "probability"]))
    return vector_of(ground, ((entry["set"], entry["probability"]) for entry in entries))


def write_coordinates(ground: Ground, y: Vector) -> list[dict[str, Any]]:
    return [{"set": ground.write(S), "probability": exact(p)} for S, p in sorted(y.items())]


def vector_of(ground: Ground, coordinates: Iterable[tuple[Any, Number]]) -> Vector:
    read = {}
    for k, (elements, probability) in enumerate(coordinates):
        with at(f"coordinates[{k}]"):
            S, p = ground.mask(elements), rational(probability, MAX_COMPUTED_DIGITS)
            if not 0 <= p <= 1:
                raise InputError(f"the probability {short(p)} lies outside [0, 1]")
            if S in read:
                raise InputError(f"the set {ground.show(S)} is listed twice")
            read[S] = p
    return Vector(read)


def labelled(ground: Ground, y: Vector) -> dict[frozenset[Label], Fraction]:
    return {frozenset(ground.labels_of(S)): fraction(p) for S, p in sorted(y.items())}
