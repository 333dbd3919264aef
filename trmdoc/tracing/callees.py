"""Watching a run's procedure calls."""

from collections.abc import Collection
from typing import NamedTuple

from trmdoc.machine.context import Context, Form
from trmdoc.machine.machine import Machine
from trmdoc.terms.nodes import App, Builtin, Lambda, Term
from trmdoc.tracing.stepper import Stepper


def _next_callee(machine: Machine) -> Term | None:
    """The procedure that the next step calls, if it has a name."""
    if isinstance(machine.focus, App):
        callee = machine.named_by(machine.focus.parts[0])
        if isinstance(callee, Builtin) or (isinstance(callee, Lambda) and callee.title):
            return callee
    return None


class ProcessShape:
    """Picks the rows that textbooks draw: calls, and the operations that had to wait for one."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._waiting: dict[int, Context] = {}  # the frames that were there during a call
        self._resumed: list[Context] = []  # where one of them was last taken up again, if at all
        machine.on_return = self._returned

    def _returned(self, context: Context, _: Term) -> None:
        if context and self._waiting.pop(id(context), None):
            self._resumed = [context[2]]

    def is_landmark(self) -> bool:
        """To be asked before every step."""
        callee, context = _next_callee(self._machine), self._machine.context
        if not isinstance(callee, Lambda):
            return callee is not None and any(context is resumed for resumed in self._resumed)
        self._resumed = []
        while context and id(context) not in self._waiting:
            self._waiting[id(context)] = context
            context = context[2]
        return True


class Call:
    def __init__(self, name: str, arguments: tuple[Term, ...], place: Form | None = None) -> None:
        self.place = place
        self.name = name
        self.arguments = arguments
        self.result: Term | None = None  # None if it never returned
        self.children: list[Call] = []


class CallTree(NamedTuple):
    roots: list[Call]
    size: int


def _feeds(call: Call, machine: Machine) -> bool:
    """Whether it was made while an operand of the redex was evaluated."""
    context = call.place.context if call.place and call.place.written is machine.written else None
    while context and context[2] is not machine.context:
        context = context[2]
    around = context[0] if context else None
    return isinstance(around, App) and around.parts[0].name == machine.focus.parts[0].name


def call_tree(stepper: Stepper, of: Collection[str]) -> CallTree:
    """Run to the end, noting the calls of the procedures named, or of all that were defined."""
    machine = stepper.machine
    roots: list[Call] = []
    under_way: list[tuple[Context, Call]] = []
    count = 0

    def returned(context: Context, value: Term) -> None:
        while under_way and under_way[-1][0] is context:  # tail calls all return at once
            under_way.pop()[1].result = value

    machine.on_return = returned
    while True:
        callee = _next_callee(machine)
        name = callee.title if isinstance(callee, Lambda) else callee.name if callee else ""
        is_noted = name in of if of else isinstance(callee, Lambda)
        if is_noted:
            call = Call(name, machine.focus.parts[1:], machine.form)
            siblings = under_way[-1][1].children if under_way else roots
            # A builtin makes no calls of its own, so it stands above those that gave its operands.
            while isinstance(callee, Builtin) and siblings and _feeds(siblings[-1], machine):
                call.children.insert(0, siblings.pop())
            siblings.append(call)
            under_way.append((machine.context, call))
            count += 1
        if not stepper.advance():
            return CallTree(roots, count)
        if stepper.rewrite and stepper.rewrite.program is not None:
            under_way.clear()
