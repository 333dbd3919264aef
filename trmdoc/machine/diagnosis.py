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
from trmdoc.printing.phrase import SENTENCES, Phrase, Words
from trmdoc.reading.lexemes import describe
from trmdoc.terms.nodes import App, Builtin, Complex, Define, Foreign, Lambda, Set, Term
from trmdoc.terms.special_forms import FORMS, form_of, is_supported_keyword
from trmdoc.wording import Plural, message


def why_stuck(redex: Term, state: State, store: Store, model: str) -> StuckError:
    if isinstance(redex, App):
        return _bad_call(redex.parts[0], redex.parts[1:], state, model)
    if isinstance(redex, Foreign):
        form = FORMS[redex.parts[0].name]
        if form.needs:
            return needs_identity(form.needs, form.keyword)
        return _unsupported(form.keyword, form.lacking)
    if isinstance(redex, Complex):
        return _unsupported(redex.value, message("complex numbers"))
    if name := redex.parts[0].name if isinstance(redex, Set) else redex.name:
        return _no_value(name, store, state.analysis)
    if isinstance(redex, Define):
        return StuckError("{name} is already defined.", redex.variable)
    return UnsupportedError(
        "The {model} model has no rule for {name}.", model, form_of(type(redex)).keyword
    )


def _unsupported(name: str, topic: str) -> StuckError:
    if name in PLACEHOLDERS:
        return StuckError("{dots} is part of a template, which has still to be filled in.", name)
    return UnsupportedError(
        "{name} is unsupported: the models do not cover {topic}.", name, Phrase(topic)
    )


def _bad_call(operator: Term, operands: tuple[Term, ...], state: State, model: str) -> StuckError:
    procedure = state.named_by(operator)
    if isinstance(procedure, Builtin):
        state.procedures[procedure.name].arguments(operands, state)
        if procedure.name == "values":
            return StuckError(
                Plural(
                    "It gives {count} value where one is needed.",
                    "It gives {count} values where one is needed.",
                    len(operands),
                )
            )
        lack = message("The {model} model has no rule for {name}. Use the `letrec` model.")
        return UnsupportedError(lack, model, procedure.name)
    if isinstance(procedure, Lambda):
        return wrong_count(
            procedure.title or procedure, *counts_of(procedure, state), len(operands)
        )
    sort = Phrase(sort_of(operator))
    reason = Phrase("{value} is {sort}, not a procedure, so it cannot be called.", operator, sort)
    if NUMBER.accepts(operator) and operands and isinstance(operands[0], Builtin):
        return StuckError(SENTENCES, reason, Phrase("In Scheme the operator comes first."))
    if not operands:
        return StuckError(SENTENCES, reason, Phrase("Is there a pair of parentheses too many?"))
    return StuckError(reason.template, *reason.quoted)


def _no_value(name: str, store: Store, analysis: Analysis) -> StuckError:
    if name in store.upcoming or name in store.definitions:
        return StuckError("{name} is used before its definition has been evaluated.", name)
    if topic := LACKING.get(name) or (name in FORMS and FORMS[name].lacking):
        return _unsupported(name, topic)
    reason = message("The variable {name} is not defined.")
    if hint := _hint(name, {*STANDARD, *filter(is_supported_keyword, FORMS), *analysis.bound}):
        return StuckError(SENTENCES, Phrase(reason, name), hint)
    return StuckError(reason, name)


def _hint(name: str, known: set[str]) -> Phrase | None:
    from difflib import get_close_matches

    if name != name.lower() and name.lower() in known:
        return Phrase(
            "Case matters here: write {name}, or turn on the `fold-case` option.", name.lower()
        )
    if len(name) == 1 and not name.isascii() and not name.isalpha():
        return Phrase("It is the character {character}.", Words(describe(name)))
    if len(name) < 100 and (near := get_close_matches(name, sorted(known), 1, 0.72)):
        return Phrase("Did you mean {name}?", near[0])
    return None
