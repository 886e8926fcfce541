PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-qgis lint benchmarks

demo: .venv/has-product  ## Plan the Helsinki example into maps/helsinki/
	$(BIN)/mprp-gis plan examples/helsinki.toml

# One small solve first, so that the search is compiled once and not by every test process.
test: .venv/has-test
	$(BIN)/mprp-gis solve tests/cases/small-1.vrp --quiet --out .venv/first-solution.json
	$(BIN)/pytest -q -n auto --maxprocesses 4 --ignore tests/qgis/test_in_qgis.py

# Drives the plugin in a real QGIS (apt-get install qgis python3-qgis), and draws the picture of
# docs/qgis.md in pytest's temporary folder. QGIS_PYTHON names the Python of another QGIS.
test-qgis: .venv/has-test
	$(BIN)/pytest -q tests/qgis

lint: .venv/has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: .venv/has-benchmarks  ## Needs MPRP_GIS_DATA; see docs/benchmarks.md
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
