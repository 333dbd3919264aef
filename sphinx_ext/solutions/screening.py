"""The screen on a page's source, before any parser sees it."""

import json
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..config import is_student
from ..domain import this_page, trm_domain
from ..messages import warn
from .conditions import is_for_solutions
from .markups import Markup, empty_page, lines_of, markup_of, notebook_in, prose_cells
from .mentions import note_unparsed
from .passages import SECRET_OPTION, Secret, secrets_in, without

_MAY_HAVE_SECRETS = re.compile(
    rf"(?im)trm[-_ ]?(so|prob|ans|edition)|{SECRET_OPTION}|:(blank|wrong):"
)
_BACKTICK_IN_TITLE = re.compile(r"\s*`{3,}\{trm-\w+\}.*`")


def screened_sources(env: BuildEnvironment) -> dict[str, list[str]]:
    """The lines of each file of this page that may have secrets."""
    return cast(dict[str, list[str]], env.current_document.setdefault("trm_sources", {}))


def _secrets(app: Sphinx, lines: Sequence[str], markup: Markup) -> list[Secret]:
    return secrets_in(lines, markup, partial(is_for_solutions, app.config))


def _screened(app: Sphinx, path: Path, lines: list[str], markup: Markup, offset: int) -> list[str]:
    """Warn of solutions that would not be parsed as such, and take them from the student's text."""
    for number, line in enumerate(lines, offset + 1):
        if _BACKTICK_IN_TITLE.match(line):
            message = "A ``` fence cannot have a backtick in its title. Use a ~~~ or ::: fence."
            warn(message, "syntax", f"{path}:{number}")
    page, secrets = this_page(app.env), _secrets(app, lines, markup)
    for secret in secrets:
        start, end = secret.start + offset, secret.end + offset
        page.secret_lines.append((str(path.absolute()), start, end))
        if secret.fault:
            withheld = f"Lines {start + 1} to {end} are withheld from students."
            warn(f"This solution {secret.fault}. {withheld}", "solution", f"{path}:{start + 1}")
    page.has_secrets |= bool(secrets) or any("trm-problem" in line for line in lines)
    cut = [each for each in secrets if each.is_comment or (each.fault and is_student(app.config))]
    for secret in cut:
        note_unparsed(app.env, "\n".join(lines[secret.start : secret.end]), path)
    return without(lines, cut)


def _screen(app: Sphinx, path: Path, source: list[str], markup: Markup) -> None:
    if not _MAY_HAVE_SECRETS.search(source[0]):
        return
    if not (notebook := notebook_in(path, source[0])):
        lines = screened_sources(app.env)[str(path.absolute())] = source[0].split("\n")
        source[0] = "\n".join(_screened(app, path, lines, markup, 0))
        return
    offset = 0
    for cell in prose_cells(notebook):
        lines = "".join(cell["source"]).split("\n")
        cell["source"] = "\n".join(_screened(app, path, lines, markup, offset))
        offset += len(lines)
    source[0] = json.dumps(notebook)


def _screen_page(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    markup = app.env.current_document["trm_markup"] = markup_of(app, path, source[0])
    app.env.current_document["trm_text"] = source[0]
    if docname in trm_domain(app.env).withheld_pages and is_student(app.config):
        lines = lines_of(path, source[0])
        note_unparsed(app.env, "\n".join(lines), path)
        this_page(app.env).secret_lines.append((str(path.absolute()), 0, len(lines)))
        source[0] = empty_page(path, markup)
    _screen(app, path, source, markup)


def _screen_included(app: Sphinx, path: Path, _: str, source: list[str]) -> None:
    """Whatever its name, it is read as the text is that includes it."""
    document = app.env.current_document
    outer = str(document.get("trm_text", ""))
    in_eval_rst = re.search(rf"\.\. +include::.*{re.escape(path.name)}", outer)
    document["trm_text"] = outer + source[0]
    markup = None if in_eval_rst else document.get("trm_markup")
    _screen(app, Path(app.srcdir, path), source, markup)


def _clean_notebook(app: Sphinx, _: nodes.document) -> None:
    """myst-nb has just written a copy of the page, which links and themes may publish."""
    folder = getattr(getattr(app.env, "mystnb_config", None), "output_folder", None)
    if not (folder and is_student(app.config) and this_page(app.env).has_secrets):
        return
    copy = Path(folder, f"{app.env.docname}.ipynb")
    if not copy.is_file() or not (notebook := notebook_in(copy, copy.read_text("utf-8"))):
        return
    for cell in prose_cells(notebook):
        lines = "".join(cell["source"]).split("\n")
        kept = without(lines, _secrets(app, lines, app.env.current_document["trm_markup"]))
        cell["source"] = re.sub(r"(?ms)^%.*?$|<!--.*?-->", "", "\n".join(kept))
    text = "\n".join(cell["source"] for cell in prose_cells(notebook))
    for cell in prose_cells(notebook):  # footnotes and links that nothing left refers to
        cell["source"] = re.sub(
            r"(?m)^(\[[^]\n]+\]):.*(\n+[ \t]+\S.*|\n[^\s[].*)*",
            lambda found: found[0] if text.count(found[1]) > 1 else "",
            cell["source"],
        )
        cell["attachments"] = {k: v for k, v in cell.get("attachments", {}).items() if k in text}
    substitutions = notebook["metadata"].get("myst", {}).get("substitutions", {})
    for name in [name for name in substitutions if not re.search(rf"{{{{[^}}]*\b{name}\b", text)]:
        del substitutions[name]
    copy.write_text(json.dumps(notebook, indent=1), "utf-8")


def register(app: Sphinx) -> None:
    app.connect("source-read", _screen_page, priority=900)
    app.connect("include-read", _screen_included, priority=900)
    app.connect("doctree-read", _clean_notebook)
