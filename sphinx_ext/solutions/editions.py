"""Keeping solutions out of the folder that a student build writes."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.config import Config

from trmdoc.views.figure import PREFIX, write_atomically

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
    if known and known["has_secrets"] and is_student(app.config) and context.get("sourcename"):
        Path(app.outdir, "_sources", context["sourcename"]).unlink(missing_ok=True)
        context["sourcename"] = ""


def _forget_old_words(app: Sphinx) -> list[Any]:
    """The search index keeps a word, with no page beside it, after the word has gone."""
    if indexer := getattr(app.builder, "indexer", None):
        for words in (indexer._mapping, indexer._title_mapping):
            for word in [word for word, pages in words.items() if not pages]:
                del words[word]
    return []  # the event asks for extra pages


def _published(builder: StandaloneHTMLBuilder) -> Iterator[Path]:
    """The files that this build makes from the author's pages, images and downloads."""
    env, out = builder.env, Path(builder.outdir)
    for docname in env.all_docs:
        yield Path(builder.get_output_path(docname))
        yield Path(builder.doctreedir, f"{docname}.doctree")
        suffix, source = builder.config.html_sourcelink_suffix, str(env.doc2path(docname, False))
        yield out / "_sources" / (source.removesuffix(suffix) + suffix)
    images = (name for _, name in env.images.values() if not name.startswith(PREFIX))
    yield from (out / builder.imagedir / name for name in images)  # `pictures.py` sees to ours
    yield from (out / "_downloads" / name for _, name in env.dlfiles.values())


def _remove_withdrawn_files(app: Sphinx, failure: Exception | None) -> None:
    """What has been moved into a solution must not stay behind. Only files on our list go."""
    if failure or not is_student(app.config) or not isinstance(app.builder, StandaloneHTMLBuilder):
        return
    out = Path(app.outdir)
    ledger = Path(app.doctreedir, "trmdoc-published.json")
    lists: dict[str, list[str]] = json.loads(ledger.read_bytes()) if ledger.exists() else {}
    files = (file for file in _published(app.builder) if file.is_relative_to(out))
    current = {file.relative_to(out).as_posix() for file in files}
    key = f"{app.builder.name} {out}"
    for name in set(lists.get(key, ())) - current:
        (out / name).unlink(missing_ok=True)
    write_atomically(ledger, json.dumps(lists | {key: sorted(current)}).encode())


def register(app: Sphinx) -> None:
    app.connect("config-inited", _keep_marker_out_of_epub)
    app.connect("builder-inited", _guard_folders, priority=1)
    app.connect("html-page-context", _withhold_source, priority=1)
    app.connect("html-collect-pages", _forget_old_words)
    app.connect("build-finished", _remove_withdrawn_files)
