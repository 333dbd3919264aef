"""Putting a program's top-level forms into the shape that its model starts from."""

from collections.abc import Sequence

from trmdoc.rewriting.model import Model
from trmdoc.rewriting.survey import Survey
from trmdoc.syntax.names import NameSupply
from trmdoc.syntax.program import (
    Program,
    defined_names,
    is_value_definition,
    last_expression,
    live_names,
)
from trmdoc.syntax.terms import (
    UNASSIGNED,
    VOID,
    App,
    Begin,
    Define,
    Lambda,
    Set,
    Term,
    Var,
    sequence,
)


def arranged(program: Program, model: Model) -> Program:
    """It ends up with an expression, and in the `letrec` model as bindings and one expression."""
    if all(isinstance(form, Define) for form in program.forms):
        program = program._replace(forms=(*program.forms, VOID))
    if not model.dialect.letrec_style:
        return program
    names = set(program.names)

    def unused(name: str) -> str:
        names.add(name := NameSupply(names).fresh(name) if name in names else name)
        return name

    forms = _with_value_last(program.forms, unused("result"))
    if _continuation_may_outlive_its_form(program):
        forms = _as_queue(forms, unused("next"), unused("then"), unused("value"))
    return program._replace(forms=_as_bindings(forms), names=frozenset(names))


def _with_value_last(forms: Sequence[Term], result: str) -> list[Term]:
    """Definitions may follow the expression that gives the program its value."""
    last = last_expression(forms)
    before, value, after = forms[:last], forms[last], forms[last + 1 :]
    known = defined_names(before) | live_names([*before, value])
    if all(is_value_definition(form) and form.variable not in known for form in after):
        return [*before, *after, value]
    return [*before, Define(result, value), *after, Var(result)]


def _as_bindings(forms: Sequence[Term]) -> tuple[Term, ...]:
    """An expression joins the binding that follows it, and a second definition is a `set!`."""
    bindings: dict[str, Define] = {}
    commands: list[Term] = []
    for form in forms:
        if not isinstance(form, Define):
            commands.append(form)
        elif form.variable in bindings:
            commands.append(Set((Var(form.variable), form.init)))
        elif not commands:
            bindings[form.variable] = form
        else:
            bindings[form.variable] = form.rebuild((sequence([*commands, form.init]),))
            commands = []
    return *bindings.values(), sequence(commands)


def _continuation_may_outlive_its_form(program: Program) -> bool:
    survey = Survey(program)
    earlier = [form for form in program.forms if not is_value_definition(form)][:-1]
    can_be_kept = survey.assigned or any(isinstance(form, Define) for form in earlier)
    return survey.captures_continuations and bool(earlier and can_be_kept)


def _as_queue(forms: Sequence[Term], next_: str, then: str, value: str) -> list[Term]:
    """The forms as a queue that is used up as it runs.

    A Scheme that reads forms one at a time never goes back: after an old continuation is called,
    it goes on with the first form that it has not read yet. In one `begin`, the continuation would
    run the forms in between again. So each form hands its value to `then`, which calls `next`, and
    `next` is moved on before a form starts.
    """
    start = next(index for index, form in enumerate(forms) if not is_value_definition(form))
    defined = defined_names(forms[:start])
    later = dict.fromkeys(form.variable for form in forms[start:] if isinstance(form, Define))
    first, *others = (
        Set((Var(form.variable), form.init)) if isinstance(form, Define) else form
        for form in forms[start:]
    )
    queue = Lambda((value,), (Var(value),))
    for form in reversed(others):
        queue = Lambda((value,), (Begin((Set((Var(next_), queue)), App((Var(then), form)))),))
    return [
        *forms[:start],
        *(Define(name, UNASSIGNED) for name in later if name not in defined),
        Define(then, Lambda((value,), (App((Var(next_), Var(value))),))),
        Define(next_, queue),
        App((Var(then), first)),
    ]
