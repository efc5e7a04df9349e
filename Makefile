PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: all setup test lint format docs messages pins bench

all: setup
	$(BIN)/scrflow run --cores $(CORES)

# pip compiles what it installs, but not an editable library.
setup: .venv/installed
	@$(BIN)/python -m compileall -q workflow/scrflow

.venv/installed: envs/requirements.txt envs/requirements-dev.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("scrflow needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r envs/requirements-dev.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

test: lint
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

format: setup
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/snakefmt Snakefile workflow/rules

docs: setup
	$(BIN)/python -m scrflow.studies.reference > docs/settings.md
	$(BIN)/python docs/result_tables.py
	$(BIN)/python docs/rule_graph.py

messages: setup
	$(BIN)/python resources/locale/update.py

# Needs uv. Keeps the versions that are pinned; add --upgrade to move them.
COMPILE := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(COMPILE) --output-file envs/requirements.txt
	$(COMPILE) --extra dev --constraint envs/requirements.txt --output-file envs/requirements-dev.txt
	$(COMPILE) --extra slurm --constraint envs/requirements.txt --output-file envs/requirements-slurm.txt

bench: setup
	for benchmark in benchmarks/bench_*.py; do $(BIN)/python $$benchmark || exit 1; done
