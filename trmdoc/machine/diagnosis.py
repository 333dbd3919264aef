"""Why no rule applies, in words for a first-year student."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.kinds import NUMBER, sort_of
from trmdoc.builtins.lacking import LACKING
from trmdoc.builtins.racket import counts_of
from trmdoc.builtins.table import (
    StuckError,
    UnsupportedError,
    needs_identity,
    wrong_count,
)
from trmdoc.forms.teaching import PLACEHOLDERS
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.rule import State
from trmdoc.machine.store import Store
from trmdoc.printing.phrase import Phrase, Words, plural
from trmdoc.reading.lexemes import describe
from trmdoc.terms.nodes import App, Builtin, Complex, Define, Foreign, Lambda, Set, Term
from trmdoc.terms.special_forms import FORMS, form_of, is_supported_keyword


def why_stuck(redex: Term, state: State, store: Store, model: str) -> StuckError:
    if isinstance(redex, App):
        return _bad_call(redex.parts[0], redex.parts[1:], state, model)
    if isinstance(redex, Foreign):
        form = FORMS[redex.parts[0].name]
        if form.needs:
            return needs_identity(form.needs, form.keyword)
        return _unsupported(form.keyword, form.lacking)
    if isinstance(redex, Complex):
        return _unsupported(redex.value, "complex numbers")
    if name := redex.parts[0].name if isinstance(redex, Set) else redex.name:
        return _no_value(name, store, state.analysis)
    if isinstance(redex, Define):
        return StuckError("{name} is already defined.", redex.variable)
    return UnsupportedError("The {} model has no rule for {}.", model, form_of(type(redex)).keyword)


def _unsupported(name: str, topic: str) -> StuckError:
    if name in PLACEHOLDERS:
        return StuckError("{dots} is part of a template, which has still to be filled in.", name)
    return UnsupportedError("{} is unsupported: the models do not cover {}.", name, Words(topic))


def _bad_call(operator: Term, operands: tuple[Term, ...], state: State, model: str) -> StuckError:
    procedure = state.named_by(operator)
    if isinstance(procedure, Builtin):
        state.procedures[procedure.name].arguments(operands, state)
        if procedure.name == "values":
            return StuckError("It gives {} where one is needed.", plural(len(operands), "value"))
        reason = "The {} model has no rule for {}. Use the `letrec` model."
        return UnsupportedError(reason, model, procedure.name)
    if isinstance(procedure, Lambda):
        return wrong_count(
            procedure.title or procedure, *counts_of(procedure, state), len(operands)
        )
    reason = "{} is {}, not a procedure, so it cannot be called."
    if NUMBER.accepts(operator) and operands and isinstance(operands[0], Builtin):
        reason += " In Scheme the operator comes first."
    elif not operands:
        reason += " Is there a pair of parentheses too many?"
    return StuckError(reason, operator, Phrase(sort_of(operator)))


def _no_value(name: str, store: Store, analysis: Analysis) -> StuckError:
    from difflib import get_close_matches

    if name in store.upcoming or name in store.definitions:
        return StuckError("{} is used before its definition has been evaluated.", name)
    if topic := LACKING.get(name) or (name in FORMS and FORMS[name].lacking):
        return _unsupported(name, topic)
    reason = "The variable {} is not defined."
    known = {*STANDARD, *filter(is_supported_keyword, FORMS), *analysis.bound}
    if name != name.lower() and name.lower() in known:
        advice = " Case matters here: write {}, or turn on the `fold-case` option."
        return StuckError(reason + advice, name, name.lower())
    if len(name) == 1 and not name.isascii() and not name.isalpha():
        return StuckError(reason + " It is the character {}.", name, Words(describe(name)))
    if len(name) < 100 and (near := get_close_matches(name, sorted(known), 1, 0.72)):
        return StuckError(reason + " Did you mean {}?", name, near[0])
    return StuckError(reason, name)
