"""The table of a model's rules, made from their declarations."""

from collections.abc import Iterator

from trmdoc.rewriting.model import Model
from trmdoc.syntax.layout import Line, Span
from trmdoc.syntax.phrase import Phrase
from trmdoc.syntax.printer import Printer
from trmdoc.views.listing import coloured
from trmdoc.views.table import Format, Row, Table


def rule_table(model: Model) -> Table:
    rows = [
        Row(
            "step", "", list(_schema(rule.schema)), rule.name, Phrase(rule.summary).spans(Printer())
        )
        for rule in model.rules
    ]
    return Table(rows, ("", "Schema", "Rule"), model.name)


def _schema(schema: str) -> Iterator[Line]:
    """A schema is lines of `pattern → result`, each perhaps with a condition after a comma."""
    format_ = Format()
    for line in schema.split("\n"):
        rewriting, _, condition = line.partition(", ")
        pattern, _, result = rewriting.partition(" → ")
        pieces = [rewriting] if len(rewriting) <= format_.width else [pattern, f"  → {result}"]
        for piece in pieces:
            while len(piece) > format_.width:
                cut = piece.rindex(" (", 0, format_.width)
                yield coloured(piece[:cut])
                piece = " " * 5 + piece[cut:]
            yield coloured(piece)
        if condition:
            yield [Span(f"  {condition}", "comment")]
