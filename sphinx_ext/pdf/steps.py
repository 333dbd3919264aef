"""A step table in Typst."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from sphinx_ext.pdf.markup import array, block, call, string, text, wrap
from sphinx_ext.writers.rows import in_columns, nested
from trmdoc.syntax.layout import Line, Span
from trmdoc.views.table import LEGEND, Row, Table


@lru_cache(maxsize=2**16)
def _span(span: Span) -> str:
    content = in_columns(span.text, text, lambda character: call("wide", string(character)))
    return content if span.style == "plain" else wrap(f"code-{span.style}", content)


def _marked(mark: str, content: str) -> str:
    return wrap(f"mark-{mark}", content)


def code_lines(lines: Sequence[Line]) -> str:
    return array(*(block(nested(line, _span, _marked)) for line in lines))


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(
        text(span.text) if span.style == "comment" else wrap("quoted", text(span.text))
        for span in spans
    )


def _row(row: Row, rules: Mapping[str, str], notes: Mapping[str, str]) -> str:
    why = wrap("rule-name", rules[row.rule]) if row.rule else ""
    why += _sentence(row.sentence)
    why += call("output", code_lines([[Span(line)] for line in row.output])) if row.output else ""
    why += wrap("step-note", notes[row.label]) if row.label in notes else ""
    return (
        array(
            string(row.kind), string(row.tone), string(row.label), code_lines(row.lines), block(why)
        )
        + "\n"
    )


def step_table(table: Table, rules: Mapping[str, str], notes: Mapping[str, str]) -> str:
    marks = table.marks
    return call(
        "step-table",
        *(_row(row, rules, notes) for row in table.rows),
        headings=array(*map(string, table.headings)),
        legend=array(
            *(block(_marked(m, text(words))) for m, words in LEGEND.items() if m in marks)
        ),
        columns=table.columns,
        digits=max(len(row.label) for row in table.rows if row.kind != "ending"),
    )
