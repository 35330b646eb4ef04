PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test lint build clean

# Builds, then solves a bundled formula and checks the proof.
demo: build
	$(BIN)/proofsat solve examples/pigeons.cnf --proof build/pigeons.drat --expect unsat
	$(BIN)/proofsat check examples/pigeons.cnf build/pigeons.drat

# Everything that CI runs.
test: build lint
	$(BIN)/python tools/install_drat_trim.py $(BIN)
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/pytest

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Recompiles the units whose sources changed.
build: $(VENV)/installed
	$(BIN)/python setup.py --quiet build_ext --inplace

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --upgrade "setuptools>=77" "Cython>=3.1,<4"
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/pip install --quiet --disable-pip-version-check --no-build-isolation --editable ".[dev]"
	touch $@

clean:
	rm -rf $(VENV) build dist *.egg-info
	find . -name '_compiled*.so' -delete
