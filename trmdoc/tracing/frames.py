"""A run seen as the environment model sees it: each definition is a variable of one frame."""

from collections.abc import Sequence
from typing import NamedTuple

from trmdoc.descent import Descent, descend, each
from trmdoc.machine.context import Context, identity
from trmdoc.machine.machine import Machine, Setup
from trmdoc.machine.rule import Rewrite
from trmdoc.terms.nodes import UNASSIGNED, App, Define, Lambda, Origin, Term
from trmdoc.terms.objects import Declaration, Promise, Ref
from trmdoc.terms.program import Program


class Variable:
    """It outlives its definition, whose name may be used again once that is garbage."""

    value: Term = UNASSIGNED


class Frame:
    def __init__(self, number: int, title: str, parent: "Frame | None") -> None:
        self.number = number  # 0 is the global frame
        self.title = title  # of the procedure that was called
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.forms: list[tuple[Term, Variable]] = []  # that define its variables, in their turn


class RememberingMachine(Machine):
    """It takes the usual steps, but remembers the top level when that has become garbage."""

    def __init__(self, program: Program, setup: Setup) -> None:
        self.top = Frame(0, "", None)
        self._variables: dict[str, Variable] = {}
        self._dropped: dict[str, Term] = {}
        self._skipped: set[Term] = set()  # definitions that were garbage before their turn
        super().__init__(program, setup)
        self._adopt(self.top, program.forms)

    def _adopt(self, frame: Frame, forms: Sequence[Term]) -> None:
        for form in forms:
            name = form.variable if isinstance(form, Define) else ""
            frame.forms.append((form, self._variables.setdefault(name, Variable())))

    def _define(self, definition: Define) -> None:
        self._variables.setdefault(definition.variable, Variable()).value = definition.init
        super()._define(definition)

    def collect(self, garbage: list[str]) -> None:
        self._skipped.update(self.store.waiting_values(set(garbage)))
        self.store.drop(garbage)
        for name in set(garbage) - self.store.upcoming.keys():
            self._dropped[name] = self._variables.pop(name, Variable()).value
        super().collect(garbage)

    def content_of(self, value: Term) -> Term:
        """Like `named_by`, also for an object that is garbage: its name is never used again."""
        is_dropped = value.name in self._dropped and isinstance(value, Ref)
        return self._dropped[value.name] if is_dropped else self.named_by(value)

    def bindings(self, frame: Frame) -> dict[str, Term]:
        """Those that have had their turn, by their names in the rows."""
        pending = {identity(f.written) for f in self.unfinished if not self.is_value(f.term)}
        found = {}
        for form, variable in frame.forms:
            if identity(form) in pending:
                break
            if isinstance(form, Define) and not isinstance(form, Declaration):
                found[form.variable] = form.init if form in self._skipped else variable.value
        return {name: value for name, value in found.items() if value is not UNASSIGNED}


class _Activation(NamedTuple):
    """A body that is being evaluated in a hole of some form."""

    form: Term
    context: Context
    frame: Frame


class FramingMachine(RememberingMachine):
    """For a model in which a call defines its parameters: those definitions are a frame."""

    def __init__(self, program: Program, setup: Setup) -> None:
        super().__init__(program, setup)
        self.frames = [self.top]
        self._under_way: list[_Activation] = []
        self._promised_in: dict[str, Frame] = {}
        self.on_return = lambda context, _: self._leave(context)

    @property
    def active(self) -> list[Frame]:
        """The frames that something is still to be evaluated in. The last is the current one."""
        return [self.top, *(each.frame for each in self._under_way)]

    @property
    def depth(self) -> tuple[int, int]:
        """How many bodies wait for a value, and how far from the global frame the last one is."""
        return len(self._under_way), self._current.depth

    @property
    def _current(self) -> Frame:
        return self._under_way[-1].frame if self._under_way else self.top

    def frame_of(self, value: Term) -> Frame:
        """The frame that a procedure, or the name of a promise, was made in."""
        content = self.content_of(value)
        origin = content.origin if isinstance(content, Lambda) else None
        frame = origin.frame if origin else self._promised_in.get(value.name)
        return frame if isinstance(frame, Frame) else self.top

    def commit(self, rewrite: Rewrite) -> None:
        promises = (new.variable for new in rewrite.bound if isinstance(new.init, Promise))
        self._promised_in.update(dict.fromkeys(promises, self._current))
        if isinstance(self.focus, App) and rewrite.term:
            operator, *operands = self.focus.parts
            if isinstance(procedure := self.named_by(operator), Lambda):
                self._call(procedure, rewrite)
            elif operator.name == "force" and isinstance(self.named_by(operands[0]), Promise):
                self._enter(self.frame_of(operands[0]))
        super().commit(rewrite)

    def _call(self, procedure: Lambda, rewrite: Rewrite) -> None:
        assert rewrite.term
        frame = Frame(len(self.frames), procedure.title, self.frame_of(procedure))
        self.frames.append(frame)
        rewrite.term = descend(_made_in(frame, rewrite.term))
        rewrite.lifted = [d.rebuild((descend(_made_in(frame, d.init)),)) for d in rewrite.lifted]
        parameters = rewrite.bound[len(rewrite.bound) - len(procedure.binds) :]
        self._adopt(frame, [*parameters, *rewrite.lifted])
        self._enter(frame)

    def _enter(self, frame: Frame) -> None:
        self._leave(self.context)  # after a tail call, nothing is left to do in the caller
        self._under_way.append(_Activation(self.written, self.context, frame))

    def _leave(self, context: Context) -> None:
        for last in self._under_way[-1:]:
            if last.context is context and last.form is self.written:
                self._under_way.pop()


def _made_in(frame: Frame, term: Term) -> Descent[Term]:
    """Each `lambda` of a body is evaluated at most once, so it can become an object at once."""
    if isinstance(term, Lambda):
        return term.recast(origin=Origin(term.origin and term.origin.source, frame))
    if term.is_value or not term.parts:
        return term
    return term.rebuild(tuple((yield from each(lambda part: _made_in(frame, part), term.parts))))
