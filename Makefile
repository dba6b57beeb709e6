# Each target sets up its own environment in $(VENV) first.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test test-all lint bench

run: $(VENV)/has-product
	$(BIN)/thermofatigue run

test: $(VENV)/has-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal

test-all: $(VENV)/has-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal --thorough

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

bench: $(VENV)/has-bench
	status=0; for name in runs counting lives engines trucks reading gauge_records surveys studies design commands; do $(BIN)/python benchmarks/$$name.py || status=1; done; exit $$status

$(VENV)/has-venv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.13")'
	$(PYTHON) -m venv $(VENV)
	touch $@

$(VENV)/has-product: pyproject.toml $(VENV)/has-venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-dev $(VENV)/has-bench: $(VENV)/has-%: pyproject.toml $(VENV)/has-venv
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
