"""What a problem is: objectives, constraints, oracles, and the schedule and events of a run."""
