"""Options that several commands share."""

import argparse

FILE_HELP = (
    "an instance file, - for standard input, or the name of a bundled example (karate, florentine, packing, ...)"
)


def add_shared(parser: argparse.ArgumentParser, *groups: str) -> None:
    for group in groups:
        _add_group(parser, group)


def _add_group(parser: argparse.ArgumentParser, group: str) -> None:
    add = parser.add_argument
    match group:
        case "file" | "optional file":
            add("file", metavar="FILE", nargs=None if group == "file" else "?", help=FILE_HELP)
            _add_group(parser, "reading")
        case "reading":
            add = parser.add_argument_group("reading FILE").add_argument
            add(
                "--format",
                metavar="F",
                help="json, rudy, dimacs, metis, edgelist, bipartite, adjlist, gml, graphml, pajek, setcover, rail, "
                "facility, knapsack, csv-edges, csv-items, csv-similarity, matrix-market or npy",
            )
            add("--columns", metavar="LIST", help="the columns to read, as from,to or 1,2,4 or weight=price")
            add("--header", action=argparse.BooleanOptionalAction, help="the first line is a header, or is not")
            add("--objective", metavar="NAME", help="what a matrix becomes: facility_location or cut")
            add("--encoding", metavar="NAME", help="the code page, if the file is not Unicode")
            add("--directed", action=argparse.BooleanOptionalAction, help="read edges as arcs, or not")
            add("--rank", metavar="K", help="allow at most K elements")
            add("--budget", metavar="B", help="allow a total cost of B")
            add("--groups", metavar="CSV", help="a table of name, group and perhaps capacity")
            add("--costs", metavar="CSV", help="a table of name and cost, for --budget")
        case "eps":
            add("--eps", metavar="E", help="ε, as 1/10 or 0.1 (default 1/10; 1/2 for a knapsack)")
        case "schedule":
            add("--steps", metavar="N", help="take N greedy steps, and not the paper's 1/ε³")
            add("--ratio", metavar="R", help="choose a cheap schedule of ours that proves the ratio R, such as 0.385")
        case "evaluator":
            add("--evaluator", metavar="NAME", help="definition, law or closed-form (default: the fastest)")
        case "prefix":
            add("--max-prefix", metavar="K", help="enumerate prefixes of at most K elements (knapsack)")
        case "workers":
            add("--jobs", type=int, metavar="N", help="use N processes")
            add("--dask", metavar="ADDRESS", help="use the Dask cluster with this scheduler")
        case "force":
            add("--force", action="store_true", help="run even if it would take hours")
        case "json":
            add("--json", action="store_true", help="print one JSON document")
