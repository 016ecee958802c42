"""What the hunt has found, as files of the format eme-find/1."""

from dataclasses import dataclass
from math import ceil
from pathlib import Path
from typing import TypedDict

from reference.errors import InputError, at, printable
from reference.files.json_text import dump_json, read_json, require_format
from reference.files.text import replacing
from reference.model.schedule import Schedule
from reference.rationals import Q, exact, rational
from reference.sets import mask_of, members

from .pattern import Pattern, Term

FORMAT = "eme-find/1"
FOUND = Path(__file__).parent / "found"


class Decisions(TypedDict):
    """The script that a linear program was given, so that a later hunt can go on from it."""

    optimum: list[int]
    twins: list[list[int]]
    drops: list[int]
    ends: list[int]
    picks: list[list[list[int]]]


@dataclass(frozen=True)
class Find:
    name: str
    aim: str  # a ratio that hunt/aims.py names, or "claim: formula" for the relative slack of a line
    score: Q  # of the real algorithm, rounded up
    schedule: Schedule
    pattern: Pattern
    decisions: Decisions | None = None


def rounded_up(score: Q) -> Q:
    return Q(ceil(score * 10**6), 10**6)


def finds(folder: Path = FOUND) -> dict[str, Find]:
    return {path.stem: _read(path) for path in sorted(folder.glob("*.json"))}


def store(find: Find, folder: Path) -> None:
    schedule, pattern = find.schedule, find.pattern
    document = {
        "format": FORMAT,
        "aim": find.aim,
        "score": exact(find.score),
        "schedule": {key: x if isinstance(x, int) else exact(x) for key, x in vars(schedule).items()},
        **vars(pattern),
        "places": sorted(map(list, pattern.places.items())),
        "terms": [[list(members(A)), list(members(K)), weight] for A, K, weight in pattern.terms],
        "decisions": find.decisions,
    }
    with replacing(folder / f"{find.name}.json") as file:
        file.write(dump_json(document) + "\n")


def _read(path: Path) -> Find:
    document = read_json(path)
    with at(printable(path)):
        require_format(document, FORMAT)
        try:
            numbers = {key: x if isinstance(x, int) else rational(x) for key, x in document["schedule"].items()}
            terms = tuple(Term(mask_of(A), mask_of(K), weight) for A, K, weight in document["terms"])
            pattern = Pattern(dict(document["places"]), terms, *(document[k] for k in ("budget", "copies", "shared")))
            score, schedule = rational(document["score"]), Schedule(**numbers)  # type: ignore[arg-type]
            return Find(path.stem, document["aim"], score, schedule, pattern, document["decisions"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise InputError(f"a field is missing or malformed: {error}") from None
