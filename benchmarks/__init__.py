"""Measure mprp-gis: `python -m benchmarks --help` lists the suites.

`suites` print the tables. They take their problems from `instances`, run them through `harness`,
beside the solvers in `peers`, and have the plans recounted by `judges`.
"""
