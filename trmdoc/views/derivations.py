"""The table of a derivation that an author wrote, with the verdict on each step."""

from collections.abc import Sequence
from itertools import zip_longest

from trmdoc.syntax.datum_printer import DatumPrinter
from trmdoc.syntax.descent import descend
from trmdoc.syntax.layout import Doc
from trmdoc.syntax.phrase import Phrase
from trmdoc.tracing.checking import Verdict
from trmdoc.tracing.derivation import Written
from trmdoc.tracing.settings import Settings
from trmdoc.views.options import Options
from trmdoc.views.table import Format, Row, Table, joined, words


def derivation_table(
    derivation: Sequence[Written], verdicts: Sequence[Verdict], settings: Settings, options: Options
) -> Table:
    format_, printer = Format.of(options), settings.printer()
    start = Verdict(True, sentence=Phrase("The program."))
    rows = []
    for number, (written, verdict) in enumerate(zip_longest(derivation, [start, *verdicts])):
        lines = [line for doc in _as_written(written, settings) for line in format_.lines(doc)]
        row = Row("step", str(number), lines, sentence=words("Not checked."))
        if verdict:
            sentence = verdict.sentence.spans(printer) if verdict.sentence else []
            row = row._replace(rule=verdict.rule, sentence=sentence)
        if verdict and not verdict.is_right:
            right = [Phrase("It could be {}.", each.program) for each in verdict.could_follow[:1]]
            parts = [words("Wrong."), row.sentence, *(each.spans(printer) for each in right)]
            row = row._replace(sentence=joined(parts), tone="fault")
        rows.append(row)
    return Table(rows, ("Line", "Term", "Rule"), settings.model)


def unjudged_table(derivation: Sequence[Written], settings: Settings, options: Options) -> Table:
    """For a student who is to find the slip."""
    rows = derivation_table(derivation, [], settings, options).rows
    return Table([row._replace(sentence=()) for row in rows], ("Line", "Term", ""))


def _as_written(written: Written, settings: Settings) -> list[Doc]:
    if settings.syntax == "algebra":
        forms = settings.expanded(written.data).forms
        return [settings.printer().doc(form) for form in forms]
    printer = DatumPrinter({}, [], {}, settings.setup.model.dialect.standard)
    return [descend(printer.doc(datum)) for datum in written.data]


def complaint(number: int, verdict: Verdict, settings: Settings) -> str:
    """What is wrong with a step, and what could have stood there, on one line."""
    reason = verdict.sentence.text(settings.printer()) if verdict.sentence else ""
    choices = " or ".join(f"`{program}` ({rule})" for rule, program in verdict.could_follow)
    return f"step {number} is wrong. {reason}" + (
        f" What could follow: {choices}." if choices else ""
    )
