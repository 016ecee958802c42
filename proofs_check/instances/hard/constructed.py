"""Hard instances that can be explained in a few lines.

Most use *spoilers*: ℓ weightless elements, each of which cancels a share 1/ℓ of every element of O.
They cover one common item, so a Split puts each in a part of its own, and every part is spoiled.
"""

from collections.abc import Sequence

from reference import Coverage, Cut, Knapsack, Modular, Problem, Sum, Uniform

UNIT = 1000  # a spoiler's share of an element of O; an amount of 1 only breaks ties


def _named(letter: str, count: int) -> list[str]:
    return [f"{letter}{k}" for k in range(count)]


def _spoiled(optimum: Sequence[str], spoilers: Sequence[str]) -> list[Cut | Coverage]:
    return [Cut([(o, s, UNIT) for o in optimum for s in spoilers], True), Coverage({s: ["all"] for s in spoilers})]


def outbid(size: int = 80) -> tuple[Problem, list[list[str]]]:
    """A knapsack for ε = 1/2 whose ratio falls towards 0.164, and its classes of interchangeable elements.

    O is `size` elements that fill the budget. Decoys just outbid a spoiled one, and fill the half of the
    budget that the greedy may use. A spoiler is worth what it cancels of a prefix of four, so it is always picked.
    """
    optimum, decoys, spoilers = classes = [_named("o", size), _named("d", size // 2), _named("s", 2)]
    values = dict.fromkeys(decoys, UNIT + 1) | dict.fromkeys(spoilers, 4 * UNIT + 1)
    weights = dict.fromkeys([*optimum, *decoys], 1) | dict.fromkeys(spoilers, 0)
    return Problem(weights, Sum([*_spoiled(optimum, spoilers), Modular(values)]), Knapsack(weights, size)), classes


def fading_decoys(ell: int, size: int) -> Problem:
    """A knapsack on which Algorithm 7 reaches about (1 − 1/ℓ)·(1 − e⁻²)/2 of the `size` elements of O.

    Decoys fill the greedy's budget, in pairs that cover one item, so their gain fades twice as fast as a
    spoiled element's. O cancels those items, which makes up the difference. It takes an even ℓ that divides `size`.
    """
    optimum, decoys, spoilers = _named("o", size), _named("d", ell), _named("s", ell)
    share = UNIT * (ell - 1) // ell + 1
    # share·[S meets the pair]·[o ∉ S] is share·[S meets the pair or o] − share·[o ∈ S]
    items = {f"{k} {o}": (o, *decoys[k : k + 2]) for k in range(0, ell, 2) for o in optimum}
    covers = {u: [item for item, holders in items.items() if u in holders] for u in [*optimum, *decoys]}
    paired = [Coverage(covers, dict.fromkeys(items, share)), Modular(dict.fromkeys(optimum, -share * ell // 2))]
    weights = dict.fromkeys(optimum, ell - 1) | dict.fromkeys(decoys, size * (ell - 1) // ell)
    weights |= dict.fromkeys(spoilers, 0)
    return Problem(weights, Sum([*_spoiled(optimum, spoilers), *paired]), Knapsack(weights, size * ell))


def blocked() -> Problem:
    """A speck stays denser than the element that would fill the greedy's budget, and keeps it out."""
    return Problem("ab", Modular({"a": 3, "b": 100}), Knapsack({"a": 1, "b": 100}, 200))


def one_short() -> Problem:
    """The densest element is worth three of four small ones, and leaves just too little room for the fourth."""
    small = _named("q", 4)
    values, weights = {"d": 302} | dict.fromkeys(small, 100), {"d": 301} | dict.fromkeys(small, 100)
    return Problem(values, Modular(values), Knapsack(weights, 800))


def one_edge() -> Problem:
    """Local search takes a. With O = {b}, both f(Z ∩ O) and f(Z ∪ O) are 0, so Theorem 27 promises its most."""
    return Problem("ab", Cut([("a", "b")]), Uniform(2))
