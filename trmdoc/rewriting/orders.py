"""Orders of evaluation: which part of a term is evaluated next.

Each function gives that part's index, or None when the term itself is ready for a rule.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from trmdoc.syntax.terms import (
    FALSE,
    And,
    App,
    Begin,
    Builtin,
    Cond,
    Define,
    Foreign,
    If,
    ImplicitBegin,
    Let,
    Letrec,
    Or,
    Set,
    Term,
    Var,
)

if TYPE_CHECKING:
    from trmdoc.rewriting.machine import Machine

NextPart = Callable[[Any, "Machine"], int | None]


def _first_unevaluated(term: Term, indexes: Iterable[int], machine: Machine) -> int | None:
    return next((index for index in indexes if not machine.is_value(term.parts[index])), None)


def _operator_first(call: App, machine: Machine) -> int | None:
    values = machine.operator_names
    for index, part in enumerate(call.parts):
        if not part.is_value and part.name not in values:
            return index
        values = machine.procedure_names
    return None


def _operator_last(call: App, machine: Machine) -> int | None:
    operand = _first_unevaluated(call, range(len(call.parts) - 1, 0, -1), machine)
    return operand or _operator_first(call, machine)


def _operands_for_builtins_only(call: App, machine: Machine) -> int | None:
    index = _operator_first(call, machine)
    return index if index == 0 or isinstance(call.parts[0], Builtin) else None


def _inits(let: Let, machine: Machine) -> int | None:
    return _first_unevaluated(let, range(len(let.binds)), machine)


def _inits_from_the_right(let: Let, machine: Machine) -> int | None:
    return _first_unevaluated(let, reversed(range(len(let.binds))), machine)


def _nothing(_term: Term, _machine: Machine) -> None:
    return None


def _first_part(term: Term, machine: Machine) -> int | None:
    part = term.parts[0]
    return None if part.is_value or part.name in machine.procedure_names else 0


def _sequence(begin: Begin, machine: Machine) -> int | None:
    return _first_part(begin, machine) if len(begin.parts) > 1 else None


def _new_value(assignment: Set, machine: Machine) -> int | None:
    return _first_unevaluated(assignment, [1], machine)


def _first_test(cond: Cond, machine: Machine) -> int | None:
    return None if cond.clauses[0].kind == "else" else _first_part(cond, machine)


def decisive_operand(term: And | Or, machine: Machine) -> int:
    """The first operand that is unevaluated, settles the result, or is the last."""
    for index, part in enumerate(term.parts[:-1]):
        if not machine.is_value(part) or (part is FALSE) == isinstance(term, And):
            return index
    return len(term.parts) - 1


def _until_decided(term: And | Or, machine: Machine) -> int | None:
    index = decisive_operand(term, machine)
    return (
        index if index < len(term.parts) - 1 and not machine.is_value(term.parts[index]) else None
    )


def _independent_init(letrec: Letrec, machine: Machine) -> int | None:
    """An init is evaluated where it stands only if that is safe; otherwise lifting comes first.

    While it is, the names of the `letrec` are held, so that no new definition takes one.
    """
    index = _first_unevaluated(letrec, range(len(letrec.binds)), machine)
    if (
        index is None
        or not machine.evaluates_inits_in_place
        or not letrec.parts[index].free.keys().isdisjoint(letrec.binds)
        or any(map(machine.is_taken, letrec.binds))
    ):
        return None
    machine.held_names.update(letrec.binds)
    return index


_IN_EVERY_ORDER: dict[type[Term], NextPart] = {
    Var: _nothing,
    Foreign: _nothing,
    Define: _first_part,
    If: _first_part,
    Begin: _sequence,
    ImplicitBegin: _sequence,
    Set: _new_value,
    Cond: _first_test,
    And: _until_decided,
    Or: _until_decided,
    Letrec: _independent_init,
}
ORDERS: dict[str, dict[type[Term], NextPart]] = {
    "applicative": _IN_EVERY_ORDER | {App: _operator_first, Let: _inits},
    "right-to-left": _IN_EVERY_ORDER | {App: _operator_last, Let: _inits_from_the_right},
    "normal": _IN_EVERY_ORDER | {App: _operands_for_builtins_only, Let: _nothing},
}
