"""What the checks found, line by line: counts, the tightest case, and the first violations."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from proofs_check.proof.algebra import Algebra
from proofs_check.proof.claim import Check, checks_for
from proofs_check.proof.lines import Line, Outcome
from proofs_check.proof.moments import Moment
from proofs_check.proof.reals import Real, approximate
from reference.rationals import ONE, Q, exact, rational, short
from reference.sets import Ground

from .records import Evaluation

KEPT_VIOLATIONS = 3
EVIDENCE = ("symbolic", "exhaustive", "sampled")


def case_of(line: Line, instance: str = "", where: str = "", ground: Ground | None = None) -> Evaluation:
    """One evaluation, as the report holds it. Long or irrational numbers are cut to 15 digits."""
    case: Evaluation = {
        "formula": line.formula,
        "instance": instance,
        "where": where,
        "sets": {name: ground.show(S) for name, S in line.sets.items()} if ground else {},
        "outcome": line.outcome.value,
        "sides": line.sides,
        "relation": line.relation,
    }
    if not isinstance(line.left, str):
        case["left"], case["right"], case["slack"] = map(_written, (line.left, line.right, line.slack))
    return case


def _written(side: Real | str) -> str:
    value = approximate(side) if not isinstance(side, str) else rational(side)
    return exact(value if value.denominator < 10**15 else rational(short(value, 15)))


def relative_slack(line: Line) -> Q | None:
    """The slack of an inequality, as a share of its larger side."""
    larger = line.right if line.relation in ("≤", "<") else line.left
    if isinstance(larger, str) or line.relation == "=":
        return None
    return line.slack and min(ONE, line.slack / (abs(approximate(larger)) or line.slack))


@dataclass
class Tally:
    """One line of one proof, over all its evaluations."""

    why: str
    concludes: bool
    counts: Counter[Outcome] = field(default_factory=Counter)
    evidence: set[str] = field(default_factory=set)
    tightness: Q | None = None
    tightest: Evaluation | None = None
    violations: list[Evaluation] = field(default_factory=list)

    def is_tighter(self, tightness: Q | None) -> bool:
        return self.tightest is None or (
            tightness is not None and (self.tightness is None or tightness < self.tightness)
        )

    def absorb(self, other: "Tally") -> None:
        if other.tightest and self.is_tighter(other.tightness):
            self.tightness, self.tightest, self.why = other.tightness, other.tightest, other.why
        self.counts += other.counts
        self.evidence |= other.evidence
        self.violations = [*self.violations, *other.violations][:KEPT_VIOLATIONS]


class Findings:
    """An observer that runs the checks of the wanted claims."""

    def __init__(self, wanted: Collection[str]) -> None:
        self._wanted = wanted
        self.tallies: dict[tuple[str, str], Tally] = {}  # by claim and formula

    def __call__(self, moment: Moment | Algebra) -> None:
        for check in checks_for(moment):
            if check.claim.id in self._wanted:
                self.record(check.claim.id, check.lines(moment), moment, _evidence(check, moment))

    def record(self, claim: str, lines: Iterable[Line], moment: Moment | Algebra, evidence: str) -> None:
        place = (
            (moment.run.name, moment.where, moment.run.ground)
            if isinstance(moment, Moment)
            else ("", moment.where, None)
        )
        for line in lines:
            if (tally := self.tallies.get((claim, line.formula))) is None:
                tally = self.tallies[claim, line.formula] = Tally(line.why, line.concludes)
            tally.counts[line.outcome] += 1
            if line.outcome is Outcome.HELD:
                tally.evidence.add(evidence)
                if tally.tightness != 0 and tally.is_tighter(tightness := relative_slack(line)):
                    tally.tightness, tally.tightest, tally.why = tightness, case_of(line, *place), line.why
            elif line.outcome is Outcome.VIOLATED and len(tally.violations) < KEPT_VIOLATIONS:
                tally.violations.append(case_of(line, *place))

    def absorb(self, other: "Findings") -> None:
        for key, tally in other.tallies.items():
            self.tallies.setdefault(key, Tally(tally.why, tally.concludes)).absorb(tally)


def _evidence(check: Check, moment: Moment | Algebra) -> str:
    if isinstance(moment, Algebra):
        return "symbolic"
    size = moment.run.padded.size if check.dummies else moment.run.n
    return "exhaustive" if check.every_set and moment.run.enumerates(size) else "sampled"
