"""Audit the audit: every wrong implementation is caught, and every checker is seen to fail."""

from contextlib import suppress
from functools import cache

import pytest
from mutants import MUTANTS, applied

from proofs_check.auditing.campaign import bundled_jobs
from proofs_check.auditing.jobs import audited_run_of, follow
from proofs_check.cli import main
from proofs_check.proof.algebra import Algebra
from proofs_check.proof.claim import CHECKS, checks_for
from proofs_check.proof.lines import Outcome
from reference.model.budget import Budget


class AllCaught(Exception):
    pass


def name_of(check):
    return f"{check.claim.id}:{check.lines.__name__}"


@cache
def jobs():
    """The instances of `eme audit` itself, quickest first."""
    return sorted(
        bundled_jobs(), key=lambda job: (job.schedule.steps * max(job.problem.ground.size, 5), -job.problem.ground.size)
    )


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: mutant.name)
def test_the_right_checks_catch_it(mutant):
    waiting = set(mutant.caught_by.split())
    knapsacks = {
        any(word in name for word in ("-2:", "-28", "-29", "-30", "-31", "-34", "knapsack")) for name in waiting
    }

    def observe(moment):
        for check in checks_for(moment):
            if name_of(check) in waiting and any(line.outcome is Outcome.VIOLATED for line in check.lines(moment)):
                waiting.remove(name_of(check))
        if not waiting:
            raise AllCaught

    candidates = [job for job in jobs() if isinstance(job.problem.rule, Budget) in knapsacks]
    with applied(mutant), suppress(AllCaught):
        observe(Algebra())
        for job in candidates:
            with suppress(ValueError, ArithmeticError, LookupError, StopIteration):  # a crash is no catch
                follow(job, audited_run_of(job), observe)
    assert not waiting


def test_every_checker_is_named_by_some_mutant():
    everything = {name_of(check) for checks in CHECKS.values() for check in checks}
    assert everything == {name for mutant in MUTANTS for name in mutant.caught_by.split()}


def test_a_broken_algorithm_fails_the_command_and_shows_where(capsys):
    with applied(next(mutant for mutant in MUTANTS if mutant.name == "Z not avoided")):
        assert main(["audit", "--claim", "corollary-19", "--jobs", "1"]) == 1
    printed = capsys.readouterr().out
    for part in "FAILED corollary-19", "|T ∩ Z| = 0", "sides:", "step 1", '"objective"':
        assert part in printed
