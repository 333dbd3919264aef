"""The end of a build: removing what has gone from the book, the audit, and saving the ledger."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.builders.latex import LaTeXBuilder

from trmdoc.views.figures.figure import is_figure

from .config import is_student
from .ledger import Ledger, ledger_of
from .solutions.audit import audit
from .writers.typst.builder import PdfBuilder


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
            suffix = builder.config.html_sourcelink_suffix
            source = str(env.doc2path(docname, False))
            yield out / "_sources" / (source.removesuffix(suffix) + suffix)
        images = (name for _, name in env.images.values() if not is_figure(name))
        yield from (out / builder.imagedir / name for name in images)  # `pictures.py` sees to ours
        yield from (out / "_downloads" / name for _, name in env.dlfiles.values())
    elif suffix := getattr(builder, "out_suffix", None):
        yield from (out / f"{docname}{suffix}" for docname in env.all_docs)


def _remove(file: Path) -> None:
    file.unlink(missing_ok=True)
    with suppress(OSError):  # unless the folder has more in it
        file.parent.rmdir()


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
            if not ledger.is_new(ledger.folder / name):  # a redirect may have taken its place
                _remove(ledger.folder / name)
        ledger.products = current
        if is_student(app.config):
            audit(app, ledger)
    ledger.save()


def register(app: Sphinx) -> None:
    app.connect("builder-inited", _watch_output, priority=2)
