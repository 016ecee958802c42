"""The search for instances on which a statement nearly fails (docs/tightness.md).

Floats only suggest instances. Each is scored by the real algorithm, exactly, before it is stored.
"""
