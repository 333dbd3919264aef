"""Which forms of the program a row shows, and how they are marked."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from trmdoc.machine.context import Form, identity
from trmdoc.printing.layout import Line
from trmdoc.printing.printer import Printer
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import LEFT_OUT, Define, Marked, Term
from trmdoc.tracing.stepper import Snapshot
from trmdoc.views.excerpt import NEW, REDEX, has_new_part, highlighted, marked
from trmdoc.views.job import Job
from trmdoc.views.tables.table import Format


class _Progress(NamedTuple):
    """How far a top-level form has got. Terms do not change, so identity is enough to compare."""

    name: str  # if it is a definition
    context: object
    focus: Term

    @classmethod
    def of(cls, form: Form) -> "_Progress":
        name = form.written.variable if isinstance(form.written, Define) else ""
        focus = form.focus.init if isinstance(form.focus, Define) else form.focus
        return cls(name, form.context, focus)

    def is_same(self, other: "_Progress | None") -> bool:
        return other is not None and self.context is other.context and self.focus is other.focus


class Shown(NamedTuple):
    lines: list[Line]
    gone: set[str]  # the names that were defined in the row before, and are not now
    is_shortened: bool


class Changes:
    """Shows each row by how it differs from the row that was shown before it."""

    def __init__(self, job: Job, printer: Printer, unlisted: Collection[str]) -> None:
        self.printer = printer
        self.unlisted = unlisted  # definitions that the first row leaves out
        self.format = Format(job.options)
        self.definitions = job.options.shown_definitions
        self.top_level = job.settings.top_level
        self.before: dict[Term, _Progress] = {}

    def show(self, row: Snapshot, is_adjacent: bool) -> Shown:
        forms = row.whole
        states = {identity(form.written): _Progress.of(form) for form in forms}
        chosen = [form for form in forms if self.shows(form, states[identity(form.written)], row)]
        terms, is_shortened = self.terms(chosen, row, is_adjacent)
        terms = dict.fromkeys(map(id, chosen), LEFT_OUT) | terms
        shown = [terms.get(id(form)) for form in forms]
        is_bare = self.definitions == "none" and not any(shown[:-1])
        docs = self.top_level.docs(self.printer, shown[-1:] if is_bare else shown)
        gone = {old.name for old in self.before.values()} - {new.name for new in states.values()}
        self.before = states
        lines = [line for doc in docs for line in self.format.lines(doc)]
        return Shown(lines, gone - {""}, is_shortened)

    def shows(self, form: Form, now: _Progress, row: Snapshot) -> bool:
        if self.definitions == "all" or form is row.forms[0] or has_new_part(form, row):
            return True
        if now.name and self.definitions == "none":
            return False
        if now.name in row.doomed or _is_assigned(form, row):
            return True
        if not self.before:
            return base_name(now.name) not in self.unlisted
        return not now.is_same(self.before.get(identity(form.written)))

    def terms(
        self, chosen: Sequence[Form], row: Snapshot, is_adjacent: bool
    ) -> tuple[dict[int, Term], bool]:
        """By the id of each form that there is room for; and whether anything is left out."""
        budget = most = self.format.max_nodes
        terms: dict[int, Term] = {}
        # The form with the redex is served first, and then those that are nearest to it.
        place = next(index for index, form in enumerate(chosen) if form is row.forms[0])
        is_shortened = False
        for _, form in sorted(enumerate(chosen), key=lambda entry: abs(entry[0] - place)):
            if budget <= 0:
                return terms, True
            size = form.term.size
            if size > budget:  # what cannot be whole is cut to what can be taken in at a glance
                size, is_shortened = max(most // 6, 5), True
            terms[id(form)] = self.marked_whole(
                form, highlighted(form, row, size), row, is_adjacent
            )
            budget -= size
        return terms, is_shortened

    def marked_whole(self, form: Form, term: Term, row: Snapshot, is_adjacent: bool) -> Term:
        """A definition is marked if the next step drops it, or this step added or assigned it."""
        now, was = _Progress.of(form), self.before.get(identity(form.written))
        if now.name in row.doomed:
            term = Marked(REDEX, term)
        if not now.name or not is_adjacent or not self.before:
            return term
        if was is None:
            return Marked(NEW, term)
        return marked(term, [0], NEW) if _is_assigned(form, row) else term


def _is_assigned(form: Form, row: Snapshot) -> bool:
    return row.assigned is not None and identity(row.assigned) is identity(form.written)
