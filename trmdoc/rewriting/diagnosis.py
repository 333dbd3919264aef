"""Why no rule applies, in words for a first-year student."""

from __future__ import annotations

from typing import TYPE_CHECKING

from trmdoc.builtins import STANDARD
from trmdoc.builtins.control import FOREIGN_PROCEDURES
from trmdoc.builtins.kinds import NUMBER, sort_of
from trmdoc.builtins.table import PROCEDURES, StuckError, wrong_count
from trmdoc.syntax.dialect import FOREIGN_FORMS
from trmdoc.syntax.expander import KEYWORDS
from trmdoc.syntax.lexemes import describe
from trmdoc.syntax.phrase import Words
from trmdoc.syntax.terms import App, Builtin, Foreign, Lambda, Set, Term

if TYPE_CHECKING:
    from trmdoc.rewriting.machine import Machine


def why_stuck(redex: Term, machine: Machine) -> StuckError:
    if isinstance(redex, App):
        return _bad_call(redex.parts[0], redex.parts[1:], machine)
    if isinstance(redex, Foreign):
        keyword = redex.parts[0].name
        return _unsupported(keyword, FOREIGN_FORMS[keyword])
    return _no_value(redex.parts[0].name if isinstance(redex, Set) else redex.name, machine)


def _unsupported(name: str, topic: str) -> StuckError:
    return StuckError("{} is unsupported: the models do not cover {}.", name, Words(topic))


def _bad_call(operator: Term, operands: tuple[Term, ...], machine: Machine) -> StuckError:
    procedure = machine.named_by(operator)
    if isinstance(procedure, Builtin):
        PROCEDURES[procedure.name].arguments(operands)
        reason = "The {} model has no rule for {}. Use the `letrec` model."
        return StuckError(reason, machine.model.name, procedure.name)
    if isinstance(procedure, Lambda):
        count = len(procedure.binds)
        least, most = (count - 1, None) if procedure.variadic else (count, count)
        return wrong_count(procedure.title or procedure, least, most, len(operands))
    reason = "{} is {}, not a procedure, so it cannot be called."
    if NUMBER.accepts(operator) and operands and isinstance(operands[0], Builtin):
        reason += " In Scheme the operator comes first."
    elif not operands:
        reason += " Is there a pair of parentheses too many?"
    return StuckError(reason, operator, Words(sort_of(operator)))


def _no_value(name: str, machine: Machine) -> StuckError:
    from difflib import get_close_matches

    if name in machine.store.upcoming or name in machine.store.definitions:
        return StuckError("{} is used before its definition has been evaluated.", name)
    if topic := FOREIGN_PROCEDURES.get(name) or FOREIGN_FORMS.get(name):
        return _unsupported(name, topic)
    reason = "The variable {} is not defined."
    known = {*STANDARD, *KEYWORDS, *machine.survey.bound}
    if name != name.lower() and name.lower() in known:
        advice = " Case matters here: write {}, or turn on the `fold-case` option."
        return StuckError(reason + advice, name, name.lower())
    if len(name) == 1 and not name.isascii() and not name.isalpha():
        return StuckError(reason + " It is the character {}.", name, Words(describe(name)))
    if len(name) < 100 and (near := get_close_matches(name, sorted(known), 1, 0.72)):
        return StuckError(reason + " Did you mean {}?", name, near[0])
    return StuckError(reason, name)
