PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test acceptance lint functions openapi bench tables probabilities size reproduce lock

run: install
	@exec $(BIN)/unitroot serve

install: .venv/runtime.stamp

# Compiling first saves each test process from doing it at the same time.
test: .venv/test.stamp
	$(BIN)/python -m compileall -q core service
	$(BIN)/python -m unitroot.warmup
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

# Needs Node, Chromium, redis-server, nginx and docker-compose.
acceptance: .venv/test.stamp .venv/lint.stamp .venv/acceptance.stamp
	$(BIN)/pytest -n 2 --dist loadfile -m acceptance tests/acceptance

lint: .venv/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m unitroot.build_functions --check
	$(BIN)/python -m unitroot_service.openapi --check

# Writes out the library's functions, with a keyword for each option.
functions: .venv/lint.stamp
	$(BIN)/python -m unitroot.build_functions

# Records the examples of answers that have changed, from a real service, and writes the document.
openapi: .venv/test.stamp
	$(BIN)/python -m tests.support.documented_answers
	$(BIN)/python -m unitroot_service.openapi

bench: .venv/test.stamp .venv/bench.stamp
	$(BIN)/python -m unitroot.warmup
	$(BIN)/python -m benchmarks $(ONLY)

# Simulates the tables that are missing or stale, so a stopped build resumes. FORCE=1 redoes all.
tables: install
	$(BIN)/python -m unitroot.build_tables $(if $(FORCE),--force) $(ONLY)

probabilities: install
	$(BIN)/python -m validation.probabilities

# The slow tests of size and coverage, then the sweep. ONLY names tests for the sweep alone.
size: .venv/test.stamp
	$(if $(ONLY),,$(BIN)/pytest -n 2 -m size)
	$(BIN)/python -m validation.size $(ONLY)
	$(if $(ONLY),,$(BIN)/python -m validation.over_time)

reproduce: .venv/bench.stamp
	$(BIN)/python -m validation.reproduce

lock: .venv/lint.stamp
	BIN=$(BIN) sh requirements/lock.sh

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/runtime.stamp: requirements/runtime.txt pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --requirement $<
	$(BIN)/pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q core service
	@touch $@

.venv/%.stamp: requirements/%.txt .venv/runtime.stamp
	$(BIN)/pip install --quiet --requirement $<
	@touch $@
