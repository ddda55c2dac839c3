PYTHON ?= python3
BIN := .venv/bin
FIRST_RELEASE := 76cc806

.PHONY: demo test lint test-sage test-latex benchmark docs

demo: .venv/installed
	$(BIN)/laxcore derive H1

test: .venv/test-tools
	$(BIN)/python -m pytest -q -n auto

lint: .venv/test-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# passagemath weighs over 1 GB, so it gets an environment of its own.
test-sage: .venv-sage/installed
	.venv-sage/bin/python -m pytest -q -m sage tests/formats/read/test_sage.py

test-latex: .venv/test-tools
	$(BIN)/python -m pytest -q -n auto -m pdflatex

benchmark: .venv/installed .venv-release/installed
	$(BIN)/python -m compileall -q laxcore backends plugins
	$(BIN)/python tests/benchmarks/run.py .venv-release/bin

docs: .venv/test-tools
	$(BIN)/python docs/generate.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q laxcore backends plugins
	touch $@

.venv/test-tools: .venv/installed
	$(BIN)/python -m pip install -q -e ".[test,lint]"
	touch $@

.venv-release/installed:
	$(PYTHON) -m venv .venv-release
	git archive --prefix=source/ $(FIRST_RELEASE) | tar -x -C .venv-release
	.venv-release/bin/python -m pip install -q .venv-release/source
	touch $@

.venv-sage/installed: pyproject.toml
	$(PYTHON) -m venv .venv-sage
	.venv-sage/bin/python -m pip install -q -e ".[sage]" pytest hypothesis
	touch $@
