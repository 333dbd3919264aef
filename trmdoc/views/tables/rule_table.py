"""The table of a model's rules, made from their declarations."""

import re
from collections.abc import Iterator

from trmdoc.machine.model import Model
from trmdoc.printing.layout import Line, Span
from trmdoc.printing.phrase import Phrase
from trmdoc.printing.printer import Printer
from trmdoc.views.options import Options
from trmdoc.views.tables.columns import columns
from trmdoc.views.tables.listing import coloured
from trmdoc.views.tables.table import Format, Table, TableRow
from trmdoc.wording import message


def rule_table(model: Model, printer: Printer) -> Table:
    rows = [
        TableRow(
            "step", "", list(_schema(rule.schema)), rule.name, Phrase(rule.summary).spans(printer)
        )
        for rule in model.rules
    ]
    return Table(rows, columns(Options(), "", message("Schema")), model.name)


def _schema(schema: str) -> Iterator[Line]:
    """A schema is lines of `pattern → result`, each perhaps with a condition after a comma."""
    format_ = Format(Options())
    for line in schema.split("\n"):
        rewriting, _, condition = line.partition(", ")
        pattern, _, result = rewriting.partition(" → ")
        pieces = [rewriting] if len(rewriting) <= format_.width else [pattern, f"  → {result}"]
        for piece in pieces:
            while len(piece) > format_.width:
                cut = _outermost_break(piece[: format_.width])
                yield coloured(piece[:cut])
                piece = " " * 5 + piece[cut:]
            yield coloured(piece)
        if condition:
            yield [Span(f"  {condition}", "comment")]


def _outermost_break(text: str) -> int:
    """The last of the places before an operand that are inside the fewest brackets."""
    places = (found.start() for found in re.finditer(r"(?<=[\w)]) \(", text))
    return max(places, key=lambda at: (text.count(")", 0, at) - text.count("(", 0, at), at))
