PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test test-oldest-highs mutants verify sanitize fuzz-readers test-install lint build clean

# Builds, then solves a bundled formula and checks the proof.
demo: build
	$(BIN)/proofsat solve examples/pigeons.cnf --proof build/pigeons.drat --expect unsat
	$(BIN)/proofsat check examples/pigeons.cnf build/pigeons.drat

# The linters and the whole suite.
test: build lint
	$(BIN)/python tools/install_drat_trim.py $(BIN)
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/pytest -n 2 --dist worksteal

# The tests that use HiGHS, with the lowest version of it that pyproject.toml allows.
OLDEST_HIGHS = $(shell sed -n 's/.*"highspy>=\([0-9.]*\)".*/\1/p' pyproject.toml)
HIGHS_TESTS := $(addprefix tests/proofsat/,counts/test_proposers.py logic/test_questions.py \
	structure/test_findings.py structure/test_linear.py structure/test_setbacks.py)
test-oldest-highs: build $(VENV)/tools
	$(BIN)/python tools/install_drat_trim.py $(BIN)
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
		$(INSTALL) --no-deps --only-binary :all: --target "$$folder" highspy==$(OLDEST_HIGHS) && \
		PYTHONPATH="$$folder" $(BIN)/pytest $(HIGHS_TESTS)

# Switches off each check in turn and shows a test that fails. CHECKS chooses some by file or name.
mutants: build $(VENV)/tools
	$(BIN)/python tools/install_drat_trim.py $(BIN)
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m tools.mutants $(CHECKS)

# Proves the kernel with Why3, and shows that unsound changes to it are not proved.
verify:
	sh tools/install_why3.sh
	$(PYTHON) -m tools.verify

# A copy of the tree in folder $(1), built by compiler $(2) with flags $(3); and how to run from it.
define build_copy
	mkdir -p "$(1)"
	tar -c --exclude='./.*' --exclude=./build --exclude='*.so' . | tar -x -C "$(1)"
	cd "$(1)" && CC="$(2)" LDSHARED="$(2) -shared" CFLAGS="$(3) -fno-wrapv" LDFLAGS="$(3)" \
		"$(CURDIR)/$(BIN)/python" setup.py --quiet build_ext --inplace
endef
from_copy = PYTHONPATH="$(1):$(1)/checker:$(1)/fuzz" PYTHONMALLOC=malloc \
	ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1

# The tests again and a campaign, under AddressSanitizer and UBSan. It needs Linux and GCC.
SANITIZED := $(CURDIR)/build/sanitize
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
TESTS ?= tests
sanitize: $(VENV)/tools
	$(call build_copy,$(SANITIZED),$(CC),$(SANITIZERS))
	cd "$(SANITIZED)" && $(call from_copy,$(SANITIZED)) \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
		sh -c '"$$0" -m pytest --capture=sys $(TESTS) && "$$0" -m proofsat_fuzz --count 10000' \
		"$(CURDIR)/$(BIN)/python"

# Coverage-guided fuzzing of each reader under AddressSanitizer. It needs Linux and Clang.
FUZZED := $(CURDIR)/build/fuzzed
READERS ?= formula opb proof frat lidrup sr model trim
READER_SECONDS ?= 600
fuzz-readers: $(VENV)/installed
	$(INSTALL) atheris
	$(call build_copy,$(FUZZED),clang,-fsanitize=address -fsanitize=fuzzer-no-link)
	cd "$(FUZZED)" && for reader in $(READERS); do \
		$(call from_copy,$(FUZZED)) LD_PRELOAD="$$("$(CURDIR)/$(BIN)/python" -c \
			'import atheris; print(atheris.path())')/asan_with_fuzzer.so" \
		"$(CURDIR)/$(BIN)/python" tools/fuzz_readers.py $$reader corpus/$$reader \
			-max_total_time=$(READER_SECONDS) -timeout=60 || exit 1; \
	done

# Installs the last commit from its sdist and from git, and runs each in a new environment.
test-install:
	sh tools/try_install.sh $(PYTHON)

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Recompiles the units whose sources changed.
build: $(VENV)/installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q proofsat checker fuzz

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --upgrade "setuptools>=77" "Cython>=3.1,<4"
	@echo "Compiling, which takes a minute or two the first time."
	$(INSTALL) --no-build-isolation --editable .
	touch $@

$(VENV)/tools: $(VENV)/installed
	$(INSTALL) --no-build-isolation --editable ".[dev]"
	touch $@

clean:
	rm -rf $(VENV) build dist *.egg-info
	find . -name '_compiled*.so' -delete
