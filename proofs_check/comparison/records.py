"""A comparison, key for key as eme-comparison/1 has it, and as text."""

from typing import TypedDict

from proofs_check.columns import table
from proofs_check.instances.optimum import OptimumRecord
from reference.rationals import rational, short


class Spread(TypedDict):
    seeds: int
    least: str
    most: str


class AlgorithmRecord(TypedDict):
    name: str
    solution: list[str | int]
    value: str
    ratio: str
    guarantee: str
    queries: dict[str, int]
    milliseconds: int
    spread: Spread | None  # for a randomized algorithm
    note: str


class Comparison(TypedDict):
    format: str
    eps: str
    optimum: OptimumRecord
    algorithms: list[AlgorithmRecord]


def comparison_text(document: Comparison) -> str:
    def brief(number: str, digits: int = 6) -> str:
        return short(rational(number), digits)

    rows = [
        [
            row["name"],
            brief(row["value"]),
            f"{brief(row['spread']['least'])} to {brief(row['spread']['most'])}" if row["spread"] else "",
            brief(row["ratio"], 3),
            "none" if row["guarantee"] == "0" else brief(row["guarantee"], 3),
            *(f"{count:,}" for count in row["queries"].values()),
            f"{row['milliseconds']:,}",
        ]
        for row in document["algorithms"]
    ]
    header = ("algorithm", ">value", ">over seeds", ">ratio", ">proved", ">values", ">indep.", ">closed-form", ">ms")
    low, high = brief(document["optimum"]["at_least"]), brief(document["optimum"]["at_most"])
    against = (
        f"the optimum, {high}"
        if document["optimum"]["proved"]
        else f"the upper bound {high}; the optimum is at least {low}"
    )
    notes = (f"{row['name']}: {row['note']}" for row in document["algorithms"] if row["note"])
    return "\n".join([table(header, rows), "", f"ε = {document['eps']}. Ratios are to {against}.", *notes])
