"""A step table in Typst."""

from collections.abc import Sequence
from functools import lru_cache, partial

from trmdoc.printing.layout import Line, Span
from trmdoc.views.tables.table import LEGEND, Part, Table, TableRow

from ...nodes import StepTable
from ..rows import Inserted, in_columns, nested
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


def _part(part: Part, inserted: Inserted) -> str:
    role, lines, key = part
    match role:
        case "label":
            return text(key)
        case "code" | "output":
            return call(f"step-{role}", _code_lines(lines))
        case "room":
            return call("step-room", str(len(lines)))
        case "answer":
            return wrap("step-answer", text(key))
        case "sentence":
            return _sentence(lines[0])
        case "rule" | "note":
            return wrap(f"step-{role}", inserted[role, key]) if (role, key) in inserted else ""


def _row(table: Table, row: TableRow, inserted: Inserted) -> str:
    cells = (block("".join(_part(part, inserted) for part in cell)) for cell in table.cells(row))
    return array(string(row.kind), string(row.tone), str(len(row.lines)), array(*cells)) + "\n"


@layout("StepTable")
def step_table(writer: Writer, node: StepTable) -> str:
    table, marks, above = node.table, node.table.marks, caption_above(writer, node)
    writer.note_characters("".join(node.texts()), node)
    inserted = node.inserted(partial(writer.children, room=_SENTENCE_ROOM))
    columns = (
        array(string(c.heading), string(c.look), str(table.width_of(c))) for c in table.columns
    )
    legend = (block(_marked(mark, text(words))) for mark, words in LEGEND.items() if mark in marks)
    rows = (_row(table, row, inserted) for row in table.rows)
    return above + call("step-table", *rows, columns=array(*columns), legend=array(*legend))
