"""The paper's Table 1, run."""
