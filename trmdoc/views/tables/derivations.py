"""The table of a derivation that an author wrote, with the verdict on each step."""

from collections.abc import Sequence

from trmdoc.checking.derivation import Written
from trmdoc.checking.verdict import Verdict
from trmdoc.descent import descend
from trmdoc.printing.as_read import DatumPrinter
from trmdoc.printing.layout import Doc
from trmdoc.printing.phrase import Phrase
from trmdoc.tracing.settings import Settings
from trmdoc.views.options import Options
from trmdoc.views.tables.columns import columns
from trmdoc.views.tables.table import Format, Table, TableRow, joined, words
from trmdoc.wording import message, say


def derivation_table(
    derivation: Sequence[Written], verdicts: Sequence[Verdict], settings: Settings, options: Options
) -> Table:
    """With no verdicts, it is for a student who is to find the slip."""
    format_, printer = Format(options), settings.printer()
    known = [Verdict(True, sentence=Phrase("The program.")), *verdicts]

    def row(number: int) -> TableRow:
        docs = _as_written(derivation[number], settings)
        lines = [line for doc in docs for line in format_.shortened(doc)]
        if not verdicts:
            return TableRow("step", str(number), lines)
        if number >= len(known):
            return TableRow("step", str(number), lines, sentence=words(say("Not checked.")))
        is_right, rule, reason, could_follow, *_ = known[number]
        right = (Phrase("It could be {program}.", each.program) for each in could_follow[:1])
        phrases = (None if is_right else Phrase("Wrong."), reason, *right)
        sentence = joined(phrase.spans(printer) for phrase in phrases if phrase)
        return TableRow(
            "step", str(number), lines, rule, sentence, tone="" if is_right else "fault"
        )

    rows: list[TableRow] = []
    for each in format_.within_lines(len(derivation), row):
        is_untold = options.style == "plain" or not verdicts
        if is_untold and each.label and derivation[int(each.label)].is_leap:
            rows.append(TableRow("gap", sentence=words(say("Several steps."))))
        rows.append(each)
    return Table(
        rows,
        columns(options, message("Line"), why=message("Rule") if verdicts else ""),
        settings.model,
    )


def _as_written(written: Written, settings: Settings) -> list[Doc]:
    if settings.syntax == "algebra":
        forms = settings.expanded(written.data).forms
        return [settings.printer().doc(form) for form in forms]
    printer = DatumPrinter({}, [], {}, settings.setup.model.dialect.standard, settings.spelling)
    return [descend(printer.doc(datum)) for datum in written.data]
