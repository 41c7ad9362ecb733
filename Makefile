# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml setup.py $(shell find zkpoly tests -name '*.[ch]pp')

.PHONY: demo test test-slow lint benchmarks sanitize

demo: $(VENV)/.demo
	@sh examples/circuit/demo.sh $(BIN)/python $(VENV)/demo-quotient.json

test: $(VENV)/.dev
	$(BIN)/python -m pytest -q -n auto --dist loadfile -m "not slow"

# The other back ends, and the tests that take long.
test-slow: $(VENV)/.dev
	$(BIN)/python -m pytest -q -n auto --dist loadfile -m slow --every-backend

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

sanitize: $(VENV)/.dev
	PYTHON=$(abspath $(BIN))/python tools/sanitize.sh quick

benchmarks: $(VENV)/.dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.demo: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/pip install -q --disable-pip-version-check -e .
	touch $@

$(VENV)/.dev: $(BUILD_INPUTS) | $(BIN)/python
	ZKPOLY_REQUIRE_NATIVE=1 ZKPOLY_MODELS=1 $(BIN)/pip install -q --disable-pip-version-check -e '.[test,dev]'
	touch $@ $(VENV)/.demo
