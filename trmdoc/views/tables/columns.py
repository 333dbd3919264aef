"""The columns of tables. A new one needs a function here and a place in `columns`."""

from collections.abc import Container
from functools import partial

from trmdoc.printing.layout import Span
from trmdoc.views.options import Options
from trmdoc.views.tables.table import Column, Part, TableRow
from trmdoc.wording import message, say

_STEP, _TERM, _RULE = message("Step"), message("Term"), message("Rule")


def _step(row: TableRow) -> list[Part]:
    return [Part("label", key=row.label)]


def _term(row: TableRow) -> list[Part]:
    return [Part("room" if row.kind == "blank" else "code", row.lines)]


def _explanation(shown: Container[str], row: TableRow) -> list[Part]:
    if row.kind == "blank":
        return [Part("room", [[]])]
    has_sentence = row.sentence and ("sentence" in shown or row.tone == "fault")
    parts = [
        *[Part("answer", key=say("Answer"))] * (row.tone == "answer"),
        *[Part("rule", key=row.rule)] * bool(row.rule and "rule" in shown),
        *[Part("sentence", [[*row.sentence]])] * bool(has_sentence),
        *[Part("output", [[Span(line)] for line in row.output])] * bool(row.output),
    ]
    return [*parts, Part("note", key=row.label)]


def _term_alone(row: TableRow) -> list[Part]:
    """With no column for them, the author's notes and the news of a slip go under the term."""
    remarks = (part for part in _explanation((), row) if part.role in ("sentence", "note"))
    return [*_term(row), *remarks]


def columns(
    options: Options, step: str = _STEP, term: str = _TERM, why: str = _RULE
) -> list[Column]:
    """With these headings. A column that has none is left out."""
    shown = options.shown_columns
    if "rule" not in shown:
        why = why and message("Explanation") * ("sentence" in shown)
    declared = [
        Column(step * ("step" in shown), "label", _step),
        Column(term * ("term" in shown), "code", _term if why else _term_alone),
        Column(why, "prose" if "sentence" in shown else "name", partial(_explanation, shown)),
    ]
    return [each._replace(heading=say(each.heading)) for each in declared if each.heading]
