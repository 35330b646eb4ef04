"""Benchmarks against other solvers. Run them from the root: `python -m bench.solve --help`."""
