"""The table of a model's rules, made from their declarations."""

from collections.abc import Iterator, Sequence

from trmdoc.builtins import STANDARD
from trmdoc.descent import descend
from trmdoc.limits import Limits
from trmdoc.machine.rule import Rule
from trmdoc.printing.as_read import DatumPrinter
from trmdoc.printing.layout import Box, Line, Span, lay_out
from trmdoc.printing.phrase import Phrase
from trmdoc.printing.printer import Printer
from trmdoc.reading.scheme import read
from trmdoc.reading.source import Source
from trmdoc.views.options import Options
from trmdoc.views.tables.columns import columns
from trmdoc.views.tables.listing import coloured
from trmdoc.views.tables.table import Table, TableRow
from trmdoc.wording import message


def rule_table(rules: Sequence[Rule], printer: Printer) -> Table:
    rows = [TableRow("step", "", [*_schema(r.schema)], r.name, _summary(r, printer)) for r in rules]
    return Table(rows, columns(Options(), "", message("Schema")))


def _summary(rule: Rule, printer: Printer) -> list[Span]:
    spans = Phrase(rule.summary).spans(printer)
    return [s._replace(text=s.text.replace("'", "’")) if s.style == "comment" else s for s in spans]


def _schema(schema: str) -> Iterator[Line]:
    """A schema is lines of `pattern → result`, each perhaps with a condition after a comma."""
    width = Options().term_width
    for line in schema.split("\n"):
        rewriting, _, condition = line.partition(", ")
        pattern, _, result = rewriting.partition(" → ")
        if len(rewriting) <= width:
            yield coloured(rewriting)
        else:
            yield from (*_set("", pattern, width), *_set("  → ", result, width))
        if condition:
            yield [Span(f"  {condition}", "comment")]


def _set(start: str, code: str, width: int) -> list[Line]:
    if len(start + code) <= width:
        return [coloured(start + code)]
    printer = DatumPrinter({}, [], {}, STANDARD)
    docs = [descend(printer.doc(datum)) for datum in read(Source(code), Limits())]
    first, *others = lay_out(Box(docs, "", ""), width - len(start))
    return [[Span(start), *first], *([Span(" " * len(start)), *line] for line in others)]
