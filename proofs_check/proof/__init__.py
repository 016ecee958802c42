"""The words that claims are written in: claim, line, moment and exact reals."""
