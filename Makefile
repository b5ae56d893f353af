PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint examples reference

demo: .venv/.run
	$(BIN)/seiscode demo --out out

test: .venv/.test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

examples: .venv/.run
	$(BIN)/python tools/write_examples.py

reference: .venv/.run
	$(BIN)/python tools/write_reference.py

.venv/.run: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "seiscode needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -c constraints.txt -e .
	$(BIN)/python -m compileall -q seiscode
	touch $@

.venv/.test: .venv/.run
	$(BIN)/pip install -q -c constraints.txt -e '.[test,lint]'
	touch $@
