"""A step table in Typst."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from trmdoc.syntax.layout import Line, Span
from trmdoc.views.table import LEGEND, Row

from ...nodes import Note, RuleName, StepTable
from ..rows import in_columns, nested
from .blocks import caption_above
from .breaking import breakable
from .markup import array, block, call, string, text, wrap
from .writer import Writer, layout

_SENTENCE_ROOM = 12  # ems


@lru_cache(maxsize=2**16)
def _span(span: Span, room: float | None) -> str:
    narrow = text if room is None else partial(breakable, room=room, is_code=True)
    content = in_columns(span.text, narrow, lambda character: call("wide", string(character)))
    return content if span.style == "plain" else wrap(f"code-{span.style}", content)


def _marked(mark: str, content: str) -> str:
    return wrap(f"mark-{mark}", content)


def code_line(line: Line, room: float | None = None) -> str:
    """Given its room, the line can be wrapped even inside a word."""
    return nested(line, partial(_span, room=room), _marked)


def _code_lines(lines: Sequence[Line]) -> str:
    return array(*(block(code_line(line)) for line in lines))


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(
        breakable(span.text, _SENTENCE_ROOM, is_code=False)
        if span.style == "comment"
        else wrap("quoted", breakable(span.text, _SENTENCE_ROOM, is_code=True))
        for span in spans
    )


def _row(row: Row, rules: Mapping[str, str], notes: Mapping[str, str]) -> str:
    why = wrap("rule-name", rules[row.rule]) if row.rule else ""
    why += _sentence(row.sentence)
    why += call("output", _code_lines([[Span(line)] for line in row.output])) if row.output else ""
    why += wrap("step-note", notes[row.label]) if row.label in notes else ""
    words = map(string, (row.kind, row.tone, row.label))
    return array(*words, _code_lines(row.lines), block(why)) + "\n"


@layout("StepTable")
def step_table(writer: Writer, node: StepTable) -> str:
    table, marks, above = node.table, node.table.marks, caption_above(writer, node)
    writer.note_characters("".join(node.texts()), node)
    rules, notes = (
        {key: writer.children(c, room=_SENTENCE_ROOM) for key, c in node.insertions(kind).items()}
        for kind in (RuleName, Note)
    )
    return above + call(
        "step-table",
        *(_row(row, rules, notes) for row in table.rows),
        headings=array(*map(string, table.headings)),
        legend=array(
            *(block(_marked(m, text(words))) for m, words in LEGEND.items() if m in marks)
        ),
        columns=table.columns,
        digits=max(len(row.label) for row in table.rows if row.kind != "ending"),
    )
