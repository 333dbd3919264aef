"""A table as the author wants it printed: plain, as in a textbook, or with arrows."""

from trmdoc.printing.layout import Line, Span, line_text, text_width
from trmdoc.reading.lexemes import visible
from trmdoc.views.options import Options
from trmdoc.views.tables.table import Table, TableRow, words


def styled(table: Table, options: Options) -> Table:
    rows = [*table.rows]
    if options.style == "plain":
        rows = [_plain(row) for row in rows if row.kind != "ending"]
        if not options.arrow and any(map(_has_several_forms, rows)):  # or they would run together
            rows[:-1] = (row._replace(lines=[*row.lines, [Span(" ")]]) for row in rows[:-1])
    if arrow := options.arrow and visible(options.arrow) + " ":
        rows = [_after(arrow, bool(index and row.label), row) for index, row in enumerate(rows)]
    return table._replace(rows=rows, is_plain=options.style == "plain")


def _has_several_forms(row: TableRow) -> bool:
    return sum(not line_text(line).startswith(" ") for line in row.lines) > 1


def _plain(row: TableRow) -> TableRow:
    if row.kind == "gap":
        return TableRow("step", lines=[words("…")])
    return row._replace(lines=[[span._replace(marks=()) for span in line] for line in row.lines])


def _after(arrow: str, has_arrow: bool, row: TableRow) -> TableRow:
    if row.kind != "step":
        return row
    indent: Line = [Span(" " * text_width(arrow))]
    starts = [[Span(arrow, "plain")] if has_arrow else indent, *[indent] * len(row.lines)]
    return row._replace(
        lines=[start + line for start, line in zip(starts, row.lines, strict=False)]
    )
