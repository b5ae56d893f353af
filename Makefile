PYTHON ?= python3
BIN := .venv/bin
CHECK_PYTHON := import platform, sys; \
	last = 13 if (sys.platform, platform.machine()) == ("darwin", "x86_64") else 15; \
	sys.exit(0 if (3, 11) <= sys.version_info[:2] <= (3, last) else \
	"seiscode needs Python 3.11 to 3.%d on this machine: run make PYTHON=python3.%d" % (last, last))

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
	@$(PYTHON) -c '$(CHECK_PYTHON)'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -c constraints.txt -e .
	$(BIN)/python -m compileall -q seiscode
	touch $@

.venv/.test: .venv/.run
	$(BIN)/pip install -q -c constraints.txt -e '.[test,lint]'
	touch $@
