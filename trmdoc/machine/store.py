"""The top level of a running program: finished definitions, and forms that wait their turn."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile

from trmdoc.machine.context import Form
from trmdoc.machine.garbage import References
from trmdoc.terms.nodes import Define, Lambda, Term
from trmdoc.terms.objects import Declaration, Unnamed
from trmdoc.terms.program import is_value_definition


class Store:
    def __init__(self, tracks_garbage: bool) -> None:
        self.definitions: dict[str, Define] = {}  # in the order of the row
        self.waiting: list[Form] = []  # a stack: the next form is last
        self.upcoming: Counter[str] = Counter()  # names that unfinished forms will define
        # The `standing` of the terms that are values, and of those that are so as operators.
        self.values: set[object] = {True}
        self.operators: set[object] = {True, Unnamed.standing}
        self.moves: list[list[str]] = []  # definitions that go to the end with the next step
        self.size = 0
        self.references = References() if tracks_garbage else None

    @property
    def binds_nothing(self) -> bool:
        """Whether all that is defined is record types, which stand outside an outer `letrec`."""
        return all(isinstance(each, Declaration) for each in self.definitions.values())

    def add_form(self, form: Form) -> None:
        """A new form, to be evaluated before those that already wait."""
        term = form.term
        self.waiting.append(form)
        self.size += term.size
        if isinstance(term, Define):
            self.upcoming[term.variable] += 1
        if self.references:
            if is_value_definition(form.written):
                self.references.add_definition(form.written)
            else:
                self.references.add_root(term)

    def remove_form(self, written: Term, term: Term) -> None:
        """Account for a form, no longer among those waiting, that has come to be `term`."""
        self.size -= term.size
        if isinstance(term, Define):
            self.upcoming[term.variable] -= 1
            if not self.upcoming[term.variable]:
                del self.upcoming[term.variable]
        if self.references and not is_value_definition(written):
            self.references.remove_root(term)

    def define(self, definition: Define) -> None:
        """A definition that replaces another takes its place in the row."""
        name = definition.variable
        if old := self.definitions.get(name):
            self._forget(old)
        self.definitions[name] = definition
        self.size += definition.size
        if self.references:
            self.references.add_definition(definition)

    def move_to_end(self, names: Sequence[str]) -> None:
        """Unless a later value is the name of one of them, and so must stay after it."""
        if not (moved := set(names)):
            return
        later = takewhile(
            lambda each: each.variable != names[0], reversed(self.definitions.values())
        )
        data = (
            each for each in later if each.variable not in moved and type(each.init) is not Lambda
        )
        if all(moved.isdisjoint(each.free) for each in data):
            for name in names:
                self.definitions[name] = self.definitions.pop(name)

    def undefine(self, name: str) -> None:
        if old := self.definitions.pop(name, None):
            self._forget(old)
            self.operators.discard(name)
            self.values.discard(name)

    def _forget(self, old: Define) -> None:
        self.size -= old.size
        if self.references:
            self.references.remove_definitions(old.variable)
            for later in self.waiting_values({old.variable}):
                self.references.add_definition(later)

    def take_garbage(self) -> list[str]:
        return sorted(self.references.take_garbage()) if self.references else []

    def drop(self, garbage: list[str]) -> None:
        if early := set(self.waiting_values(set(garbage))):
            self.waiting = [form for form in self.waiting if form.written not in early]
            for definition in early:
                self.remove_form(definition, definition)
        for name in garbage:
            self.undefine(name)

    def waiting_values(self, names: set[str]) -> Iterable[Define]:
        """The definitions of these names that are values already, but have not had their turn."""
        if not any(name in self.upcoming for name in names):
            return []
        waiting = (form.written for form in self.waiting)
        return [form for form in waiting if is_value_definition(form) and form.variable in names]
