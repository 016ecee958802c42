"""Instances to run on: seeded families, hard instances and their optima."""
