"""HTML: a plain table, to which `trmdoc.js` adds a stepper."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from trmdoc.syntax.layout import Line, Span
from trmdoc.views.table import LEGEND, Row

from ...config import is_student
from ...domain import trm_domain
from ...nodes import Note, RuleName, StepTable, WritingSpace
from ..rows import in_columns, left_to_right, nested
from ..visitors import add_visitor, written


@lru_cache(maxsize=2**16)
def _span(span: Span) -> str:
    text = in_columns(span.text, escape, lambda wide: f'<span class="trm-wide">{wide}</span>')
    return text if span.style == "plain" else f'<span class="trm-{span.style}">{text}</span>'


def _marked(mark: str, content: str) -> str:
    return f'<mark class="trm-{mark}">{content}</mark>'


def _code(lines: Sequence[Line]) -> str:
    return (
        "<pre>" + "\n".join(nested(line, _span, _marked) for line in lines) + "</pre>"
        if lines
        else ""
    )


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(
        escape(span.text)
        if span.style == "comment"
        else f"<code>{escape(left_to_right(span.text))}</code>"
        for span in spans
    )


def _explanation(row: Row, rules: Mapping[str, str], notes: Mapping[str, str]) -> Iterator[str]:
    if row.tone == "answer":
        yield '<span class="trm-answer-label">Answer</span> '
    if row.rule:
        yield f'<span class="trm-rule">{rules[row.rule]}</span> '
    yield _sentence(row.sentence)
    if row.output:
        yield '<samp class="trm-output">' + escape("\n".join(row.output)) + "</samp>"
    if row.label in notes:
        yield f'<span class="trm-note" dir="auto">{notes[row.label]}</span>'


def _row(row: Row, explanation: str, program: str, has_labels: bool) -> str:
    tone = f" trm-{row.tone}" if row.tone else ""
    start = f'<tr class="trm-{row.kind}{tone}"{program}>'
    if row.kind == "gap":
        return f'{start}<td>⋮</td><td colspan="2">{explanation}</td></tr>\n'
    if row.kind == "ending":
        content = f"<strong>{row.label}</strong> <span>{explanation}</span>{_code(row.lines)}"
        return f'{start}<td colspan="3"><div>{content}</div></td></tr>\n'
    term = _code(row.lines)
    if row.kind == "blank":
        term, explanation = _ruled(len(row.lines)), _ruled(1)
    cells = f'<td class="trm-term">{term}</td><td class="trm-why">{explanation}</td>'
    label = f'<th scope="row">{row.label}</th>' if has_labels else ""
    return f"{start}{label}{cells}</tr>\n"


def _ruled(lines: int) -> str:
    ruled = "<span></span>" * lines
    return f'<div class="trm-space" role="img" aria-label="Space to write in">{ruled}</div>'


def _head(node: StepTable) -> str:
    first, second, third = node.table.headings
    marks = node.table.marks
    legend = " ".join(_marked(mark, words) for mark, words in LEGEND.items() if mark in marks)
    cells = [
        f'<th scope="col">{first}</th>' if first else "",
        f'<th scope="col" class="trm-term">{second} <span class="trm-legend">{legend}</span></th>',
        f'<th scope="col" class="trm-why">{third}</th>',
    ]
    return f"<thead><tr>{''.join(cells)}</tr></thead>\n"


def _visit_table(self: HTML5Translator, node: StepTable) -> None:
    table = node.table
    rules, notes = (
        {key: written(self, child) for key, child in node.insertions(kind).items()}
        for kind in (RuleName, Note)
    )
    # Rows share most of their lines, so each line is stored once and rows list their numbers.
    lines = {line: None for row in table.rows for line in row.program}
    numbers = {line: str(number) for number, line in enumerate(lines)}
    attributes: dict[str, Any] = {"style": f"--trm-columns: {max(table.columns, 24)}"}
    if lines:
        attributes["data-lines"] = json.dumps(list(lines), ensure_ascii=False)
    self.body.append(self.starttag(node, "div", **attributes))
    self.body.append(
        f'<table class="{"trm-numbered" if table.headings[0] else "trm-unnumbered"}">\n'
    )
    if node.caption:
        self.body.append('<caption dir="auto">')
        self.add_fignumber(node)
        self.body.append(f'<span class="caption-text">{written(self, node.caption)}</span>')
        self.add_permalink_ref(node, "Link to this table")
        self.body.append("</caption>\n")
    self.body.append(_head(node))
    for part in ("tbody", "tfoot"):
        rows = []
        for row in table.rows:
            if (row.kind == "ending") == (part == "tfoot"):
                program = " ".join(numbers[line] for line in row.program)
                explanation = "".join(_explanation(row, rules, notes))
                attribute = f' data-program="{program}"' if program else ""
                rows.append(_row(row, explanation, attribute, bool(table.headings[0])))
        self.body.append(f"<{part}>\n{''.join(rows)}</{part}>\n" if rows else "")
    self.body.append("</table>\n</div>\n")
    raise nodes.SkipNode


def _visit_space(self: HTML5Translator, node: WritingSpace) -> None:
    self.body.append(
        f"{self.starttag(node, 'div')}{_ruled(node['lines']) if node['lines'] else ''}</div>\n"
    )
    raise nodes.SkipNode


def _add_static_files(_: Sphinx, config: Config) -> None:
    config.html_static_path = [str(Path(__file__).parents[2] / "static"), *config.html_static_path]


def _add_assets(app: Sphinx) -> None:
    app.add_css_file("trmdoc.css")
    if not app.builder.name.startswith("epub"):
        app.add_js_file("trmdoc.js", loading_method="defer")


def _add_banner(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    if not is_student(app.config) and "body" in context and page in trm_domain(app.env).pages:
        context["body"] = '<p class="trm-banner">Solutions edition</p>\n' + context["body"]


def register(app: Sphinx) -> None:
    add_visitor(app, "html", StepTable, _visit_table)
    add_visitor(app, "html", WritingSpace, _visit_space)
    app.connect("config-inited", _add_static_files)
    app.connect("builder-inited", _add_assets)
    app.connect("html-page-context", _add_banner)
