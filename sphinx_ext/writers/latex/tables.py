"""Step tables and problems in LaTeX."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from docutils import nodes
from sphinx.addnodes import start_of_file
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import footnotemark, footnotetext
from sphinx.writers.latex import LaTeXTranslator

from trmdoc.syntax.layout import Line, Span, text_width
from trmdoc.views.table import LEGEND, Row

from ...nodes import Anchored, Note, Problem, RuleName, StepTable, WritingSpace
from ..rows import nested
from ..visitors import add_visitor, written

_TALLEST_ROW = 24  # lines; a row cannot break across pages, so a taller one is set as several
# By code, so that no ligature, active character or curly quote changes what was typed.
_VERBATIM = {ord(c): rf"\char{ord(c)}{{}}" for c in '\\{}$&#^_%~"<>-,|!?:;[]'} | {
    ord("'"): r"\textquotesingle{}",
    ord("`"): r"\textasciigrave{}",
}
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
    text = _BEYOND_LATIN.sub(_in_columns, span.text.translate(_VERBATIM | {ord(" "): "~"}))
    return text if span.style == "plain" else rf"\trmstyle{{{span.style}}}{{{text}}}"


def _marked(mark: str, content: str) -> str:
    return rf"\trm{mark}{{{content}}}"


def _code(lines: Sequence[Line]) -> str:
    return "".join(rf"\trmline{{{nested(line, _span, _marked)}}}" for line in lines)


def _sentence(self: LaTeXTranslator, spans: Sequence[Span]) -> str:
    return "".join(
        self.encode(span.text)
        if span.style == "comment"
        else rf"\trmcode{{{span.text.translate(_VERBATIM)}}}"
        for span in spans
    )


def _rows(
    self: LaTeXTranslator, row: Row, rules: Mapping[str, str], notes: Mapping[str, str]
) -> Iterator[str]:
    sentence = _sentence(self, row.sentence)
    if row.kind == "gap":
        yield rf"\trmgap{{{sentence}}}"
        return
    if row.kind == "blank":
        yield rf"\trmblank{{{row.label}}}{{{min(len(row.lines), _TALLEST_ROW)}}}"
        return
    why = r"\trmanswerlabel " * (row.tone == "answer")
    why += rf"\trmrule{{{rules[row.rule]}}}" if row.rule else ""
    why += sentence + (
        rf"\trmoutput{{{_code([[Span(line)] for line in row.output])}}}" if row.output else ""
    )
    why += rf"\trmnote{{{notes[row.label]}}}" if row.label in notes else ""
    label = row.label
    for start in range(0, max(len(row.lines), 1), _TALLEST_ROW):
        lines = row.lines[start : start + _TALLEST_ROW]
        macro = (
            "trmrow" if row.kind == "step" else "trmending" if len(lines) < 2 else "trmlongending"
        )
        yield rf"\{macro}{{{row.tone or 'plain'}}}{{{label}}}{{{_code(lines)}}}{{{why}}}"
        label = why = ""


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
    rules, notes = (
        {key: written(self, child) for key, child in node.insertions(kind).items()}
        for kind in (RuleName, Note)
    )
    legend = r"\enspace ".join(_marked(m, words) for m, words in LEGEND.items() if m in table.marks)
    head = "".join(f"{{{part}}}" for part in (*table.headings, legend))
    caption = written(self, node.caption) if node.caption else ""
    # Inside a frame or a list, longtable fails. The rows are then stacked, which also breaks pages.
    environment = "trmlongtable" if _is_in_the_open(node) else "trmstackedtable"
    self.body.append(f"\n\\begin{{{environment}}}{{{table.columns}}}{{{caption}}}")
    self.body.append(f"{{{self.hypertarget_to(node)}}}{head}\n")
    lines = [line for row in table.rows for line in _rows(self, row, rules, notes)]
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
        self.body.append("\n\\Needspace*{7\\baselineskip}")
    self.body.append(self.hypertarget_to(node, anchor=True))
    self.visit_container(node)


def _depart_anchored(self: LaTeXTranslator, node: Anchored) -> None:
    self.depart_container(node)
    self.no_latex_floats -= 1


def register(app: Sphinx) -> None:
    add_visitor(app, "latex", StepTable, _visit_table)
    add_visitor(app, "latex", WritingSpace, _visit_space)
    add_visitor(app, "latex", Anchored, _visit_anchored, _depart_anchored)
