"""Every step that is legal in a program, not only the one that an order would take next."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from trmdoc.builtins.table import StuckError
from trmdoc.descent import Descent, descend, each
from trmdoc.limits import LimitError
from trmdoc.machine.context import Context, plug
from trmdoc.machine.machine import Machine, Setup
from trmdoc.machine.rule import Rewrite, Rule
from trmdoc.printing.phrase import Phrase
from trmdoc.terms.canonical import Key, program_key
from trmdoc.terms.nodes import App, Binder, Builtin, Define, Foreign, Let, Term, subterms
from trmdoc.terms.objects import Declaration
from trmdoc.terms.program import (
    Program,
    defined_names,
    is_value_definition,
    last_expression,
    live_names,
)


class Move(NamedTuple):
    rule: Rule
    sentence: Phrase
    program: Program
    redex: Term
    result: Term | None
    is_needed: bool = True  # False for a step in a branch that may never be taken


class _Suspended(Term):
    """An operand that was passed by name: its definition is as finished as that of a value."""

    is_value = True


class Explorer:
    """The moves between programs, and which programs count as the same."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup._replace(tracks_garbage=False)

    def _comparable(self, program: Program) -> Sequence[Term]:
        forms = self.settled(program).forms
        if not self.setup.order.defers_arguments:
            return forms
        return [
            form.replacing(0, _Suspended(form.parts)) if isinstance(form, Define) else form
            for form in forms
        ]

    def garbage(self, program: Program) -> list[str]:
        forms = self._comparable(program)
        live = live_names(forms)
        return [f.variable for f in forms if is_value_definition(f) and f.variable not in live]

    def collected(self, program: Program) -> Program:
        program = self.settled(program)
        while garbage := set(self.garbage(program)):  # dropping it can open an outer `letrec`
            pairs = zip(program.forms, self._comparable(program), strict=True)
            kept = (
                form
                for form, as_compared in pairs
                if not is_value_definition(as_compared) or as_compared.variable not in garbage
            )
            program = self.settled(program._replace(forms=tuple(kept), is_settled=False))
        return program

    def key(self, program: Program, also: Sequence[str] = ()) -> Key:
        return program_key(self._comparable(program), also)

    def settled(self, program: Program) -> Program:
        """With what takes no step done: values are marked, and an outer `letrec` is opened."""
        if program.is_settled:
            return program
        machine = Machine(program, self.setup)
        first = next(form for form in program.forms if not isinstance(form, Declaration))
        if self.setup.model.top_level.is_whole(first):
            machine.find_redex()
            program = state_of(machine, program)
        forms = []
        for form in program.forms:
            forms.append(descend(_with_values(form, machine)))
            if is_value_definition(forms[-1]):
                machine.accept(form, forms[-1])
        return program._replace(forms=tuple(forms), is_settled=True)

    def is_value(self, program: Program) -> bool:
        machine = Machine(self.collected(program), self.setup)
        machine.find_redex()
        return machine.finished

    def moves(self, program: Program) -> Iterator[Move]:
        program = self.settled(program)
        machine = Machine(program, self.setup)
        if not machine.analysis.has_effects and self.setup.model.rewrites_anywhere:
            yield from self._moves_anywhere(program, machine)
            return
        # With effects, the order decides the result; without, either direction is as good.
        free = () if machine.analysis.has_effects else self.setup.model.orders
        for order in {order.name: order for order in (self.setup.order, *free)}.values():
            yield from next_moves(program, self.setup._replace(order=order))

    def _moves_anywhere(self, program: Program, machine: Machine) -> Iterator[Move]:
        forms, last = program.forms, last_expression(program.forms)
        for index, form in enumerate(forms):
            is_finished = index < last and machine.is_value(form)
            places = [(None, form, True)] if is_finished else self._redexes(form, machine)
            for context, redex, is_needed in places:
                machine.focus = redex
                with suppress(StuckError, LimitError):
                    rule, rewrite = machine.propose()
                    # Lifted out of a branch, a definition is evaluated even if that is not taken.
                    if is_needed or all(map(is_value_definition, rewrite.lifted)):
                        after = self._rewritten(program, index, context, rewrite)
                        yield Move(rule, rewrite.sentence, after, redex, rewrite.term, is_needed)
            is_by_name = self.setup.order.defers_arguments and not machine.demands
            if isinstance(form, Define) and (is_by_name or machine.is_value(form.init)):
                machine.accept(form, form)

    def _rewritten(
        self, program: Program, index: int, context: Context, rewrite: Rewrite
    ) -> Program:
        """The program after a step without effects, at a place in the form at `index`."""
        new = [*rewrite.bound, *rewrite.lifted]
        replaced = defined_names(new)  # only with renaming off
        before = [form for form in program.forms[:index] if not defined_names([form]) & replaced]
        result = [plug(context, rewrite.term)] if rewrite.term else []
        forms = [*before, *new, *result, *program.forms[index + 1 :]]
        if sum(form.size for form in forms) > self.setup.limits.max_size:
            raise LimitError("max_size")
        return _with_forms(program, forms)

    def _redexes(self, form: Term, machine: Machine) -> Iterator[tuple[Context, Term, bool]]:
        """The subterms, outside the bodies of binders, whose parts are ready for a rule."""
        waiting: list[tuple[Context, Term, bool]] = [(None, form, True)]
        while waiting:
            context, term, is_needed = waiting.pop()
            if machine.is_value(term):
                continue
            hole = self.setup.order[type(term)](term, machine)
            if hole is None and not isinstance(term, Define):
                yield context, term, is_needed
            if isinstance(term, Foreign):
                continue
            outside = term.scope_start if isinstance(term, Binder) else len(term.parts)
            for index in reversed(range(outside)):
                needed = is_needed and (isinstance(term, App | Let) or index == hole)
                waiting.append(((term, index, context), term.parts[index], needed))


def machine_at(row: Program, setup: Setup, deferred: Container[str]) -> Machine:
    """To go on from a row, in which these names are defined as operands that have been put off."""
    machine = Machine(row, setup)
    while isinstance(machine.focus, Define) and machine.focus.variable in deferred:
        machine.pass_over(machine.focus)
    return machine


def next_moves(program: Program, setup: Setup, deferred: Container[str] = ()) -> Iterator[Move]:
    """The order's own. It may lift an inner `letrec` before its inits are evaluated, or after."""
    for may_wait in (True, False) if setup.model.top_level.is_one_expression else (True,):
        machine = machine_at(program, setup, deferred)
        machine.evaluates_in_place &= may_wait
        machine.find_redex()
        with suppress(StuckError, LimitError):
            if not machine.finished:
                redex, (rule, rewrite) = machine.focus, machine.propose()
                machine.commit(rewrite)
                yield Move(rule, rewrite.sentence, state_of(machine, program), redex, rewrite.term)


def _with_values(term: Term, machine: Machine) -> Descent[Term]:
    if term.is_value or not term.parts or isinstance(term, Foreign):
        return term
    outside = term.scope_start if isinstance(term, Binder) else len(term.parts)
    parts = yield from each(lambda part: _with_values(part, machine), term.parts[:outside])
    term = term.rebuild((*parts, *term.parts[outside:]))
    is_call = isinstance(term, App) and isinstance(term.parts[0], Builtin)
    if is_call and all(map(machine.is_value, term.parts)):
        return machine.constructed(term, (term, 0, None)) or term
    return term


def state_of(machine: Machine, earlier: Program) -> Program:
    return _with_forms(earlier, [form.term for form in machine.row()])


def _with_forms(earlier: Program, forms: Sequence[Term]) -> Program:
    names = {name for term in subterms(*forms) for name in term.binds}
    names |= earlier.names | defined_names(forms)
    return earlier._replace(forms=tuple(forms), names=frozenset(names), is_settled=False)
