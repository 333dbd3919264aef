"""Tables, problems and assets in HTML. The scripts add a stepper or a self-test to a table."""

import json
import re
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from trmdoc.wording import say, spoken
from trmdoc.writing.html import STYLE_SHEET, box_attributes, html_table, ruled

from ...config import is_student
from ...domain import trm_domain
from ...nodes import Problem, StepTable, WritingSpace
from ...pictures import has_scripts
from ...style import pdf_style
from ..visitors import add_visitor, written

_STATIC = Path(__file__).parents[2] / "static"
_SCRIPTS = ("trmdoc.js", "trmdoc-practice.js")


def _visit_table(self: HTML5Translator, node: StepTable) -> None:
    attributes: dict[str, Any] = box_attributes(node.table)
    self.body.append(self.starttag(node, "div", **attributes))
    start = len(self.body)
    if node.caption:
        self.body.append('<caption dir="auto">')
        self.add_fignumber(node)
        self.body.append(f'<span class="caption-text">{written(self, node.caption)}</span>')
        self.add_permalink_ref(node, escape(say("Link to this table")))
        self.body.append("</caption>\n")
    caption = "".join(self.body[start:])
    self.body[start:] = [
        html_table(node.table, node.inserted(partial(written, self)), caption),
        "</div>\n",
    ]
    raise nodes.SkipNode


def _visit_space(self: HTML5Translator, node: WritingSpace) -> None:
    self.body.append(
        f"{self.starttag(node, 'div')}{ruled(node['lines']) if node['lines'] else ''}</div>\n"
    )
    raise nodes.SkipNode


def _add_static_files(_: Sphinx, config: Config) -> None:
    config.html_static_path = [str(_STATIC), str(STYLE_SHEET), *config.html_static_path]


def _add_assets(app: Sphinx) -> None:
    app.add_css_file(STYLE_SHEET.name)
    app.add_css_file("trmdoc.css")
    if has_scripts(app.builder):
        for script in _SCRIPTS:
            app.add_js_file(script, loading_method="defer")
        words = {english: spoken().template(english) for english in messages_of_the_script()}
        if translated := {english: word for english, word in words.items() if word != english}:
            body = json.dumps(translated).replace("<", "\\u003c")
            app.add_js_file(None, body=body, type="application/json", id="trm-words")


def messages_of_the_script() -> list[str]:
    code = "".join((_STATIC / script).read_text(encoding="utf-8") for script in _SCRIPTS)
    return re.findall(r'say\("(.*?)"', code)


def _add_accent(app: Sphinx, _page: str, _: str, context: dict[str, Any], __: Any) -> None:
    if accent := pdf_style(app.config).accent:
        context["metatags"] = (
            context.get("metatags", "")
            + f"<style>html:root {{ --trm-book-accent: {accent} }}</style>"
        )


def _make_problems_headings(app: Sphinx, doctree: nodes.document, _: str) -> None:
    for problem in doctree.findall(Problem) if app.builder.format == "html" else ():
        level, outer = 1, problem.parent
        while outer is not None:
            level, outer = level + isinstance(outer, nodes.section), outer.parent
        next(problem.findall(nodes.rubric))["heading-level"] = min(level, 6)


def _add_banner(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    if not is_student(app.config) and "body" in context and page in trm_domain(app.env).pages:
        context["body"] = (
            f'<p class="trm-banner">{escape(say("Solutions edition"))}</p>\n{context["body"]}'
        )


def register(app: Sphinx) -> None:
    add_visitor(app, "html", StepTable, _visit_table)
    add_visitor(app, "html", WritingSpace, _visit_space)
    app.connect("config-inited", _add_static_files)
    app.connect("builder-inited", _add_assets)
    app.connect("html-page-context", _add_banner)
    app.connect("html-page-context", _add_accent)
    app.connect("doctree-resolved", _make_problems_headings)
