"""The step table: what each row of a trace shows."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from trmdoc.rewriting.context import Form, unstarted
from trmdoc.syntax.layout import Doc, Line, Span, line_text
from trmdoc.syntax.names import base_name
from trmdoc.syntax.phrase import Phrase, plural
from trmdoc.syntax.printer import ELLIPSIS
from trmdoc.syntax.terms import Define, Elided, Marked, Term
from trmdoc.tracing.rows import RowWriter
from trmdoc.tracing.selection import Steps, Trace
from trmdoc.tracing.stepper import Snapshot, Stepper
from trmdoc.views.excerpt import NEW, has_new_part, highlighted, identity, marked
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.table import Format, Row, Table, gap, joined

_MOST_COPIED = 5000  # nodes in a program that a reader can copy


def step_table(job: Job, also: Steps | None = None) -> tuple[Table, Stepper]:
    trace = job.trace(also)
    table = _StepTable(trace, job.options, job.unlisted_names()).build()
    job.judge(trace.stepper)
    for name in job.options.get("count", ()):
        if name not in job.program.names:
            job.problems.append(f"The option count names {name}, which is not in the program.")
    return table, trace.stepper


class _Shown(NamedTuple):
    """How a top-level form last appeared."""

    name: str
    context: object
    focus: Term

    @classmethod
    def of(cls, form: Form) -> "_Shown":
        name = form.written.variable if isinstance(form.written, Define) else ""
        return cls(name, form.context, form.focus.init if isinstance(form.focus, Define) else form.focus)

    def is_same(self, other: "_Shown | None") -> bool:
        return other is not None and self.context is other.context and self.focus is other.focus


class _StepTable:
    def __init__(self, trace: Trace, options: Options, unlisted: Collection[str]) -> None:
        self.trace = trace
        self.options = options
        self.format = Format.of(options)
        self.definitions = options.get("definitions", "changed")
        self.unlisted = unlisted if self.definitions == "changed" else ()
        settings = trace.stepper.settings
        self.is_letrec = settings.setup.model.dialect.letrec_style
        self.printer = settings.printer()
        self.writer = RowWriter(settings, self.printer)
        self.previous: Snapshot | None = None
        self.shown: dict[Term, _Shown] = {}

    def build(self) -> Table:
        rows: list[Row] = []
        lines, is_cut = 0, False
        for snapshot in self.trace:
            skipped = snapshot.step - (self.previous.step + 1 if self.previous else 0)
            if skipped:
                count = plural(skipped, "step")
                rows.append(self.format.cut_notice(count) if is_cut else gap(count))
            rows.append(self.row(snapshot, is_adjacent=not skipped))
            self.previous = snapshot
            lines += len(rows[-1].lines)
            if lines >= self.format.max_lines:
                self.trace.wants_rows, is_cut = False, True
        stepper = self.trace.stepper
        if remaining := stepper.steps - (self.previous.step if self.previous else 0):
            rows.append(gap(plural(remaining, "step")))
        return Table([*rows, *self.ending(stepper)], model=stepper.settings.model)

    def row(self, row: Snapshot, is_adjacent: bool) -> Row:
        forms = [*map(unstarted, row.definitions), *row.forms]
        shown = {identity(form.written): _Shown.of(form) for form in forms}
        chosen = [form for form in forms if self.shows(form, row, shown[identity(form.written)])]
        lines, is_shortened = self.lines(forms, chosen, row, is_adjacent)
        gone = {old.name for old in self.shown.values()} - {new.name for new in shown.values()}
        self.shown = shown
        notes = self.notes(row, gone - {""}, is_shortened)
        written = self.trace.stepper.machine.output[self.previous.writes if self.previous else 0 : row.writes]
        return Row(
            "step",
            str(row.step),
            lines,
            row.rule.name if row.rule else "",
            joined(note.spans(self.printer) for note in notes),
            [line_text(line) for line in self.format.text(text)] if (text := "".join(written)).strip() else (),
            self.writer.pieces(row) if row.size <= _MOST_COPIED else (),
        )

    def shows(self, form: Form, row: Snapshot, now: _Shown) -> bool:
        if self.definitions == "all" or form is row.forms[0]:
            return True
        if self.definitions == "none" and now.name:
            return has_new_part(form, row)
        if self.previous is None:
            return has_new_part(form, row) or base_name(now.name) not in self.unlisted
        return not now.is_same(self.shown.get(identity(form.written)))

    def lines(
        self, forms: Sequence[Form], chosen: Sequence[Form], row: Snapshot, is_adjacent: bool
    ) -> tuple[list[Line], bool]:
        """The chosen forms, and whether they had to be shortened."""
        budget = self.format.max_nodes
        terms: dict[int, Term] = {}
        # The form with the redex is served first, and then those that are nearest to it.
        place = next(index for index, form in enumerate(chosen) if form is row.forms[0])
        is_shortened = False
        for index in sorted(range(len(chosen)), key=lambda index: abs(index - place)):
            form = chosen[index]
            if budget <= 0:
                is_shortened = True
                break
            size = form.term.size
            # What cannot be shown whole is cut down to what can be taken in at a glance.
            term = highlighted(form, row, size if size <= budget else self.format.max_nodes // 6)
            is_shortened |= size > budget
            terms[id(form)] = self.with_news(form, term, row) if is_adjacent else term
            budget -= size if size <= budget else self.format.max_nodes // 4
        docs = self.letrec(forms, terms) if self.is_letrec else self.top_level(chosen, terms)
        return [line for doc in docs for line in self.format.lines(doc)], is_shortened

    def with_news(self, form: Form, term: Term, row: Snapshot) -> Term:
        """A definition that this very step added or assigned is marked as new."""
        was = self.shown.get(identity(form.written))
        if self.previous is None or not isinstance(form.written, Define):
            return term
        if was is None:
            return Marked(NEW, term)
        is_assigned = row.rule is not None and row.rule.name == "assign" and form.context is None
        if is_assigned and not _Shown.of(form).is_same(was) and term is form.focus:
            return marked(term, [0], NEW)
        return term

    def top_level(self, chosen: Sequence[Form], terms: dict[int, Term]) -> list[Doc]:
        kept = _without_repeats([terms.get(id(form)) for form in chosen])
        return [ELLIPSIS if term is None else self.printer.doc(term) for term in kept]

    def letrec(self, forms: Sequence[Form], terms: dict[int, Term]) -> list[Doc]:
        bindings = _without_repeats([terms.get(id(form)) for form in forms[:-1]])
        if self.definitions == "none" and not any(bindings):
            bindings = []
        return [self.printer.environment(bindings, terms.get(id(forms[-1]), Elided(())))]

    def notes(self, row: Snapshot, gone: set[str], is_shortened: bool) -> Iterator[Phrase]:
        yield row.sentence or Phrase("The program.")
        dropped = sorted({*gone, *row.dropped}.difference(self.unlisted))
        if dropped and self.definitions != "none" and not (row.rule and row.rule.name == "garbage"):
            yield Phrase("Dropped: {}.", dropped)
        if is_shortened:
            yield Phrase("Shortened from {}; `max-nodes` shows more.", plural(row.size, "node"))

    def ending(self, stepper: Stepper) -> Iterator[Row]:
        after = plural(stepper.steps, "step")
        if output := "".join(stepper.machine.output):
            yield Row("ending", "Output", self.format.text(output))
        if names := self.options.get("count"):
            counts = [plural(stepper.machine.calls[name], "time") for name in names]
            calls = [Phrase("{} is called {}.", *pair) for pair in zip(names, counts, strict=True)]
            yield Row("ending", "Calls", sentence=joined(call.spans(self.printer) for call in calls))
        if stepper.reason:
            label = f"Stuck after {after}" if stepper.outcome == "stuck" else f"No value after {after}"
            sentence = [_clipped(span) for span in stepper.reason.spans(self.printer)]
            yield Row("ending", label, sentence=sentence, tone="fault")
        else:
            yield Row("ending", f"Value after {after}", self.format.text(str(stepper.value), "literal"))


def _clipped(span: Span) -> Span:
    return span if len(span.text) <= 600 else span._replace(text=span.text[:600] + "…")


def _without_repeats(terms: Sequence[Term | None]) -> list[Term | None]:
    """One None for each run of them."""
    return [term for i, term in enumerate(terms) if term or i == 0 or terms[i - 1]]
