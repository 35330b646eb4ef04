PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test sanitize lint build clean

# Builds, then solves a bundled formula and checks the proof.
demo: build
	$(BIN)/proofsat solve examples/pigeons.cnf --proof build/pigeons.drat --expect unsat
	$(BIN)/proofsat check examples/pigeons.cnf build/pigeons.drat

# Everything that CI runs.
test: build lint
	$(BIN)/python tools/install_drat_trim.py $(BIN)
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/pytest

# The tests again, on a copy built with AddressSanitizer and UBSan. It needs Linux and GCC.
SANITIZED := $(CURDIR)/build/sanitize
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
TESTS ?= tests
sanitize: $(VENV)/installed
	mkdir -p "$(SANITIZED)"
	tar -c --exclude='./.*' --exclude=./build --exclude='*.so' . | tar -x -C "$(SANITIZED)"
	cd "$(SANITIZED)" && CFLAGS="$(SANITIZERS) -fno-wrapv" LDFLAGS="$(SANITIZERS)" \
		"$(CURDIR)/$(BIN)/python" setup.py --quiet build_ext --inplace
	cd "$(SANITIZED)" && PYTHONPATH="$(SANITIZED):$(SANITIZED)/checker" PYTHONMALLOC=malloc \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
		ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1 \
		"$(CURDIR)/$(BIN)/python" -m pytest --capture=sys $(TESTS)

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
