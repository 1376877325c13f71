"""Measures the figures of `docs/performance.md`. Run `python -m benchmarks --help`."""
