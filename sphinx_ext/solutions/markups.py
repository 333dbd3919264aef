"""Which parser reads a page, and with what settings."""

import json
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sphinx.application import Sphinx
from sphinx.util import get_filetype

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from myst_parser.config.main import MdParserConfig


class Markdown(NamedTuple):
    settings: "MdParserConfig"

    def block_parser(self) -> "MarkdownIt":
        from markdown_it.renderer import RendererHTML
        from myst_parser.parsers.mdit import create_md_parser

        return create_md_parser(self.settings, RendererHTML).disable("inline")


Markup = Markdown | None  # None is reStructuredText


def markup_of(app: Sphinx, path: Path, text: str) -> Markup:
    parser = app.registry.get_source_parser(get_filetype(app.config.source_suffix, path))
    if {"restructuredtext", "rst"} & set(parser.supported) or path.suffix == ".rst":
        return None
    from myst_parser.config.main import (
        MdParserConfig,
        TopmatterReadError,
        merge_file_level,
        read_topmatter,
    )

    settings = getattr(app.env, "myst_config", MdParserConfig())
    with suppress(TopmatterReadError):  # the parser reports faults
        notebook = notebook_in(path, text)
        if own := notebook.get("metadata") if notebook else read_topmatter(text):
            settings = merge_file_level(settings, own, lambda *_: None)
    return Markdown(settings)


def notebook_in(path: Path, text: str) -> dict[str, Any] | None:
    with suppress(ValueError):
        if path.suffix == ".ipynb" and isinstance(notebook := json.loads(text), dict):
            return notebook if isinstance(notebook.get("cells"), list) else None
    return None


def prose_cells(notebook: dict[str, Any]) -> list[dict[str, Any]]:
    return [cell for cell in notebook["cells"] if cell.get("cell_type") == "markdown"]


def lines_of(path: Path, text: str) -> list[str]:
    """Those of a notebook are those of its Markdown cells, one cell after the other."""
    notebook = notebook_in(path, text)
    parts = ["".join(cell["source"]) for cell in prose_cells(notebook)] if notebook else [text]
    return "\n".join(parts).split("\n")


def empty_page(path: Path, markup: Markup) -> str:
    if path.suffix == ".ipynb":
        return '{"nbformat": 4, "nbformat_minor": 4, "metadata": {"orphan": true}, "cells": []}'
    return "---\norphan: true\n---\n" if markup else ":orphan:\n"
