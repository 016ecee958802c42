"""A listener that keeps the parts of every step, from which each yⁱ follows."""

from collections import Counter
from itertools import chain

from reference.extension.vector import Vector
from reference.model.events import Event, Prefix, Settings, Step
from reference.rationals import ONE
from reference.sets import Mask


class StepRecorder:
    """A matroid's one greedy counts as that of the prefix ∅."""

    settings: Settings

    def __init__(self) -> None:
        self._current: list[tuple[Mask, ...]] = []
        self.parts = {0: self._current}  # by prefix

    def __call__(self, event: Event) -> None:
        if type(event) is Step:
            self._current.append(event.parts)
        elif type(event) is Prefix:
            self._current = self.parts[event.set] = []
        elif type(event) is Settings:
            self.settings = event

    def vector(self, prefix: Mask, steps: int) -> Vector:
        """y after this many steps. The prefix and any given elements are one more coordinate, at 1."""
        times, tails = Counter(chain.from_iterable(self.parts[prefix][:steps])), 1 - self.settings.schedule.delta
        return Vector({T: 1 - tails**k for T, k in times.items()} | {prefix | self.settings.given: ONE})
