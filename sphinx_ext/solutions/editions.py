"""Keeping solutions out of the folder that a student build writes."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from ..config import is_student
from ..domain import trm_domain
from ..pictures import cache_folder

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


def register(app: Sphinx) -> None:
    app.connect("config-inited", _keep_marker_out_of_epub)
    app.connect("builder-inited", _guard_folders, priority=1)
    app.connect("html-page-context", _withhold_source, priority=1)
    app.connect("html-collect-pages", _forget_old_words)
