"""HTML: a plain table, to which `trmdoc.js` adds a stepper."""

import json
from collections.abc import Sequence
from functools import lru_cache, partial
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from trmdoc.printing.layout import Span, line_text
from trmdoc.views.tables.table import LEGEND, Part, Table, TableRow

from ...config import is_student
from ...domain import trm_domain
from ...nodes import StepTable, WritingSpace
from ...pictures import has_scripts
from ..rows import Inserted, in_columns, left_to_right, nested
from ..visitors import add_visitor, written

_CLASSES = {"label": "trm-label", "code": "trm-term", "prose": "trm-why"}
_CELLS = {look: f'<td class="{name}">{{}}</td>' for look, name in _CLASSES.items()} | {
    "label": '<th scope="row">{}</th>'
}


@lru_cache(maxsize=2**16)
def _span(span: Span) -> str:
    text = in_columns(span.text, escape, lambda wide: f'<span class="trm-wide">{wide}</span>')
    return text if span.style == "plain" else f'<span class="trm-{span.style}">{text}</span>'


def _marked(mark: str, content: str) -> str:
    return f'<mark class="trm-{mark}">{content}</mark>'


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(
        escape(span.text)
        if span.style == "comment"
        else f"<code>{escape(left_to_right(span.text))}</code>"
        for span in spans
    )


def _part(part: Part, inserted: Inserted) -> str:
    role, lines, key = part
    match role:
        case "label":
            return escape(key)
        case "code":
            return "<pre>" + "\n".join(nested(line, _span, _marked) for line in lines) + "</pre>"
        case "room":
            return _ruled(len(lines))
        case "answer":
            return f'<span class="trm-answer-label">{key}</span> '
        case "rule":
            return f'<span class="trm-rule">{inserted[role, key]}</span> '
        case "sentence":
            return _sentence(lines[0])
        case "output":
            return (
                '<samp class="trm-output">' + escape("\n".join(map(line_text, lines))) + "</samp>"
            )
        case "note":
            note = inserted.get((role, key))
            return f'<span class="trm-note" dir="auto">{note}</span>' if note else ""


def _row(table: Table, row: TableRow, inserted: Inserted) -> str:
    cells = ["".join([_part(part, inserted) for part in cell]) for cell in table.cells(row)]
    if row.kind == "gap":
        return f'<td>⋮</td><td colspan="{len(table.columns) - 1}">{cells[1]}</td>'
    if row.kind == "ending":
        words, pre, code = cells[1].partition("<pre>")
        content = f"<strong>{cells[0]}</strong> <span>{words}</span>{pre}{code}"
        return f'<td colspan="{len(table.columns)}"><div>{content}</div></td>'
    return "".join(
        _CELLS[c.look].format(cell) for c, cell in zip(table.columns, cells, strict=True)
    )


def _ruled(lines: int) -> str:
    ruled = "<span></span>" * lines
    return f'<div class="trm-space" role="img" aria-label="Space to write in">{ruled}</div>'


def _head(table: Table) -> str:
    marks = table.marks
    legend = " ".join(_marked(mark, words) for mark, words in LEGEND.items() if mark in marks)
    cells = (
        f'<th scope="col" class="{_CLASSES[look]}">{escape(heading)}'
        + f' <span class="trm-legend">{legend}</span>' * (look == "code")
        + "</th>"
        for heading, look, _ in table.columns
    )
    return f"<thead><tr>{''.join(cells)}</tr></thead>\n"


def _visit_table(self: HTML5Translator, node: StepTable) -> None:
    table, inserted = node.table, node.inserted(partial(written, self))
    # Rows share most of their lines, so each line is stored once and rows list their numbers.
    lines = {line: None for row in table.rows for line in row.program}
    numbers = {line: str(number) for number, line in enumerate(lines)}
    attributes: dict[str, Any] = {
        "style": f"--trm-columns: {max(24, *map(table.width_of, table.columns))}"
    }
    if lines:
        attributes["data-lines"] = json.dumps(list(lines), ensure_ascii=False)
    self.body.append(self.starttag(node, "div", **attributes))
    is_numbered = table.columns[0].look == "label"
    self.body.append(f'<table class="trm-{"numbered" if is_numbered else "unnumbered"}">\n')
    if node.caption:
        self.body.append('<caption dir="auto">')
        self.add_fignumber(node)
        self.body.append(f'<span class="caption-text">{written(self, node.caption)}</span>')
        self.add_permalink_ref(node, "Link to this table")
        self.body.append("</caption>\n")
    self.body.append(_head(table))
    for part in ("tbody", "tfoot"):
        rows = []
        for row in (row for row in table.rows if (row.kind == "ending") == (part == "tfoot")):
            program = " ".join(numbers[line] for line in row.program)
            start = f'<tr class="trm-{row.kind}{f" trm-{row.tone}" * bool(row.tone)}"'
            start += f' data-program="{program}"' * bool(program)
            rows.append(f"{start}>{_row(table, row, inserted)}</tr>\n")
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
    if has_scripts(app.builder):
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
