"""The text of each row as a complete program."""

from collections.abc import Callable, Container, Sequence
from typing import Generic, TypeVar

from trmdoc.machine.context import Context, Form
from trmdoc.machine.ordering import loosened
from trmdoc.printing.printer import Printer
from trmdoc.terms.names import NameSupply, base_name
from trmdoc.terms.nodes import Builtin, Define, Term
from trmdoc.terms.objects import Declaration
from trmdoc.terms.program import defined_names
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Snapshot

T = TypeVar("T")
_HOLE = Builtin("\0")  # no printed term has this character in it


class FrameFacts(Generic[T]):
    """A fact about each frame of a context that changes, worked out once for each frame."""

    def __init__(self, fact: Callable[[Term, int, T | None], T]) -> None:
        self._fact = fact  # from a frame's term and index, and the fact about the frame around it
        self._frames: list[Context] = []
        self._depths: dict[int, int] = {}
        self._facts: list[T] = []

    def of(self, context: Context) -> list[T]:
        """Outermost first."""
        new = []
        while context and id(context) not in self._depths:
            new.append(context)
            context = context[2]
        kept = self._depths[id(context)] + 1 if context else 0
        for frame in self._frames[kept:]:
            del self._depths[id(frame)]
        del self._frames[kept:], self._facts[kept:]
        for frame in reversed(new):
            self._depths[id(frame)] = len(self._frames)
            self._frames.append(frame)
            self._facts.append(
                self._fact(frame[0], frame[1], self._facts[-1] if self._facts else None)
            )
        return self._facts


class RowWriter:
    """Writes rows with a line for each top-level form."""

    def __init__(self, settings: Settings, printer: Printer) -> None:
        self._top_level = settings.top_level

        # As a method, it would make a cycle that keeps all that has been printed.
        def text(term: Term) -> str:
            return printer.text(settings.top_level.written(term))

        self._text = text
        self._sides = FrameFacts(lambda term, i, _: text(term.replacing(i, _HOLE)).split("\0"))
        self._texts: dict[int, tuple[object, str]] = {}

    def _current(self, form: Form) -> str:
        sides = self._sides.of(form.context)
        lefts, rights = [side[0] for side in sides], [side[1] for side in reversed(sides)]
        return "".join([*lefts, self._text(form.focus), *rights])

    def _unchanging(self, form: Term | Form) -> str:
        if id(form) not in self._texts:
            term = form.term if isinstance(form, Form) else form
            self._texts[id(form)] = form, self._text(term)
        return self._texts[id(form)][1]

    def pieces(self, row: Snapshot, left_out: Container[str] = ()) -> list[str]:
        """The lines of the program, but for the definitions of some names."""

        def is_kept(form: Term) -> bool:
            return not (isinstance(form, Define) and base_name(form.variable) in left_out)

        current = row.forms[0]
        forms: Sequence[Term | Form] = row.order or [*self._tied(row), *row.forms]
        declarations, lines = list[str](), list[str]()
        for form in forms:
            written = form.written if isinstance(form, Form) else form
            if form is current:
                text = self._current(current)
            elif is_kept(written):
                text = self._unchanging(form)
            else:
                continue
            is_apart = self._top_level.is_one_expression and isinstance(written, Declaration)
            (declarations if is_apart else lines).append(text)
        return self._top_level.lines(declarations, lines)

    def _tied(self, row: Snapshot) -> Sequence[Term]:
        """The definitions as a real Scheme can run them."""
        if not row.ties:
            return row.definitions
        loose = {definition: definition.init for definition, _ in row.ties}
        for definition, part in row.ties:
            loose[definition] = loosened(loose[definition], part)
        taken = (form.term for form in row.whole)
        supply = NameSupply(
            {name for form in taken for name in (*form.free, *defined_names([form]))}
        )
        commands = filter(None, (tie.command for tie in row.ties))
        return [
            *(each.rebuild((loose[each],)) if each in loose else each for each in row.definitions),
            *(self._top_level.command(command, supply.fresh("tie")) for command in commands),
        ]

    def text(self, row: Snapshot) -> str:
        return "\n".join(self.pieces(row))
