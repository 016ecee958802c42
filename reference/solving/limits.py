"""How much work a run may be, and the refusal of more. All of it is counted, and no clock is read."""

from collections.abc import Sequence
from itertools import pairwise

from reference.errors import LimitError, option
from reference.model.events import Settings
from reference.rationals import short

SECOND = 10**9
TIME_LIMIT = 3600 * SECOND
MOST_SETS = 10**6  # that the first gains of one step may ask the oracle for
LAW_TIME_LIMIT = 300 * SECOND  # for the first gains of the steps left; the other gains cost a few times that


def refuse_if_law_outgrows(settings: Settings, size: int, outcomes: Sequence[int], bits: int) -> None:
    """A law never shrinks, so each step left costs at least its outcomes times the elements.

    One that has multiplied in both of the last two steps is expected to do so twice more, by up to 4.
    """
    schedule, step = settings.schedule, len(outcomes)
    left = schedule.steps - step
    growth = min(4, *(after // before for before, after in pairwise([1, 1, *outcomes][-3:])))
    sets = outcomes[-1] * size * growth ** min(2, left)
    if sets > MOST_SETS or (left + 1) * outcomes[-1] * size * (300 + bits // 30) > LAW_TIME_LIMIT:
        # Two parts at most quadruple the law in a step.
        steps = max((count for count in range(1, 9) if size * 4 ** (count - 1) <= MOST_SETS), default=1)
        remedy = f"the schedule {option('eps', '1/2')} with {option('steps', steps)}"
        raise LimitError(
            f"by step {step:,} of {schedule.steps:,} the law of R(y) has {outcomes[-1]:,} outcomes, and the estimate "
            f"is {sets:,} values of f for a step. Use fewer parts or steps ({remedy} will do), give the objective a "
            f"closed form, or run it anyway with {option('force', True)}"
        )


def too_long(nanoseconds: int, remedy: str) -> LimitError:
    return LimitError(
        f"this would take hours: the estimate is {duration(nanoseconds)}. "
        f"Shrink it with {remedy}, or run it anyway with {option('force', True)}"
    )


def duration(nanoseconds: int) -> str:
    for name, length in ("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60):
        if nanoseconds >= 2 * length * SECOND:
            return f"{short(nanoseconds // (length * SECOND), 2)} {name}"
    return f"{nanoseconds // SECOND} seconds"
