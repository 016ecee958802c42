"""Which instances are audited, how their runs are followed, and the report."""
