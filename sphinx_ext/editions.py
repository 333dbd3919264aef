"""Keeping solutions out of everything that a student build writes."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from sphinx_ext import strays
from sphinx_ext.config import is_student
from sphinx_ext.domain import this_page, trm_domain
from sphinx_ext.messages import warn
from sphinx_ext.pictures import cache_folder

MARKER = ".trmdoc-solutions"
_MENTION = re.compile(r"trm[-_ ]?sol", re.IGNORECASE)
_INCLUDE = re.compile(r"(?:\.\.\s+include::|\{include\})\s+(\S.*)")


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


def _solutions_in(app: Sphinx, path: Path, lines: list[str]) -> list[strays.Found]:
    lines = [line.expandtabs() for line in lines]
    if (
        app.config.source_suffix.get(path.suffix, "markdown" if path.suffix == ".md" else "")
        != "markdown"
    ):
        return list(strays.in_restructured_text(lines))
    has_colon_fences = "colon_fence" in getattr(app.config, "myst_enable_extensions", ())
    return list(strays.in_markdown(lines, has_colon_fences))


def _screen(app: Sphinx, path: Path, source: list[str]) -> None:
    """Warn of solutions that would not be parsed as such, and take them from the student's text."""
    if not _MENTION.search(source[0]):
        return
    lines = source[0].split("\n")
    solutions = _solutions_in(app, path, lines)
    this_page(app.env)["has_secrets"] = True
    for start, end, fault, _ in solutions:
        if fault:
            message = (
                f"This solution {fault}. Lines {start + 1} to {end} are withheld from students."
            )
            warn(message, "solution", f"{path}:{start + 1}")
    if is_student(app.config):
        source[0] = "\n".join(strays.without_strays(lines, solutions))


def _screen_page(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if docname in trm_domain(app.env).data["solution_files"]:
        this_page(app.env)["has_secrets"] = True
        source[0] = "---\norphan: true\n---\n" if path.suffix == ".md" else ":orphan:\n"
    _screen(app, path, source)


def _screen_included(app: Sphinx, path: Path, _: str, source: list[str]) -> None:
    _screen(app, Path(app.srcdir, path), source)


def _find_solution_files(app: Sphinx, env: BuildEnvironment, to_read: list[str]) -> None:
    """A file that a solution includes would also be built as a page, so that page is left empty."""
    data = trm_domain(env).data
    found = set(_included_by_solutions(app)) if is_student(app.config) else set()
    to_read += sorted((found ^ data["solution_files"]) & (env.found_docs - set(to_read)))
    data["solution_files"] = found


def _included_by_solutions(app: Sphinx) -> Iterator[str]:
    for docname in app.env.found_docs:
        path = Path(app.env.doc2path(docname))
        text = path.read_text(encoding=app.config.source_encoding, errors="replace")
        if "include" in text and _MENTION.search(text):
            lines = text.split("\n")
            for start, end, _, _ in _solutions_in(app, path, lines):
                for name in _INCLUDE.findall("\n".join(lines[start:end])):
                    yield app.env.path2doc(app.env.relfn2path(name.strip(), docname)[1]) or ""


def _forget_source_text(app: Sphinx, doctree: nodes.document) -> None:
    """Nodes and the parser's messages quote the source around them, and doctrees are saved."""
    if not is_student(app.config) or not this_page(app.env)["has_secrets"]:
        return
    for message in (*doctree.parse_messages, *doctree.transform_messages):
        del message[1:]
    for node in doctree.findall(nodes.Element):
        if not isinstance(node, nodes.TextElement):
            node.rawsource = ""


def _withhold_source(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    has_secrets = (
        page in trm_domain(app.env).pages and trm_domain(app.env).pages[page]["has_secrets"]
    )
    if has_secrets and is_student(app.config) and context.get("sourcename"):
        Path(app.outdir, "_sources", context["sourcename"]).unlink(missing_ok=True)
        context["sourcename"] = ""


def register(app: Sphinx) -> None:
    app.connect("builder-inited", _guard_folders, priority=1)
    app.connect("env-before-read-docs", _find_solution_files)
    app.connect("source-read", _screen_page, priority=900)
    app.connect("include-read", _screen_included, priority=900)
    app.connect("doctree-read", _forget_source_text, priority=900)
    app.connect("html-page-context", _withhold_source, priority=1)
