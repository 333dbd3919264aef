"""The step table: a row for each chosen step, gaps for the others, and how the run ended."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from trmdoc.machine.context import Context, path_of
from trmdoc.printing.layout import Span, line_text
from trmdoc.printing.phrase import Phrase
from trmdoc.rules.definitions import collect, instantiate
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import App, Define, Lambda, Term, Var
from trmdoc.tracing.rows import RowWriter
from trmdoc.tracing.selection import Steps
from trmdoc.tracing.stepper import Snapshot, Stepper
from trmdoc.views.job import Job
from trmdoc.views.tables.changes import Changes, Shown
from trmdoc.views.tables.columns import columns
from trmdoc.views.tables.table import Format, Table, TableRow, gap, joined
from trmdoc.wording import Plural, message, say

_MOST_COPIED = 5000  # nodes in a program that a reader can copy
_LONGEST_MESSAGE = 600  # characters


def step_table(job: Job, also: Steps | None = None) -> tuple[Table, Stepper]:
    with _no_cycle_collection():
        table, run = _Builder(job, also).build()
    job.judge(run)
    for name in job.options.count:
        if name not in job.program.names:
            job.problems.append(f"The option count names {name}, which is not in the program.")
    return table, run


@contextmanager
def _no_cycle_collection() -> Iterator[None]:
    """Terms and boxes form no cycles, yet making so many has Python search Sphinx's whole heap."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Builder:
    def __init__(self, job: Job, also: Steps | None) -> None:
        self.options = job.options
        self.trace = job.trace(also)
        self.run = self.trace.stepper
        self.format = Format(job.options)
        self.printer = job.settings.printer()
        self.writer = RowWriter(job.settings, self.printer)
        self.unused = job.unused_names()
        self.changes = Changes(job, self.printer, self.unused | job.names_listed_elsewhere())
        self.shows_shape = job.options.show == "calls"
        self.writes = 0

    def build(self) -> tuple[Table, Stepper]:
        rows = [*self.rows(), *self.ending()]
        return Table(rows, columns(self.options), self.run.settings.model), self.run

    def rows(self) -> Iterator[TableRow]:
        last, lines, is_cut = -1, 0, False
        for snapshot in self.trace:
            skipped = snapshot.step - last - 1
            if self.repeats_the_first_call(snapshot):
                continue
            if is_cut and skipped:
                yield self.format.cut_notice(skipped)
            elif skipped and not self.shows_shape:  # there, they would hide the shape
                yield gap(skipped)
            yield (row := self.row(snapshot, skipped))
            last, lines = snapshot.step, lines + len(row.lines)
            if lines >= self.format.max_lines:
                self.trace.wants_rows, is_cut = False, True
        if remaining := self.run.steps - max(last, 0):
            yield gap(remaining)

    def repeats_the_first_call(self, snapshot: Snapshot) -> bool:
        """Once the procedure has its name back, the row after its instantiation is row 0 again."""
        if not (self.shows_shape and snapshot.step == 1 and snapshot.produced):
            return False
        operator = [*path_of(snapshot.forms[0].context), 0]
        is_lookup = snapshot.rule is instantiate and path_of(snapshot.produced[1]) == operator
        return is_lookup and not snapshot.outcome and "1" not in self.options.notes

    def row(self, snapshot: Snapshot, skipped: int) -> TableRow:
        program = self.writer.pieces(snapshot, self.unused) if snapshot.size <= _MOST_COPIED else ()
        if self.shows_shape and snapshot.step:
            snapshot = _as_landmark(snapshot)
        shown = self.changes.show(snapshot, is_adjacent=not skipped)
        rule = snapshot.rule.name if snapshot.rule else ""
        sentence = joined(note.spans(self.printer) for note in self.notes(snapshot, shown))
        printed = "".join(self.run.machine.output[self.writes : snapshot.writes])
        self.writes = snapshot.writes
        output = [*map(line_text, self.format.text(printed))] if printed.strip() else []
        return TableRow("step", str(snapshot.step), shown.lines, rule, sentence, output, program)

    def notes(self, snapshot: Snapshot, shown: Shown) -> Iterator[Phrase]:
        yield snapshot.sentence or Phrase("The program.")
        if self.changes.definitions != "none" and not self.shows_shape:
            earlier = sorted(shown.gone - {*snapshot.dropped} - self.unused)
            now = sorted({*snapshot.dropped} - self.unused)
            if now and snapshot.rule is not collect:
                yield Phrase("Dropped: {names}.", now)
            if earlier:
                yield Phrase("Dropped on the way: {names}.", earlier)
        if shown.is_shortened:
            yield Phrase(
                Plural(
                    "Shortened from {count} node (`max-nodes`).",
                    "Shortened from {count} nodes (`max-nodes`).",
                    snapshot.size,
                )
            )

    def ending(self) -> Iterator[TableRow]:
        run = self.run
        if output := "".join(run.machine.output):
            yield TableRow("ending", say("Output"), self.format.text(output))
        if names := self.options.count:
            yield TableRow("ending", say("Calls"), sentence=joined(map(self.count, names)))
        if run.reason is None:
            yield TableRow(
                "ending",
                say(Plural("Value after {count} step", "Value after {count} steps", run.steps)),
                self.format.text(run.shown, "literal"),
            )
            return
        reason = [_clipped(span) for span in run.reason.spans(self.printer)]
        if run.limit_met and self.options.outcome == "limit":  # no advice is wanted
            reason = run.excess(run.limit_met).spans(self.printer)
        stuck = Plural("Stuck after {count} step", "Stuck after {count} steps", run.steps)
        label = say(stuck if run.outcome == "stuck" else "No value")
        yield TableRow("ending", label, sentence=reason, tone="fault")

    def count(self, name: str) -> list[Span]:
        calls = self.run.machine.calls.get(name, 0)
        rare = {0: message("{name} is never called."), 2: message("{name} is called twice.")}
        times = Plural("{name} is called once.", "{name} is called {count} times.", calls)
        return Phrase(rare.get(calls, times), name).spans(self.printer)


def _as_landmark(snapshot: Snapshot) -> Snapshot:
    """A row of the shape of a process. It is about what happens next, and calls have names."""
    current, *later = snapshot.forms
    call = current.focus
    sentence = Phrase(
        "The process is over." if snapshot.outcome == "value" else "It gets this far."
    )
    if isinstance(call, App) and snapshot.outcome is None:
        operator, *operands = call.parts
        title = operator.title if isinstance(operator, Lambda) else operator.name
        namesakes = [each for each in snapshot.definitions if base_name(each.variable) == title]
        names = [each.variable for each in namesakes if each.init is operator]
        # The name is used unless it has come to mean something else.
        if isinstance(operator, Lambda) and title and (names or not namesakes):
            current = current._replace(focus=call.replacing(0, Var(names[0] if names else title)))
        sentence = Phrase(
            "{name} was waiting, and can now be applied to {values}.", title, operands
        )
        if isinstance(operator, Lambda | Var):
            sentence = _about_call(title or operator, operands, current.context)
    return snapshot._replace(rule=None, sentence=sentence, produced=None, forms=[current, *later])


def _about_call(name: Term | str, operands: Sequence[Term], context: Context) -> Phrase:
    called = (
        Phrase("{name} is called with {values}.", name, operands)
        if operands
        else Phrase("{name} is called.", name)
    )
    waiting = 0
    while context:
        parent, _, context = context
        waiting += not isinstance(parent, Define)
    if not waiting:
        return called.then(Phrase("Nothing waits for its result."))
    return called.then(
        Phrase(
            Plural(
                "One operation waits for its result.",
                "There are {count} operations waiting for its result.",
                waiting,
            )
        )
    )


def _clipped(span: Span) -> Span:
    is_long = len(span.text) > _LONGEST_MESSAGE
    return span._replace(text=span.text[:_LONGEST_MESSAGE] + "…") if is_long else span
