"""The columns of tables. A new one needs a function here and a place in `columns`."""

from trmdoc.printing.layout import Span
from trmdoc.views.options import Options
from trmdoc.views.tables.table import Column, Part, TableRow


def _step(row: TableRow) -> list[Part]:
    return [Part("label", key=row.label)]


def _term(row: TableRow) -> list[Part]:
    return [Part("room" if row.kind == "blank" else "code", row.lines)]


def _explanation(row: TableRow) -> list[Part]:
    if row.kind == "blank":
        return [Part("room", [[]])]
    parts = [
        *[Part("answer", key="Answer")] * (row.tone == "answer"),
        *[Part("rule", key=row.rule)] * bool(row.rule),
        *[Part("sentence", [[*row.sentence]])] * bool(row.sentence),
        *[Part("output", [[Span(line)] for line in row.output])] * bool(row.output),
    ]
    return [*parts, Part("note", key=row.label)]


def columns(
    options: Options, step: str = "Step", term: str = "Term", why: str = "Rule"
) -> list[Column]:
    """With these headings. A column that has none is left out."""
    declared = [
        Column(step, "label", _step),
        Column(term, "code", _term),
        Column(why, "prose", _explanation),
    ]
    return [column for column in declared if column.heading]
