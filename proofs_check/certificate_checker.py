"""Check a certificate against its instance:  python certificate_checker.py INSTANCE.json CERTIFICATE.json

This file stands alone. It uses the standard library only, shares no code with the solver, and
refuses whatever it does not know. Exit status: 0 confirmed, 1 refused, 2 unreadable.
docs/implementer.md says what a confirmed certificate proves.
"""

import hashlib
import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import lcm, prod
from pathlib import Path
from typing import Any

FORMAT, SCHEDULED_FORMAT = "eme-certificate/1", "eme-certificate/2"  # the second states a schedule of its own
Set = frozenset[str]
EMPTY: Set = frozenset()
Terms = dict[Set, Fraction]  # f(S) is the sum of c over the terms (A, c) with S ∩ A = ∅


class Refused(Exception):
    pass


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Refused(reason)


def digest(body: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()


def number(text: object) -> Fraction:
    require(type(text) in (int, str) and not re.search(r"[eE][+-]?\d{5}", str(text)), f"{text!r:.40} is no number")
    return Fraction(str(text).replace(" ", ""))


def names(items: Iterable[object]) -> Set:
    return frozenset(map(str, items))


def meeting(A: Iterable[object], worth: Fraction) -> Iterator[tuple[Set, Fraction]]:
    yield from ((EMPTY, worth), (names(A), -worth))


def objective_terms(spec: dict[str, Any], elements: list[str]) -> Iterator[tuple[Set, Fraction]]:
    kind = spec["type"]
    if kind == "sum":
        weights = spec.get("weights") or [1] * len(spec["terms"])
        for term, weight in zip(spec["terms"], map(number, weights), strict=True):
            yield from ((A, weight * c) for A, c in objective_terms(term, elements))
    elif kind == "table":  # Möbius inversion over the complements
        c = [number(value) for value in reversed(spec["values"])]
        require(len(c) == 1 << len(elements), "the table has the wrong length")
        for bit in (1 << k for k in range(len(elements))):
            c = [value - c[A ^ bit] if A & bit else value for A, value in enumerate(c)]
        yield from ((names(u for k, u in enumerate(elements) if A >> k & 1), value) for A, value in enumerate(c))
    elif kind == "cut":
        for u, v, *weight in spec["edges"]:
            w = number(weight[0] if weight else 1)
            for head in [v] if spec.get("directed") else [u, v]:
                yield from ((names([head]), w), (names([u, v]), -w))
    elif kind == "coverage":
        for item in {str(item) for items in spec["covers"].values() for item in items}:
            holders = [u for u, items in spec["covers"].items() if item in map(str, items)]
            yield from meeting(holders, number((spec.get("weights") or {}).get(item, 1)))
    elif kind == "facility_location":
        for row in spec["similarities"].values():
            for lower, level in pairwise(sorted({Fraction(0), *map(number, row.values())})):
                yield from meeting((u for u in row if number(row[u]) >= level), level - lower)
    else:
        require(kind in ("modular", "diversity"), f"unknown objective {kind!r}")
        yield EMPTY, number(spec.get("constant", 0))
        for u, w in spec["weights" if kind == "modular" else "relevance"].items():
            yield from meeting([u], number(w))
        for u, v, *weight in spec.get("similarities", []):
            s = number(weight[0] if weight else 1)
            yield from (*meeting([u], -s), *meeting([v], -s), *meeting([u, v], s))


def linearly_independent(rows: list[list[Fraction]], prime: int) -> bool:
    def reduced(x: Fraction) -> Fraction:
        return Fraction(x.numerator * pow(x.denominator, -1, prime) % prime) if prime else x

    rows = [list(map(reduced, row)) for row in rows]
    while rows:
        pivot = rows.pop()
        if (k := next((k for k, x in enumerate(pivot) if x), None)) is None:
            return False
        rows = [[reduced(x - row[k] / pivot[k] * y) for x, y in zip(row, pivot, strict=True)] for row in rows]
    return True


def has_matching(options: list[Set]) -> bool:
    holder: dict[str, int] = {}

    def place(k: int, tried: set[str]) -> bool:
        for slot in options[k]:
            if slot not in tried:
                tried.add(slot)
                if slot not in holder or place(holder[slot], tried):
                    holder[slot] = k
                    return True
        return False

    return all(place(k, set()) for k in range(len(options)))


def is_forest(edges: list[list[object]]) -> bool:
    component: dict[str, Set] = {}
    for a, b in (map(str, edge) for edge in edges):
        if b in (left := component.get(a, names([a]))):
            return False
        component.update(dict.fromkeys(joined := left | component.get(b, names([b])), joined))
    return True


def feasibility(spec: dict[str, Any]) -> Callable[[Set], bool]:
    family = [
        (names(entry["elements"]), number(entry["capacity"])) for entry in spec.get("blocks", spec.get("sets", []))
    ]
    tests: dict[str, Callable[[Set], bool]] = {
        "uniform": lambda S: len(S) <= number(spec["rank"]),
        "partition": lambda S: all(len(S & A) <= capacity for A, capacity in family),
        "laminar": lambda S: all(len(S & A) <= capacity for A, capacity in family),
        "graphic": lambda S: is_forest([spec["edges"][u] for u in S]),
        "bases": lambda S: any(names(B) >= S for B in spec["bases"]),
        "linear": lambda S: linearly_independent(
            [list(map(number, spec["vectors"][u])) for u in S], int(spec.get("prime") or 0)
        ),
        "transversal": lambda S: has_matching([names(spec["slots"][u]) for u in S]),
        "knapsack": lambda S: sum(number(spec["weights"][u]) for u in S) <= number(spec["budget"]),
    }
    require(spec["type"] in tests, f"unknown constraint {spec['type']!r}")
    return cache(tests[spec["type"]])


class Checker:
    def __init__(self, instance: dict[str, Any], run: dict[str, Any]) -> None:
        require(instance.get("format", "eme-instance/1") == "eme-instance/1", "unknown instance format")
        self.run, self.elements = run, [str(u) for u in instance["elements"]]
        self.constraint = instance.get("constraint") or {"type": "uniform", "rank": len(self.elements)}
        self.feasible = feasibility(self.constraint)
        gathered: Terms = defaultdict(Fraction)
        for A, c in objective_terms(instance["objective"], self.elements):
            gathered[A] += c
        self.terms = {A: c for A, c in gathered.items() if c}
        self.holding = {u: [A for A in self.terms if u in A] for u in self.elements}
        self.f = cache(lambda S: sum(c for A, c in self.terms.items() if not A & S))
        self.eps = number(run["eps"])
        require(self.eps.numerator == 1 and self.eps < 1, "eps is not 1/ℓ for a whole ℓ ≥ 2")
        self.scheduled, ell = run["format"] == SCHEDULED_FORMAT, self.eps.denominator
        schedule = run["schedule"] if self.scheduled else {"parts": ell, "steps": ell**3, "search_eps": run["eps"]}
        self.steps, self.search_eps = schedule["steps"], number(schedule["search_eps"])
        require(len(schedule) == 3 and schedule["parts"] == ell, "the schedule does not have 1/eps parts")
        require(type(self.steps) is int and self.steps > 0 and 0 < self.search_eps < 1, "the schedule is out of range")

    def set(self, field: str) -> Set:
        given = [str(u) for u in self.run[field]]
        require(given == [u for u in self.elements if u in given], f"{field} is not a list of elements in their order")
        require(self.feasible(names(given)), f"{field} is infeasible")
        return names(given)

    def check(self) -> None:
        knapsack = self.constraint["type"] == "knapsack"
        own = {"prefix"} if knapsack else {"start", "swaps", "local_optimum", "avoided_steps"}
        own |= {"schedule"} if self.scheduled else set()
        require(
            set(self.run) == own | {"format", "eps", "steps", "rounding", "solution", "value"}, "wrong set of fields"
        )
        require(len(self.run["steps"]) == self.steps, f"the number of steps is not {self.steps}")
        require(
            self.set("solution") == (self.knapsack() if knapsack else self.matroid()),
            "the run ends at another solution",
        )
        require(number(self.run["value"]) == self.f(self.set("solution")), "the value is wrong")

    def matroid(self) -> Set:
        Z, avoided_steps = self.local_search(), self.run["avoided_steps"]
        require(type(avoided_steps) is int and 0 <= avoided_steps <= self.steps, "avoided_steps is out of range")
        units = dict.fromkeys(self.elements, Fraction(1))
        y = self.greedy(EMPTY, units, lambda i, T, u: not (i <= avoided_steps and u in Z) and self.feasible(T | {u}))
        return max(self.rounding(EMPTY, y, units), Z, key=self.f)

    def knapsack(self) -> Set:
        E, w = self.set("prefix"), {u: number(self.constraint["weights"][u]) for u in self.elements}
        require(self.scheduled or len(E) <= self.eps**-2, "the prefix is too long")
        left = number(self.constraint["budget"]) - sum(w[u] for u in E)
        room = cache(lambda T: (1 - self.eps) * left - sum(w[u] for u in T))
        y = self.greedy(E, w, lambda i, T, u: u not in E and w[u] <= min(self.eps * left, room(T)))
        return E | self.rounding(E, y, w)

    def local_search(self) -> Set:
        f, S, basis, twins = self.f, self.set("start"), EMPTY, [EMPTY, EMPTY]
        for u in self.elements:
            basis |= {u} if self.feasible(basis | {u}) else EMPTY
        while pairs := [
            (u, j)
            for u in self.elements
            for j in (0, 1)
            if u not in twins[0] | twins[1] and self.feasible(twins[j] | {u}) and f(twins[j] | {u}) > f(twins[j])
        ]:
            u, j = max(pairs, key=lambda pair: f(twins[pair[1]] | {pair[0]}) - f(twins[pair[1]]))
            twins[j] |= {u}
        require(f(S) >= max(map(f, twins)), "the start is worse than TwinGreedy's set")
        threshold = self.search_eps * f(S) / max(len(basis), 1)

        def improves(out: Set, into: Set) -> bool:
            score = f(S | into) + f(S - out) - 2 * f(S)
            return bool(out <= S and not into & S and score >= threshold and score > 0) and self.feasible(
                S - out | into
            )

        def options(side: Iterable[str]) -> list[Set]:  # the empty set stands for a dummy
            return [EMPTY, *(names([u]) for u in side)]

        for k, swap in enumerate(self.run["swaps"], 1):
            out, into = (EMPTY if u is None else names([u]) for u in swap)
            require(into <= set(self.elements) and improves(out, into), f"swap {k} is not allowed")
            S = S - out | into
        require(self.set("local_optimum") == S, "the swaps do not end at the local optimum")
        require(not any(improves(a, b) for a in options(S) for b in options(self.elements)), "a swap is still possible")
        return S

    def greedy(self, base: Set, w: dict[str, Fraction], allowed: Callable[[int, Set, str], bool]) -> Terms:
        """Redo every Split, ties included, and return y."""
        ell, scale = self.eps.denominator, lcm(*(c.denominator for c in self.terms.values()))
        worth = {A: 0 if A & base else int(-c * scale) for A, c in self.terms.items()}  # times a common factor
        unit = lcm(*(x.numerator for x in w.values() if x))
        per_weight = {u: int(unit / x) if x else 1 for u, x in w.items()}
        times: Counter[Set] = Counter()
        for i, picks in enumerate(self.run["steps"], 1):
            parts, T, expected = [EMPTY] * ell, EMPTY, []
            score = cache(lambda u, S, now=worth: per_weight[u] * sum(now[A] for A in self.holding[u] if not A & S))
            while True:
                distinct = [j for j, S in enumerate(parts) if parts.index(S) == j]
                pairs = [
                    (u, j)
                    for u in self.elements
                    if u not in T and allowed(i, T, u)
                    for j in distinct
                    if score(u, parts[j]) > 0
                ]
                if not pairs:
                    break
                _, _, first = max((not w[u], score(u, parts[j]), -k) for k, (u, j) in enumerate(pairs))
                u, j = pairs[-first]
                parts[j], T = parts[j] | {u}, T | {u}
                expected.append([u, j + 1])
            require([[str(u), j] for u, j in picks] == expected, f"step {i} does not make the greedy's picks")
            times.update(filter(None, parts))
            hits = Counter(A for S in parts for A in {A for u in S for A in self.holding[u]})
            most = max(hits.values(), default=0)
            worth = {A: c * ((self.steps - 1) ** hits[A] * self.steps ** (most - hits[A])) for A, c in worth.items()}
        return {S: 1 - (1 - Fraction(1, self.steps)) ** k for S, k in times.items()}

    def rounding(self, base: Set, y: Terms, w: dict[str, Fraction]) -> Set:
        moves, knapsack = self.run["rounding"], self.constraint["type"] == "knapsack"
        alone = [k for k, entry in enumerate(moves, 1) if len(entry) == 1 and w[str(entry[0][0])]]
        require(
            len(alone) <= 1 and not (knapsack and alone and alone[0] < len(moves)),
            "an element is rounded alone too early",
        )
        for k, entry in enumerate(moves, 1):
            new = {str(u): number(x) for u, x in entry}
            for u in new:
                y = relax(y, u)
            old = {u: y.pop(names([u])) for u in new}
            require(
                len(new) == len(entry) in (1, 2) and all(0 < old[u] < 1 and 0 <= new[u] <= 1 for u in new),
                f"rounding {k} is out of range",
            )
            shift = sum(w[u] * (new[u] - old[u]) for u in new)
            require(len(new) == 1 or not shift, f"rounding {k} is no even trade")
            require({0, 1} & set(new.values()) or (len(new) == 2 and not knapsack), f"rounding {k} stops short")
            slopes: Terms = defaultdict(Fraction)
            for A in {A for u in new for A in self.holding[u] if not A & base}:
                slopes[A & names(new)] += self.terms[A] * prod(1 - p for S, p in y.items() if S & A)
            rise = sum(c * (prod(1 - new[u] for u in A) - prod(1 - old[u] for u in A)) for A, c in slopes.items())
            require(rise >= 0, f"rounding {k} lowers F")
            y |= {names([u]): x for u, x in new.items() if x}
        require(set(y.values()) <= {1}, "the rounding leaves a fractional coordinate")
        return EMPTY.union(*y)


def relax(y: Terms, u: str) -> Terms:
    missing: Terms = defaultdict(lambda: Fraction(1), {names([u]): Fraction(1)})
    for S, p in y.items():
        for piece in filter(None, [S - {u}, S & {u}]):
            missing[piece] *= 1 - p
    return {S: 1 - chance for S, chance in missing.items()}


def check(instance: dict[str, Any], certificate: dict[str, Any]) -> None:
    """Raise Refused, with the reason, unless the certificate is a true run on this instance."""
    try:
        body = {key: value for key, value in certificate.items() if key != "digest"}
        require(body.get("format") in (FORMAT, SCHEDULED_FORMAT), "unknown certificate format")
        require(certificate.get("digest") == digest(body), "the digest does not match")
        Checker(instance, body).check()
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        raise Refused(f"a field is malformed ({error!r:.80})") from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    sys.set_int_max_str_digits(0)
    try:
        instance, certificate = (
            json.loads(Path(p).read_bytes(), parse_float=str, object_pairs_hook=without_repeats) for p in arguments
        )
    except (OSError, ValueError, RecursionError) as error:
        print(f"usage: certificate_checker.py INSTANCE.json CERTIFICATE.json ({error})", file=sys.stderr)
        return 2
    try:
        check(instance, certificate)
    except Refused as reason:
        print(f"refused: {ascii(str(reason))[1:-1]}")
        return 1
    print(f"confirmed: a feasible set of value {certificate['value']}, reached by a true run")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
