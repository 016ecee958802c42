"""The three moves that both roundings are made of. None of them lowers F."""

from reference.errors import BoundExceeded
from reference.extension.evaluator import Chooser
from reference.extension.vector import Vector
from reference.model.events import Emit, Move, Relaxed, Rounded, Settled
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, mask_of, members


class RoundingState:
    """The vector y, with its marginals x, while it is being rounded."""

    def __init__(self, F: Chooser, y: Vector, emit: Emit) -> None:
        self._F, self._y, self._emit = F, y, emit
        self._relaxed: Mask = 0
        self.x = y.marginals()
        self.fractional: Mask = mask_of(u for u in self.x if self.x[u] != 1)
        self._trades_left = 2 * len(self.x)

    def next_pair(self, among: Mask) -> tuple[int, int]:
        """Two fractional elements u < v, both relaxed: those already relaxed first, then the lowest."""
        ranked = sorted(members(among & self.fractional), key=lambda u: not self._relaxed >> u & 1)
        u, v = sorted(ranked[:2])
        self._relax(u)
        self._relax(v)
        return u, v

    def trade(self, u: int, v: int, raise_u: tuple[Q, Q], raise_v: tuple[Q, Q]) -> None:
        """Move (x_u, x_v) to the better end of a segment on which F is convex; u rises in a tie."""
        self._trades_left -= 1
        if self._trades_left < 0:
            raise BoundExceeded("the rounding needs more than two trades for each element")
        first, second = (self._y.updated({1 << u: x_u, 1 << v: x_v}) for x_u, x_v in (raise_u, raise_v))
        self._go_to(self._F.better(first, second), u, v)
        self._emit(Move(u, v, (first, second), self._y))

    def settle(self, u: int) -> None:
        """Give u its better value; it is dropped in a tie."""
        self._relax(u)
        self._go_to(self._F.better(self._y.updated({1 << u: ZERO}), self._y.updated({1 << u: ONE})), u)
        self._emit(Settled(u, self._y))

    def finish(self) -> Mask:
        S = mask_of(u for u in self.x if self.x[u] == 1)
        self._emit(Rounded(S))
        return S

    def _relax(self, u: int) -> None:
        if not self._relaxed >> u & 1:
            self._y = self._y.relax(u)
            self._relaxed |= 1 << u
            self._emit(Relaxed(u, self._y))

    def _go_to(self, y: Vector, *moved: int) -> None:
        self._y = y
        for u in moved:
            self.x[u] = y[1 << u]
            if self.x[u] in (0, 1):
                self.fractional &= ~(1 << u)
