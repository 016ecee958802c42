"""An answer as JSON, and as text."""

from collections.abc import Iterable
from textwrap import fill
from typing import Any

from reference import Answer, Problem, Result
from reference.files.vector import FORMAT, vector_of, write_coordinates
from reference.rationals import exact, short
from reference.sets import Label


def answer_document(problem: Problem, answer: Answer) -> dict[str, Any]:
    return {"solution": _written(problem, answer.solution), "value": exact(answer.value)}


def result_document(problem: Problem, result: Result) -> dict[str, Any]:
    document = answer_document(problem, result)
    document |= {key: exact(getattr(result, key)) for key in ("guarantee", "upper_bound", "ratio_reached", "eps")}
    document |= {key: getattr(result, key) for key in ("guarantee_reason", "evaluator", "queries", "queries_by_phase")}
    document |= {"parts": result.parts, "steps": result.steps}
    document["would_gain"] = [problem.ground.written(problem.ground.index(label)) for label in result.would_gain]
    for key in "local_optimum", "prefix":
        if getattr(result, key) is not None:
            document[key] = _written(problem, getattr(result, key))
    if y := result.fractional:
        coordinates = write_coordinates(problem.ground, vector_of(problem.ground, y.coordinates.items()))
        document["fractional"] = {"format": FORMAT, "coordinates": coordinates, "value": exact(y.value)}
    return document


def answer_text(problem: Problem, answer: Answer) -> str:
    return _aligned({"solution": _shown(problem, answer.solution), "value": short(answer.value, 12)})


def result_text(problem: Problem, result: Result) -> str:
    counts = result.queries
    rows = {
        "guarantee": f"{short(result.guarantee, 4)} ({result.guarantee_reason})",
        "schedule": f"ε = {result.eps}: {result.parts:,} parts, {result.steps:,} step{'s' * (result.steps > 1)}",
        "optimum": f"at most {short(result.upper_bound, 12)}, so the ratio reached is at least "
        f"{short(result.ratio_reached, 4)}",
        "queries": f"{counts['value']:,} value, {counts['independence']:,} independence; {counts['closed_form']:,} "
        "closed-form answers",
    }
    if result.local_optimum is not None:
        rows["local optimum"] = _shown(problem, result.local_optimum)
    if result.prefix is not None:
        rows["prefix"] = _shown(problem, result.prefix)
    if result.would_gain:
        rows["note"] = more_would_fit(problem, result)
    lines = [answer_text(problem, result), _aligned(rows)]
    if y := result.fractional:
        lines.append(_aligned({"F(y)": short(y.value)}))
        lines += (f"  {short(p):<11}  {_shown(problem, S)}" for S, p in y.coordinates.items())
    return "\n".join(lines)


def more_would_fit(problem: Problem, result: Result) -> str:
    more = problem.ground.show(problem.ground.mask(result.would_gain), most=6)
    return f"each of {more} would fit and gain; --polish adds or swaps while the value rises"


def _written(problem: Problem, labels: Iterable[Label]) -> list[str | int]:
    return problem.ground.write(problem.ground.mask(labels))


def _shown(problem: Problem, labels: Iterable[Label]) -> str:
    return problem.ground.show(problem.ground.mask(labels), most=problem.ground.size)


def _aligned(rows: dict[str, str]) -> str:
    return "\n".join(
        fill(f"{key:<14} {text}", 110, subsequent_indent=" " * 15, break_long_words=False) for key, text in rows.items()
    )
