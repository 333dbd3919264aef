"""Why no rule applies, in words for a first-year student."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.kinds import NUMBER, sort_of
from trmdoc.builtins.lacking import LACKING
from trmdoc.builtins.table import PROCEDURES, StuckError, needs_identity, wrong_count
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.rule import State
from trmdoc.machine.store import Store
from trmdoc.printing.phrase import Words, plural
from trmdoc.reading.lexemes import describe
from trmdoc.terms.nodes import App, Builtin, Complex, Foreign, Lambda, Set, Term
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
    return StuckError("The {} model has no rule for {}.", model, form_of(type(redex)).keyword)


def _unsupported(name: str, topic: str) -> StuckError:
    return StuckError("{} is unsupported: the models do not cover {}.", name, Words(topic))


def _bad_call(operator: Term, operands: tuple[Term, ...], state: State, model: str) -> StuckError:
    procedure = state.named_by(operator)
    if isinstance(procedure, Builtin):
        PROCEDURES[procedure.name].arguments(operands, state)
        if procedure.name == "values":
            return StuckError("It gives {} where one is needed.", plural(len(operands), "value"))
        reason = "The {} model has no rule for {}. Use the `letrec` model."
        return StuckError(reason, model, procedure.name)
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
