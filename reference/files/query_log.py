"""The query log, eme-query-log/1: JSON Lines, written as the run goes, and replayable as an oracle.

The first line holds what the run knew without asking: the elements, any closed form, and any
capacities or weights. Every later line is one question with its answer.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import IO, Any

from reference.errors import InputError, at, listed, mapped, quoted, record
from reference.extension.enclosure import PowerSum
from reference.model.budget import Budget
from reference.model.constraints import Knapsack, Laminar, write_family
from reference.model.events import ClosedFormAnswer, Emit, Event, Phase, Query
from reference.model.fields import each, write_numbers
from reference.model.problem import Problem
from reference.rationals import exact
from reference.sets import Ground, Label, Mask

from .json_text import parse_json, require_format
from .text import decode, replacing

FORMAT = "eme-query-log/1"


@contextmanager
def logging_to(path: str | PathLike[str], problem: Problem) -> Iterator[Emit]:
    with replacing(path) as file:
        file.write(json.dumps(_header(problem)) + "\n")
        yield _Writer(file, problem.ground)


def _header(problem: Problem) -> dict[str, Any]:
    ground, rule = problem.ground, problem.rule
    header: dict[str, Any] = {"format": FORMAT, "elements": ground.write(ground.everything)}
    if problem.form:
        header["closed_form"] = [[ground.write(A), exact(c)] for A, c in problem.form.terms.items()]
    if isinstance(rule, Budget):
        header["knapsack"] = {
            "weights": write_numbers(ground, dict(enumerate(rule.weights))),
            "budget": exact(rule.capacity),
        }
    elif rule.family is not None:
        header["laminar"] = write_family(ground, rule.family)
    return header


class _Writer:
    def __init__(self, file: IO[str], ground: Ground) -> None:
        self._file, self._ground = file, ground
        self._written = lru_cache(maxsize=1024)(ground.write)
        self._order, self._phase = 0, "set-up"

    def __call__(self, event: Event) -> None:
        if isinstance(event, Phase):
            self._phase = event.name
        elif isinstance(event, Query):
            self._write(
                event.kind, event.set, answer=event.answer if event.kind == "independence" else exact(event.answer)
            )
        elif isinstance(event, ClosedFormAnswer):
            element = None if event.element is None else self._ground.written(event.element)
            self._write("closed-form", event.set, question=event.question, element=element, answer=_answer(event))

    def _write(self, kind: str, S: Mask, **rest: object) -> None:
        self._order += 1
        line = {"order": self._order, "phase": self._phase, "kind": kind, "set": self._written(S), **rest}
        self._file.write(json.dumps(line) + "\n")


def _answer(event: ClosedFormAnswer) -> object:
    if isinstance(event.answer, PowerSum):
        powers = [[k, exact(c)] for k, c in sorted(event.answer.coefficients.items())]
        return {"base": exact(event.answer.base), "powers": powers}
    return exact(event.answer)


class _Recorded:
    """An oracle that knows only what a log recorded."""

    def __init__(self, ground: Ground, kind: str) -> None:
        self._ground, self._kind = ground, kind
        self.answers: dict[Mask, Any] = {}

    def __call__(self, labels: frozenset[Label]) -> Any:
        S = self._ground.mask(labels)
        if S not in self.answers:
            raise InputError(f"the log holds no {self._kind} query for {self._ground.show(S)}")
        return self.answers[S]


class _RecordedWithForm(_Recorded):
    terms: list[Any]

    def closed_form(self) -> list[Any]:
        return self.terms


def replay(path: str | PathLike[str], elements: Iterable[Label] | None = None) -> Problem:
    """A problem whose oracles answer from a log. Solved with the same options, it gives the same run.

    A log holds elements as text or integers. Pass `elements`, in their order, to get other labels back.
    """
    with at(path):
        lines = _lines(Path(path))
        first = next(lines, (1, {}))[1]
        require_format(first, FORMAT)
        header = record(first, ["format", "elements"], ["closed_form", "knapsack", "laminar"])
        logged = Ground(listed(header["elements"]))
        ground = logged if elements is None else Ground(elements)
        if ground.names != logged.names:
            raise InputError("the elements given are not those of the log, in its order")
        values = (_RecordedWithForm if "closed_form" in header else _Recorded)(ground, "value")
        if isinstance(values, _RecordedWithForm):
            values.terms = each("closed_form", header["closed_form"], listed)
        independence = _Recorded(ground, "independence")
        for number, line in lines:
            with at(f"line {number}"):
                entry = record(line, ["order", "phase", "kind", "set", "answer"], ["question", "element"])
                if entry["kind"] != "closed-form":
                    oracle = values if entry["kind"] == "value" else independence
                    if oracle.answers.setdefault(ground.mask(entry["set"]), entry["answer"]) != entry["answer"]:
                        raise InputError(f"an earlier line answers otherwise for {quoted(entry['set'])}")
        return Problem(ground.labels, values, _constraint(header) or independence)


def _constraint(header: Mapping[str, Any]) -> Knapsack | Laminar | None:
    if "knapsack" in header:
        return Knapsack(**record(header["knapsack"], ["weights", "budget"]))
    return Laminar(header["laminar"]) if "laminar" in header else None


def _lines(path: Path) -> Iterator[tuple[int, Mapping[str, Any]]]:
    try:
        with path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if line.strip():
                    with at(f"line {number}"):
                        entry = mapped(parse_json(decode(line)))
                    yield number, entry
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
