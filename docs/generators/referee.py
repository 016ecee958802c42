"""The generated part of referee.md."""

from .tightness import records

BLOCKS = [records]
