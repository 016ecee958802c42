"""Plausible wrong implementations, and false statements. Each is one edit to one function."""

from . import ours, paper, statements
from .mutant import applied

__all__ = ["MUTANTS", "applied"]

MUTANTS = [*paper.MUTANTS, *ours.MUTANTS, *statements.MUTANTS]
