"""Step tables and problems in LaTeX."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial

from docutils import nodes
from sphinx.addnodes import start_of_file
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import footnotemark, footnotetext
from sphinx.writers.latex import LaTeXTranslator

from trmdoc.printing.layout import Line, Span, text_width
from trmdoc.views.tables.table import Part, Table, TableRow
from trmdoc.writing.latex import VERBATIM
from trmdoc.writing.rows import Inserted, nested

from ...nodes import Anchored, Problem, StepTable, WritingSpace
from ..visitors import add_visitor, written

_TALLEST_ROW = 24  # lines; a row cannot break across pages, so a taller one is set as several
_CELLS = {"label": "label", "code": "code", "name": "prose", "prose": "prose"}
_BEYOND_LATIN = re.compile("[^\0-\u017f]")
_CAN_HOLD_A_LONGTABLE = (
    nodes.document,
    nodes.section,
    nodes.compound,
    nodes.container,
    start_of_file,
)


def _in_columns(character: re.Match[str]) -> str:
    return rf"\trmcolumns{{{max(text_width(character[0]), 1)}}}{{{character[0]}}}"


@lru_cache(maxsize=2**16)
def _span(span: Span) -> str:
    text = _BEYOND_LATIN.sub(_in_columns, span.text.translate(VERBATIM | {ord(" "): "~"}))
    return text if span.style == "plain" else rf"\trmstyle{{{span.style}}}{{{text}}}"


def _marked(mark: str, content: str) -> str:
    return rf"\trm{mark}{{{content}}}"


def _code(lines: Sequence[Line]) -> str:
    return "".join(rf"\trmline{{{nested(line, _span, _marked)}}}" for line in lines)


def _sentence(self: LaTeXTranslator, spans: Sequence[Span]) -> str:
    return "".join(
        self.encode(span.text)
        if span.style == "comment"
        else rf"\trmcode{{{span.text.translate(VERBATIM)}}}"
        for span in spans
    )


def _part(self: LaTeXTranslator, part: Part, inserted: Inserted) -> str:
    role, lines, key = part
    match role:
        case "label":
            return self.encode(key)
        case "code":
            return _code(lines)
        case "room":
            return rf"\trmroom{{{len(lines)}}}"
        case "answer":
            return rf"\trmanswer{{{self.encode(key)}}}"
        case "sentence":
            return _sentence(self, lines[0])
        case "output":
            return rf"\trmoutput{{{_code(lines)}}}"
        case "rule" | "note":
            return rf"\trm{role}{{{inserted[role, key]}}}" if (role, key) in inserted else ""


def _cell(self: LaTeXTranslator, parts: Sequence[Part], inserted: Inserted) -> str:
    texts = [_part(self, part, inserted) for part in parts]
    if parts and parts[0].role == "code" and any(texts[1:]):
        return rf"{texts[0]}\trmbelow{{{''.join(texts[1:])}}}"
    return "".join(texts)


def _side_by_side(table: Table, cells: Iterable[str]) -> str:
    return "".join(
        rf"\trm{_CELLS[c.look]}cell{{{t}}}" for c, t in zip(table.columns, cells, strict=True)
    )


def _rows(self: LaTeXTranslator, table: Table, row: TableRow, inserted: Inserted) -> Iterator[str]:
    for start in range(0, max(len(row.lines), 1), _TALLEST_ROW):
        lines, tone = row.lines[start : start + _TALLEST_ROW], row.tone or "plain"
        piece = TableRow(row.kind, lines=lines) if start else row._replace(lines=lines)
        cells = [_cell(self, cell, inserted) for cell in table.cells(piece)]
        if row.kind == "gap":
            yield rf"\trmgap{{{cells[1]}}}"
        elif row.kind == "ending":
            macro = "trmending" if len(lines) < 2 else "trmlongending"
            yield rf"\{macro}{{{tone}}}{{{cells[0]}}}{{{cells[1]}}}"
        else:
            yield rf"\trmrow{{{tone}}}{{{_side_by_side(table, cells)}}}"


def _is_in_the_open(node: nodes.Element) -> bool:
    while isinstance(node.parent, _CAN_HOLD_A_LONGTABLE):
        node = node.parent
    return node.parent is None


def _footnote_texts(node: StepTable) -> list[nodes.Element]:
    """A row is a box, from which TeX cannot take a footnote. So only its mark stays there."""
    texts: list[nodes.Element] = [c for c in node.children if isinstance(c, footnotetext)]
    for note in list(node.findall(nodes.footnote)):
        note.parent.replace(note, footnotemark("", note[0].astext()))
        texts.append(footnotetext("", *note.children))
    return texts


def _visit_table(self: LaTeXTranslator, node: StepTable) -> None:
    table, footnotes = node.table, _footnote_texts(node)
    inserted = node.inserted(partial(written, self))
    if self.table:  # so that the cell which holds it has a width
        self.table.has_problematic = True
    legend = r"\enspace ".join(_marked(m, self.encode(words)) for m, words in table.legend.items())
    headings = (
        rf"\trmheading{{{self.encode(heading)}}}{{{legend * (look == 'code')}}}"
        for heading, look, _ in table.columns
    )
    looks = Counter(column.look for column in table.columns)
    width = max(table.width_of(column) for column in table.columns)
    shape = (
        f"{{{width}}}{{{looks['label']}}}{{{looks['code']}}}{{{looks['prose'] + looks['name']}}}"
    )
    shape += f"{{{table.code_share}}}{{{int(table.is_plain)}}}"
    caption = written(self, node.caption) if node.caption else ""
    # Inside a frame or a list, longtable fails. The rows are then stacked, which also breaks pages.
    environment = "trmlongtable" if _is_in_the_open(node) else "trmstackedtable"
    self.body.append(f"\n\\begin{{{environment}}}{{{shape}}}{{{caption}}}")
    self.body.append(f"{{{self.hypertarget_to(node)}}}{{{_side_by_side(table, headings)}}}\n")
    lines = [line for row in table.rows for line in _rows(self, table, row, inserted)]
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        is_tied = not following or following.startswith(r"\trmending")
        self.body.append(r"\trmtied" * is_tied + line + "\n")
    self.body.append(f"\\end{{{environment}}}\n")
    for footnote in footnotes:
        footnote.walkabout(self)
    self.body.append("\n")
    raise nodes.SkipNode


def _visit_space(self: LaTeXTranslator, node: WritingSpace) -> None:
    self.body.append(f"\n\\trmspace{{{node['lines']}}}\n")
    raise nodes.SkipNode


def _visit_anchored(self: LaTeXTranslator, node: Anchored) -> None:
    self.no_latex_floats += 1
    if isinstance(node, Problem):
        title, anchor = self.encode(node["title"]), self.idescape(node["ids"][0])
        self.body.append(f"\n\\Needspace*{{7\\baselineskip}}\\trmbookmark{{{title}}}{{{anchor}}}")
    self.body.append(self.hypertarget_to(node, anchor=True))
    self.visit_container(node)


def _depart_anchored(self: LaTeXTranslator, node: Anchored) -> None:
    self.depart_container(node)
    self.no_latex_floats -= 1


def register(app: Sphinx) -> None:
    add_visitor(app, "latex", StepTable, _visit_table)
    add_visitor(app, "latex", WritingSpace, _visit_space)
    add_visitor(app, "latex", Anchored, _visit_anchored, _depart_anchored)
