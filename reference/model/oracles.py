"""Oracles that announce every query, and the listener that counts them."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from reference.rationals import Q
from reference.sets import Mask, SetFunction

from .events import ClosedFormAnswer, Emit, Event, Phase, Query
from .matroid import Matroid
from .miss_form import well_hashed

if TYPE_CHECKING:
    import sqlite3

KINDS = ("value", "independence")


def value_oracle(f: SetFunction, emit: Emit) -> SetFunction:
    def ask(S: Mask) -> Q:
        answer = f(S)
        emit(Query("value", S, answer))
        return answer

    return ask


def independence_oracle(M: Matroid, emit: Emit) -> Matroid:
    def ask(S: Mask) -> bool:
        answer = M.independent(S)
        emit(Query("independence", S, answer))
        return answer

    return replace(M, independent=ask)


def totals(by_phase: Mapping[str, Mapping[str, int]]) -> dict[str, int]:
    return {kind: sum(row[kind] for row in by_phase.values()) for kind in (*KINDS, "closed_form")}


class QueryCounter:
    """Counts calls and distinct sets, by kind and phase. Sets past `in_memory` go to a scratch file."""

    def __init__(self, in_memory: int = 100_000) -> None:
        self._phase = "set-up"
        self._calls: Counter[tuple[str, str]] = Counter()
        self._recent: defaultdict[tuple[str, str], set[Hashable]] = defaultdict(set)
        self._held = 0
        self._in_memory = in_memory
        self._disk: sqlite3.Connection | None = None

    def __call__(self, event: Event) -> None:
        if type(event) is ClosedFormAnswer:
            self._calls["closed_form", self._phase] += 1
        elif type(event) is Query:
            key = event.kind, self._phase
            self._calls[key] += 1
            if (S := well_hashed(event.set)) not in self._recent[key]:
                self._recent[key].add(S)
                self._held += 1
                if self._held > self._in_memory:
                    self._spill()
        elif type(event) is Phase:
            self._phase = event.name

    def _spill(self) -> "sqlite3.Connection":
        if self._disk is None:
            import sqlite3

            self._disk = sqlite3.connect("")  # a private file that SQLite removes itself
            self._disk.execute("CREATE TABLE seen (kind, phase, s, PRIMARY KEY (kind, phase, s)) WITHOUT ROWID")
        for (kind, phase), sets in self._recent.items():
            rows = ((kind, phase, hex(S) if isinstance(S, int) else S) for S in sets)
            self._disk.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?, ?)", rows)
        self._recent.clear()
        self._held = 0
        return self._disk

    def finish(self) -> dict[str, dict[str, int]]:
        """phase → {value, independence, closed_form, distinct_value, distinct_independence}."""
        if self._disk is None:
            distinct = {key: len(sets) for key, sets in self._recent.items()}
        else:
            rows = self._spill().execute("SELECT kind, phase, count(*) FROM seen GROUP BY kind, phase")
            distinct = {(kind, phase): count for kind, phase, count in rows}
            self._disk.close()
        return {
            phase: {kind: self._calls[kind, phase] for kind in (*KINDS, "closed_form")}
            | {f"distinct_{kind}": distinct.get((kind, phase), 0) for kind in KINDS}
            for _, phase in self._calls
        }
