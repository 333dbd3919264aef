"""The top level of the `letrec` model."""

from collections.abc import Sequence

from trmdoc.machine.analysis import Analysis
from trmdoc.machine.model import TopLevel, without_repeats
from trmdoc.printing.layout import Box, Doc
from trmdoc.printing.printer import Printer, keyword_box
from trmdoc.reading.data import Datum, Group, Name, StandardName
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import (
    LEFT_OUT,
    UNASSIGNED,
    App,
    Begin,
    Binding,
    Define,
    Lambda,
    Letrec,
    Marked,
    Set,
    Term,
    Var,
    sequence,
)
from trmdoc.terms.objects import Declaration
from trmdoc.terms.program import (
    Program,
    defined_names,
    is_value_definition,
    last_expression,
    live_names,
)


class OuterLetrec(TopLevel):
    """Every form but the last is a binding of one `letrec`, and the last is its body."""

    is_one_expression = True

    def arranged(self, program: Program) -> Program:
        program = super().arranged(program)
        names = set(program.names)

        def unused(name: str) -> str:
            names.add(name := NameSupply(names).fresh(name) if name in names else name)
            return name

        forms = _with_value_last(program.forms, unused("result"))
        if _continuation_may_outlive_its_form(program):
            forms = _as_queue(forms, unused("next"), unused("then"), unused("value"))
        return program._replace(forms=_as_bindings(forms), names=frozenset(names))

    def is_whole(self, term: Term) -> bool:
        return isinstance(term, Letrec)

    def opened(self, program: Program) -> Program | None:
        *before, last = program.forms or [None]
        if not isinstance(last, Letrec) or not all(isinstance(f, Declaration) for f in before):
            return None
        forms = *before, *map(Define, last.binds, last.parts), last.body
        return program._replace(forms=forms) if program.reserved.isdisjoint(last.binds) else None

    def as_forms(self, row: Sequence[Datum]) -> Sequence[Datum] | None:
        match row:
            case [Group(items=[Name(text="letrec"), Group(items=bindings), body], position=place)]:
                pairs = (each.items for each in bindings if isinstance(each, Group))
                return [*(Group([StandardName("define", place), *p], place) for p in pairs), body]
        return None

    def command(self, command: Term, name: str) -> Term:
        return Define(name, command)

    def written(self, form: Term) -> Term:
        if isinstance(form, Marked):
            return form.rebuild((self.written(form.parts[0]),))
        return Binding(form.variable, form.init) if type(form) is Define else form

    def docs(self, printer: Printer, forms: Sequence[Term | None]) -> list[Doc]:
        *bindings, body = (self.written(f or LEFT_OUT) for f in forms if not _is_declaration(f))
        pairs = Box([printer.doc(binding) for binding in without_repeats(bindings)])
        whole = keyword_box("letrec", pairs, printer.doc(body)) if bindings else printer.doc(body)
        return [*(printer.doc(form) for form in forms if form and _is_declaration(form)), whole]

    def lines(self, declarations: list[str], texts: list[str]) -> list[str]:
        *bindings, body = texts
        if not bindings:
            return [*declarations, body]
        lines = [f"(letrec ({bindings[0]}", *(" " * 9 + binding for binding in bindings[1:])]
        return [*declarations, *lines[:-1], lines[-1] + ")", f"  {body})"]


def _is_declaration(form: Term | None) -> bool:
    """A record type cannot be a binding, so it is declared before the `letrec`."""
    return isinstance(form.parts[0] if isinstance(form, Marked) else form, Declaration)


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
    analysis = Analysis(program)
    earlier = [form for form in program.forms if not is_value_definition(form)][:-1]
    can_be_kept = analysis.assigned or any(isinstance(form, Define) for form in earlier)
    return analysis.captures_continuations and bool(earlier and can_be_kept)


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
