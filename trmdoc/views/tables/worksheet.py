"""Turning a step table into a worksheet, its answers, or a self-test."""

from itertools import pairwise

from trmdoc.printing.layout import Span, line_text
from trmdoc.tracing.selection import Steps
from trmdoc.views.excerpt import NEW, REDEX
from trmdoc.views.tables.table import CONTINUED, Table, TableRow


def _blanked(table: Table, blank: Steps, total: int) -> set[int]:
    steps = ((index, int(row.label)) for index, row in enumerate(table.rows) if row.kind == "step")
    return {index for index, step in steps if blank.has(step, step == total)}


def with_answers(table: Table, blank: Steps, total: int) -> Table:
    blanked = _blanked(table, blank, total)
    rows = [
        row._replace(tone="answer") if i in blanked else row for i, row in enumerate(table.rows)
    ]
    return table._replace(rows=rows)


def worksheet(table: Table, blank: Steps, total: int) -> Table:
    """The blanked rows are gone, and so is all that would tell a student what they were."""
    blanked = _blanked(table, blank, total)
    terms = [index for index, row in enumerate(table.rows) if row.kind == "step"]
    before = {a for a, b in pairwise(terms) if b in blanked}
    after = {b for a, b in pairwise(terms) if a in blanked}
    room = [Span(" " * max(32, *(table.width_of(column) for column in table.columns)))]
    rows = []
    for index, row in enumerate(table.rows):
        kept = row._replace(program=())  # a later program holds the definitions of a blanked row
        if index in blanked:
            kept = TableRow("blank", row.label, [room] * len(row.lines))
        elif row.kind == "ending" and (row is not table.rows[-1] or blank.has(total, True)):
            continue
        if index in before:
            kept = _unmarked(kept, REDEX)
        if index in after:  # its sentence quotes the row before
            kept = _unmarked(kept, NEW)._replace(sentence=(), output=())
        rows.append(kept)
    return table._replace(rows=rows)


def for_practice(table: Table) -> Table:
    """A row that had to be shortened is shown, and not asked for."""

    def text(row: TableRow) -> str:
        lines = (
            line_text(line) if line[:1] == [CONTINUED] else " " + line_text(line)
            for line in row.lines
        )
        whole = "".join(line.removeprefix(CONTINUED.text) for line in lines)
        return whole if row.kind == "step" and "…" not in whole else ""

    first, *later = table.rows
    return table._replace(rows=[first, *(row._replace(to_type=text(row)) for row in later)])


def without_room(table: Table) -> Table:
    """For a reader who will not write on the page, a blank row is a question mark."""
    question = [[Span("?", "comment")]]
    rows = (
        TableRow("step", row.label, question) if row.kind == "blank" else row for row in table.rows
    )
    return table._replace(rows=[*rows])


def without_programs(table: Table) -> Table:
    return table._replace(rows=[row._replace(program=()) for row in table.rows])


def _unmarked(row: TableRow, mark: str) -> TableRow:
    def without(span: Span) -> Span:
        return span._replace(marks=tuple(other for other in span.marks if other != mark))

    return row._replace(lines=[[without(span) for span in line] for line in row.lines])
