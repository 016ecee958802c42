"""The plot of a comparison. It needs the extra `plot`. Floats place the ink here, and decide nothing."""

from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from reference import InputError
from reference.errors import printable
from reference.files.text import replacing
from reference.rationals import rational

from .records import Comparison

SUFFIXES = (".png", ".svg", ".pdf")


def _suffix(path: str | PathLike[str]) -> str:
    return ".svg" if path == "-" else Path(path).suffix.lower()


def require_plottable(path: str | PathLike[str]) -> None:
    if _suffix(path) not in SUFFIXES:
        raise InputError(f"{printable(path)}: a plot's name ends in {', '.join(SUFFIXES)}")
    if not find_spec("matplotlib"):
        raise InputError("a plot needs the extra 'plot': in a clone, pip install '.[plot]'")


def comparison_plot(document: Comparison, path: str | PathLike[str]) -> None:
    from matplotlib.figure import Figure

    rows, bound = document["algorithms"], rational(document["optimum"]["at_most"]) or 1
    figure = Figure(figsize=(9, 1.6 + 0.4 * len(rows)), layout="constrained")
    ratios, queries = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    names = [row["name"] for row in rows]
    colours = ["#0b6bcb" if name == "this paper" else "#a9b4c2" for name in names]
    ratios.barh(names, [float(rational(row["ratio"])) for row in rows], color=colours)
    proved = [(float(rational(row["guarantee"])), row["name"]) for row in rows if row["guarantee"] != "0"]
    ratios.scatter(
        [x for x, _ in proved],
        [name for _, name in proved],
        marker="D",
        color="black",
        label="proved",
        zorder=3,
        clip_on=False,
    )
    for k, (name, spread) in enumerate((row["name"], row["spread"]) for row in rows if row["spread"]):
        ends = [float(rational(end) / bound) for end in (spread["least"], spread["most"])]
        ratios.plot(ends, [name] * 2, "k|-", label=None if k else "range over seeds", clip_on=False)
    against = "the optimum" if document["optimum"]["proved"] else "an upper bound"
    ratios.set(xlim=(0, 1), xlabel=f"value as a share of {against} (ε = {document['eps']})")
    ratios.invert_yaxis()
    queries.barh(names, [max(1, sum(row["queries"].values())) for row in rows], color=colours)
    queries.set(xscale="log", xlim=(1, None), xlabel="queries and closed-form answers")
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    with replacing(path, binary=True) as file:
        figure.savefig(file, format=_suffix(path)[1:], dpi=130)
