"""The records of an audit report, key for key as eme-audit/1 stores them."""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

Status: TypeAlias = Literal["holds", "erratum", "failed", "not-applicable"]


class Evaluation(TypedDict):
    """One line of a proof, at one place in one run."""

    formula: str
    instance: str
    where: str
    sets: dict[str, str]
    outcome: str
    sides: str
    relation: str
    left: NotRequired[str]
    right: NotRequired[str]
    slack: NotRequired[str]
    relative_slack: NotRequired[str]


class Counts(TypedDict):
    checks: int
    held: int
    violated: int
    unmet: int
    vacuous: int


class Evidence(TypedDict):
    evidence: list[str]
    tightest: Evaluation | None
    violations: list[Evaluation]


class StrongerRecord(TypedDict):
    """A stronger form of an inequality, and a case that refutes it if the run met one."""

    change: str
    refuted_by: Evaluation | None


class LineRecord(Counts, Evidence):
    formula: str
    why: str
    concludes: bool
    stronger: NotRequired[list[StrongerRecord]]


class ClaimRecord(Counts, Evidence):
    id: str
    status: Status
    conclusions: Counts
    reasons: list[str]
    title: str
    statement: str
    hypotheses: str
    uses: list[str]
    cited: str
    rests_on_cited: list[str]
    errata: list[str]
    lines: list[LineRecord]
    may_be_loose: NotRequired[list[str]]  # in the whole audit: stronger forms of its conclusions, not refuted


class ErratumRecord(TypedDict):
    id: str
    claim: str
    kind: str
    fault: str
    example: str
    repair: str
    effect: str
    error: NotRequired[str]
    falsifies: bool
    substantive: NotRequired[bool]
    reproduced: bool
    printed: list[Evaluation]
    repaired: list[Evaluation]


class RunRecord(TypedDict):
    name: str
    elements: int
    eps: str
    optimum: str
    optimum_proved: bool
    instance: NotRequired[dict[str, Any]]  # instance JSON, where a line was violated
    options: NotRequired[str]  # likewise: those that are not the default
    hypotheses: NotRequired[str]
    steps_sampled_from: NotRequired[int]  # of a run too long to have its values checked at every step


class AuditRecord(TypedDict):
    format: str
    passed: bool
    claims: list[ClaimRecord]
    errata: list[ErratumRecord]
    runs: list[RunRecord]
    stopped_early: NotRequired[bool]  # the code is broken, and only the claims that failed are listed
