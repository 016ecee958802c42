"""Test vectors, eme-vectors/1: tiny cases that each hunt one bug. Ids and contents never change."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from os import PathLike
from pathlib import Path
from random import Random
from typing import Any

from proofs_check.instances.families import feasible_vector, random_problem, random_vector
from reference import Bases, Coverage, Cut, InputError, Knapsack, Modular, Partition, Problem, Sum, Uniform, example
from reference.errors import printable
from reference.extension.vector import Vector
from reference.files.json_text import dump_json
from reference.files.text import replacing
from reference.files.vector import vector_of
from reference.sets import union
from reference.solving.variants import variant_of

from .case import Case, spelled_out
from .operations import OPERATIONS, our_reply, request_of

FORMAT = "eme-vectors/1"


@dataclass(frozen=True)
class Hunt:
    name: str
    bug: str
    problem: Problem
    vector: dict[str, str]  # letters → probability, inside the polytope
    start: str = ""
    avoid: str = ""
    ell: int = 2


def _worth(*values: object, constant: int = 0) -> Modular:
    return Modular(dict(zip("abcde", values, strict=False)), constant)


def _weights(budget: object, *weights: object) -> Knapsack:
    return Knapsack(dict(zip("abcde", weights, strict=False)), budget)


def _hunts() -> list[Hunt]:
    path, big = Cut([("a", "b"), ("b", "c")]), 2**24
    return [
        Hunt("no-elements", "an empty ground set is not handled", Problem("", _worth(constant=2), Uniform(1)), {}),
        Hunt(
            "zero-function",
            "swaps that gain nothing go on for ever",
            Problem("ab", _worth(0, 0), Uniform(1)),
            {"a": "1/2"},
        ),
        Hunt("rank-zero", "a division by the rank", Problem("ab", _worth(1, 2), Uniform(0)), {}),
        Hunt(
            "ties",
            "equal gains lead to a repeated pick, or to an unstable order",
            Problem("abcd", _worth(1, 1, 1, 1), Uniform(2)),
            {"ab": "1/2", "cd": "1/2"},
            "d",
        ),
        Hunt(
            "negative-gains",
            "a basis is filled with elements that lose",
            Problem("abc", _worth(2, -1, -3, constant=4), Uniform(3)),
            {"ab": "1/2"},
            "bc",
        ),
        Hunt(
            "loops",
            "a loop is picked, or dropped from the ground set",
            Problem("abc", _worth(9, 1, 2), Bases([["b"], ["c"]])),
            {"b": "1/2", "c": "1/2"},
            "b",
        ),
        Hunt(
            "parallel-elements",
            "only the size of a set is tested",
            Problem("abc", _worth(5, 4, 1), Partition([(["a", "b"], 1), (["c"], 1)])),
            {"ac": "1/2", "b": "1/2"},
        ),
        Hunt(
            "rank-above-n",
            "a loop runs until a rank that cannot be reached",
            Problem("abc", path, Uniform(7)),
            {"abc": "1/2"},
            "abc",
        ),
        Hunt(
            "overlapping-sets",
            "probabilities are added where ⊕ is meant, or coins are drawn for each element",
            Problem("abc", path, Uniform(3)),
            {"a": "1/2", "ab": "1/2", "b": "1/4", "bc": "1/8"},
        ),
        Hunt(
            "repeated-part",
            "a part that is already a coordinate is added with + and not ⊕",
            Problem("a", _worth(1), Uniform(1)),
            {"a": "1/2"},
        ),
        Hunt("certain-coordinate", "a division by 1 − y_S", Problem("abc", path, Uniform(3)), {"ab": "1", "c": "1/2"}),
        Hunt("avoided-set", "Z is not avoided", Problem("ab", _worth(9, 1), Uniform(1)), {}, "a", "a"),
        Hunt(
            "last-unit",
            "single precision loses the last unit of 2²⁴ + 1",
            Problem("ab", _worth(big, big + 1), Uniform(1)),
            {"a": "1/2", "b": "1/2"},
        ),
        Hunt(
            "poor-local-optimum",
            "the continuous phase is skipped or ignored",
            example("continuous-wins"),
            {"a": "1/2", "c": "1/2"},
            "ab",
            "b",
        ),
        Hunt(
            "zero-weights",
            "a weight of 0 gives NaN, or is passed over",
            Problem("abc", _worth(0, 2, 5), _weights(1, 0, 0, 1)),
            {"ab": "1/2", "c": "1/2"},
        ),
        Hunt(
            "zero-budget",
            "a budget of 0 is taken to allow nothing",
            Problem("ab", _worth(1, 5), _weights(0, 0, 1)),
            {"a": "1/2"},
        ),
        Hunt(
            "tenths",
            "0.1 + 0.1 + 0.1 is found to pass 0.3",
            Problem("abc", _worth(1, 1, 1), _weights("0.3", "0.1", "0.1", "0.1")),
            {"abc": "1/2"},
        ),
        Hunt(
            "density-trap",
            "a cheap dense element blocks a valuable one",
            Problem("ab", _worth(2, 100), _weights(100, 1, 100)),
            {"a": "1/2", "b": "1/2"},
        ),
        Hunt(
            "gain-for-density",
            "elements are ranked by gain and not by density",
            Problem("abc", _worth(3, 2, 2), _weights(2, 2, 1, 1)),
            {"a": "1/2", "bc": "1/2"},
        ),
        Hunt(
            "budget-above-n",
            "the budget is compared with the number of elements",
            Problem("abc", _worth(3, 4, 5), _weights(50, 20, 25, 30)),
            {"ab": "1/2", "c": "1/2"},
        ),
        Hunt("nothing-fits", "an infeasible prefix is returned", Problem("ab", _worth(1, 2), _weights(1, 2, 3)), {}),
        Hunt(
            "heavy-element",
            "rounding adds a heavy element, as in the printed Algorithm 5",
            Problem("ab", _worth(9, 6), _weights(8, 6, 3)),
            {"a": "1/2", "b": "1/2"},
            ell=4,
        ),
        Hunt(
            "everything-fits",
            "negative gains are taken because there is room",
            Problem(
                "abc",
                Sum([Coverage({"a": [1], "b": [1], "c": [2]}), _worth("-1/2", "-1/2", -2, constant=2)]),
                _weights(9, 1, 1, 1),
            ),
            {"ab": "1/2", "c": "1/2"},
        ),
    ]


def named_cases(operation: str) -> Iterator[tuple[str, str, Case]]:
    """(id, the bug it hunts, the case)."""
    takes = OPERATIONS[operation].arguments
    for hunt in _hunts():
        ground = hunt.problem.ground
        if variant_of(hunt.problem).is_knapsack != OPERATIONS[operation].knapsack or (
            "element" in takes and not ground.size
        ):
            continue
        y = vector_of(ground, ((list(S), p) for S, p in hunt.vector.items()))
        sets = ground.mask(list(hunt.start)), ground.mask(list(hunt.avoid))
        yield (
            f"{operation}/{hunt.name}",
            hunt.bug,
            _only_what_it_takes(Case(operation, spelled_out(hunt.problem), hunt.ell, y, 1, *sets)),
        )


def seeded_cases(operation: str, count: int, seed: int) -> Iterator[Case]:
    """Smallest first, up to 7 elements."""
    for k in range(count):
        random, n = Random(f"{operation} {seed} {k}"), 2 + 6 * k // count
        problem = spelled_out(random_problem(random.getrandbits(64), n, OPERATIONS[operation].knapsack))
        y = (
            feasible_vector(random, problem)
            if operation in ("pipage", "knapsack_rounding")
            else random_vector(random, n)
        )
        start = union(feasible_vector(random, problem)) & random.getrandbits(n)
        while not problem.allows(start):
            start &= start - 1
        ell = 2 if operation == "knapsack_solve" else random.randint(2, 3)
        yield _only_what_it_takes(
            Case(operation, problem, ell, y, 1 << random.randrange(n), start, random.getrandbits(n) & ~union(y))
        )


def _only_what_it_takes(case: Case) -> Case:
    takes = OPERATIONS[case.operation].arguments
    sets = (getattr(case, key) if key in takes else 0 for key in ("element", "start", "avoid"))
    return Case(
        case.operation,
        case.problem,
        case.ell if "eps" in takes else 2,
        case.vector if "vector" in takes else Vector(),
        *sets,
    )


def export_vectors(directory: str | PathLike[str] | None = None) -> dict[str, Any]:
    """Return the vectors. Given a directory, also write vectors.json and the JSON Schemas there."""
    vectors = [
        {
            "id": name,
            "hunts": bug,
            "statement": operation.statement,
            "request": request_of(case),
            "expected": our_reply(case),
        }
        for key, operation in OPERATIONS.items()
        for name, bug, case in named_cases(key)
    ]
    document = {"format": FORMAT, "vectors": vectors}
    if directory is not None:
        texts = {
            schema.name: schema.read_text(encoding="utf-8") for schema in (files("reference") / "schemas").iterdir()
        }
        for name, text in sorted({**texts, "vectors.json": dump_json(document)}.items()):
            write_into(directory, name, text)
    return document


def write_into(directory: str | PathLike[str], name: str, text: str) -> Path:
    try:
        Path(directory).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{printable(directory)}: cannot be made a folder: {error.strerror}") from None
    with replacing(path := Path(directory) / name) as file:
        file.write(text)
    return path
