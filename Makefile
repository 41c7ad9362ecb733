# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml setup.py $(shell find zkpoly tests -name '*.[ch]pp')

.PHONY: demo test lint benchmarks sanitize

demo: $(VENV)/.demo
	$(BIN)/zkpoly quotient examples/circuit/demo.r1cs examples/circuit/demo.wtns -o $(VENV)/demo-quotient.json
	@echo; echo "The same witness with the price changed fails, and is explained by signal name:"
	$(BIN)/zkpoly witness examples/circuit/demo.r1cs examples/circuit/demo.wrong.json; test $$? = 1

test: $(VENV)/.dev
	$(BIN)/python -m pytest -q -n auto --dist loadfile --every-backend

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
