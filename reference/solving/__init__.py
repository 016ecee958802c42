"""From a problem to a run: defaults, cost, wiring, and what is proved of the answer."""
