"""Keeping solutions out of the folder that a student build writes."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.builders.latex import LaTeXBuilder
from sphinx.config import Config

from trmdoc.views.figures.figure import PREFIX

from ..config import is_student
from ..domain import trm_domain
from ..ledger import Ledger, ledger_of
from ..pictures import cache_folder
from ..writers.typst.builder import PdfBuilder
from .audit import audit

MARKER = ".trmdoc-solutions"


def _keep_marker_out_of_epub(_: Sphinx, config: Config) -> None:
    config.epub_exclude_files = [*config.epub_exclude_files, MARKER]


def _guard_folders(app: Sphinx) -> None:
    if not is_student(app.config):
        for folder in (Path(app.outdir), Path(app.doctreedir), cache_folder(app.env)):
            folder.mkdir(parents=True, exist_ok=True)
            (folder / MARKER).write_text("This folder holds solutions. Do not publish it.\n")
    elif marker := next(Path(app.outdir).rglob(MARKER), None):
        # Sphinx would print a crash report for any other exception.
        raise SystemExit(
            f"trmdoc: refusing to build the student edition into {app.outdir}: {marker.parent}"
            " holds a build of the solutions, whose files would be published with it."
            " Build into another folder, or delete that one first."
        )


def _withhold_source(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    known = trm_domain(app.env).pages.get(page)
    if known and known.has_secrets and is_student(app.config) and context.get("sourcename"):
        Path(app.outdir, "_sources", context["sourcename"]).unlink(missing_ok=True)
        context["sourcename"] = ""


def _forget_old_words(app: Sphinx) -> list[Any]:
    """The search index keeps a word, with no page beside it, after the word has gone."""
    if indexer := getattr(app.builder, "indexer", None):
        for words in (indexer._mapping, indexer._title_mapping):
            for word in [word for word, pages in words.items() if not pages]:
                del words[word]
    return []  # the event asks for extra pages


def _products(builder: Builder) -> Iterator[Path]:
    """The files that this build makes from the author's pages, images and downloads."""
    env, out = builder.env, Path(builder.outdir)
    yield from (Path(builder.doctreedir, f"{docname}.doctree") for docname in env.all_docs)
    if isinstance(builder, PdfBuilder):
        yield from builder.printed
    elif isinstance(builder, LaTeXBuilder):
        sources = [out / entry[1] for entry in builder.document_data]
        yield from (*sources, *(source.with_suffix(".pdf") for source in sources))
    elif isinstance(builder, StandaloneHTMLBuilder):
        for docname in env.all_docs:
            yield Path(builder.get_output_path(docname))
            suffix, source = (
                builder.config.html_sourcelink_suffix,
                str(env.doc2path(docname, False)),
            )
            yield out / "_sources" / (source.removesuffix(suffix) + suffix)
        images = (name for _, name in env.images.values() if not name.startswith(PREFIX))
        yield from (out / builder.imagedir / name for name in images)  # `pictures.py` sees to ours
        yield from (out / "_downloads" / name for _, name in env.dlfiles.values())
    elif suffix := getattr(builder, "out_suffix", None):
        yield from (out / f"{docname}{suffix}" for docname in env.all_docs)


def _watch_output(app: Sphinx) -> None:
    app.connect(
        "build-finished", partial(_tidy_output, ledger=ledger_of(app.builder)), priority=990
    )


def _tidy_output(app: Sphinx, failure: Exception | None, ledger: Ledger) -> None:
    """What has gone from the book, or into a solution, must not stay behind."""
    if failure:
        ledger.made_from = {}
    else:
        files = (file for file in _products(app.builder) if file.is_relative_to(ledger.folder))
        current = sorted(map(ledger.name, files))
        for name in set(ledger.products) - set(current):
            (ledger.folder / name).unlink(missing_ok=True)
        ledger.products = current
        if is_student(app.config):
            audit(app, ledger)
    ledger.save()


def register(app: Sphinx) -> None:
    app.connect("config-inited", _keep_marker_out_of_epub)
    app.connect("builder-inited", _guard_folders, priority=1)
    app.connect("builder-inited", _watch_output, priority=2)
    app.connect("html-page-context", _withhold_source, priority=1)
    app.connect("html-collect-pages", _forget_old_words)
