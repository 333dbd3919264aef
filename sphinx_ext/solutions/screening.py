"""Keeping solutions out of a student's pages while they are read."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform

from ..config import is_student
from ..domain import this_page, trm_domain
from ..messages import warn
from ..nodes import Problem, WritingSpace
from ..references import is_withheld
from . import strays

_MAY_HAVE_SECRETS = re.compile(r"trm[-_ ]?(so|prob|ans)|^\s*:?blank[s:]", re.I | re.M)
_INCLUDE = re.compile(r"(?:\.\.\s+(?:literal)?include::|\{(?:literal)?include\})\s+(\S.*)")
_BACKTICK_IN_TITLE = re.compile(r"\s*`{3,}\{trm-\w+\}.*`")


def _is_markdown(app: Sphinx, path: Path) -> bool:
    default = "markdown" if path.suffix == ".md" else ""
    return bool(app.config.source_suffix.get(path.suffix, default) == "markdown")


def _solutions_in(app: Sphinx, path: Path, lines: list[str]) -> list[strays.Found]:
    lines = [line.expandtabs() for line in lines]
    if not _is_markdown(app, path):
        return list(strays.in_restructured_text(lines))
    has_colon_fences = "colon_fence" in getattr(app.config, "myst_enable_extensions", ())
    return list(strays.in_markdown(lines, has_colon_fences))


def screened_sources(env: BuildEnvironment) -> dict[str, list[str]]:
    """The lines of each file of this page that may have secrets."""
    return cast(dict[str, list[str]], env.current_document.setdefault("trm_sources", {}))


def _screen(app: Sphinx, path: Path, source: list[str]) -> None:
    """Warn of solutions that would not be parsed as such, and take them from the student's text."""
    if not _MAY_HAVE_SECRETS.search(source[0]):
        return
    this_page(app.env)["has_secrets"] = True
    lines = screened_sources(app.env)[str(path.absolute())] = source[0].split("\n")
    for number, line in enumerate(lines, 1):
        if _BACKTICK_IN_TITLE.match(line):
            message = "A ``` fence cannot have a backtick in its title. Use a ~~~ or ::: fence."
            warn(message, "syntax", f"{path}:{number}")
    solutions = _solutions_in(app, path, lines)
    for start, end, fault, _ in solutions:
        if fault:
            withheld = f"Lines {start + 1} to {end} are withheld from students."
            warn(f"This solution {fault}. {withheld}", "solution", f"{path}:{start + 1}")
    if is_student(app.config):
        source[0] = "\n".join(strays.without_strays(lines, solutions))


def _screen_page(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if docname in trm_domain(app.env).data["solution_files"]:
        this_page(app.env)["has_secrets"] = True
        source[0] = "---\norphan: true\n---\n" if _is_markdown(app, path) else ":orphan:\n"
    _screen(app, path, source)


def _screen_included(app: Sphinx, path: Path, _: str, source: list[str]) -> None:
    _screen(app, Path(app.srcdir, path), source)


def _find_solution_files(app: Sphinx, env: BuildEnvironment, to_read: list[str]) -> None:
    """A file that a solution includes would also be built as a page, so that page is left empty."""
    data = trm_domain(env).data
    pages = env.found_docs if is_student(app.config) else ()
    files = (file for page in pages for file in _included_by_solutions(app, page))
    found = {page for file in files if (page := env.path2doc(file))}
    to_read += sorted((found ^ data["solution_files"]) & (env.found_docs - set(to_read)))
    data["solution_files"] = found


def _included_by_solutions(app: Sphinx, docname: str) -> Iterator[Path]:
    """Directly, or by way of other files."""
    files = [(Path(app.env.doc2path(docname)), False)]
    for path, is_secret in files:  # it grows as files are found
        text = path.read_text(encoding=app.config.source_encoding, errors="replace")
        if is_secret:
            yield path
        if "include" not in text:
            continue
        lines = text.split("\n")
        solutions = _solutions_in(app, path, lines) if _MAY_HAVE_SECRETS.search(text) else []
        for index, line in enumerate(lines):
            is_inside = is_secret or any(start <= index < end for start, end, _, _ in solutions)
            for name in map(str.strip, _INCLUDE.findall(line)):
                for file in (Path(app.env.relfn2path(name, docname)[1]), path.parent / name):
                    if (file.resolve(), is_inside) not in files and file.is_file():
                        files.append((file.resolve(), is_inside))


class WithholdAroundSolutions(SphinxTransform):
    """Some of a solution can lie outside its directive."""

    default_priority = 90  # before anything is numbered, copied or collected

    def apply(self, **_: Any) -> None:
        if not is_student(self.config) or not this_page(self.env)["has_secrets"]:
            return
        for space in list(self.document.findall(WritingSpace)):
            # The screen on the source has dealt with this, except where it cannot see: in a table.
            if space["is_empty"] and (after := list(_text_after(space))):
                warn("This solution is empty, so the text after it is withheld.", "solution", space)
                self.erase(*after)
        cited = {ref.get("refname") for ref in self.document.findall(nodes.footnote_reference)}
        for note in list(self.document.findall(nodes.footnote)):
            names = set(note["names"])
            if not names & cited and any(is_withheld(self.env, name) for name in names):
                self.erase(note)
        self.erase(*self.document.findall(nodes.comment))

    def erase(self, *doomed: nodes.Element) -> None:
        """The document's own tables of ids may still hold a node, so it is emptied too."""
        for node in doomed:
            node.parent.remove(node)
            for notes in (self.document.footnotes, self.document.autofootnotes):
                notes[:] = [note for note in notes if note is not node]
            for inner in list(node.findall(nodes.Element)):
                inner.children, inner.rawsource = [], ""


def _text_after(space: WritingSpace) -> Iterator[nodes.Element]:
    for node in space.parent.children[space.parent.index(space) + 1 :]:
        if isinstance(node, Problem | nodes.section):
            return
        if isinstance(node, nodes.Element) and not isinstance(node, nodes.target | WritingSpace):
            yield node


def _forget_source_text(app: Sphinx, doctree: nodes.document) -> None:
    """Nodes and the parser's messages quote the source around them, and doctrees are saved."""
    if not is_student(app.config) or not this_page(app.env)["has_secrets"]:
        return
    for message in (*doctree.parse_messages, *doctree.transform_messages):
        del message[1:]
    for node in doctree.findall(nodes.Element):
        if not isinstance(node, nodes.TextElement):
            node.rawsource = ""


def register(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _find_solution_files)
    app.connect("source-read", _screen_page, priority=900)
    app.connect("include-read", _screen_included, priority=900)
    app.add_transform(WithholdAroundSolutions)
    app.connect("doctree-read", _forget_source_text, priority=900)
