# Every target makes the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: book test lint messages gallery bench preview clean

book: .venv/installed
	$(BIN)/trmdoc build --strict book

test: .venv/installed-dev
	$(BIN)/python -m compileall -q trmdoc sphinx_ext
	$(BIN)/pytest -q -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

messages: .venv/installed-dev
	$(BIN)/python tests/catalogues.py

gallery: .venv/installed-dev
	$(BIN)/python tests/gallery.py

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

preview: .venv/installed-dev
	$(BIN)/sphinx-autobuild book book/_build/preview

clean:
	rm -rf book/_build

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
