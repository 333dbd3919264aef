"""From the data of a whole program to its terms."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeGuard

from trmdoc.syntax import macros
from trmdoc.syntax.data import Datum, Name, names_in
from trmdoc.syntax.dialect import Dialect
from trmdoc.syntax.expander import KEYWORDS, Expander
from trmdoc.syntax.limits import Limits
from trmdoc.syntax.names import NameSupply
from trmdoc.syntax.scopes import Scopes
from trmdoc.syntax.terms import Define, Term

Inits = dict[str, list[Term]]  # what each name is defined as: it may be defined again


class Program(NamedTuple):
    forms: tuple[Term, ...]
    names: frozenset[str]  # every name that occurs: a fresh name is none of these
    reserved: frozenset[str]  # the keywords, and the builtins that a row may mention
    is_settled: bool = False  # whether calls such as (cons 1 2) are already marked as values


class Expanded(NamedTuple):
    program: Program
    data: Sequence[Datum]  # what each form was made from
    expander: Expander


def expand(written: Sequence[Datum], dialect: Dialect, limits: Limits) -> Expanded:
    names = {name.text for name in names_in(written)}
    supply = NameSupply(names)
    renamed: dict[Name, str] = {}
    data = macros.spliced(written, Scopes(names, renamed))

    def attempt() -> tuple[list[Term], Expander]:
        expander = Expander(dialect, limits, Scopes(names, renamed))
        forms = expander.program(data)
        expander.scopes.need_later("void")
        return forms, expander

    forms, expander = attempt()
    # A builtin that is used first and replaced later starts out as an ordinary definition.
    if replaced := expander.assigned_builtins | _used_before_defined(forms, dialect):
        data = [*(_as_itself(name, data[0]) for name in sorted(replaced)), *data]
        forms, expander = attempt()
    if expander.scopes.captors:
        renamed.update({binder: supply.fresh(binder.text) for binder in expander.scopes.captors})
        forms, expander = attempt()
    names |= {*renamed.values(), *expander.scopes.temporaries.values()}
    program = Program(tuple(forms), frozenset(names), KEYWORDS | expander.scopes.needed)
    return Expanded(program, data, expander)


def _as_itself(builtin: str, near: Datum) -> Datum:
    return macros.build(near, ["define", Name(builtin, near.position), builtin])


def _used_before_defined(forms: Sequence[Term], dialect: Dialect) -> set[str]:
    """The builtins that the program defines anew, but may use before it has."""
    undefined = defined_names(forms) & dialect.standard.keys()
    early: set[str] = set()
    inits: Inits = {}  # of the definitions so far
    for form in forms:
        if undefined and not is_value_definition(form):
            early |= undefined & reachable([form], inits)
        if isinstance(form, Define):
            inits.setdefault(form.variable, []).append(form.init)
            undefined.discard(form.variable)
    return early


def is_value_definition(form: Term) -> TypeGuard[Define]:
    return isinstance(form, Define) and form.init.is_value


def defined_names(forms: Iterable[Term]) -> set[str]:
    return {form.variable for form in forms if isinstance(form, Define)}


def last_expression(forms: Sequence[Term]) -> int:
    """Its index: it gives the program its value."""
    return max(index for index, form in enumerate(forms) if not isinstance(form, Define))


def inits_in(forms: Iterable[Term]) -> Inits:
    inits: Inits = {}
    for form in forms:
        if isinstance(form, Define):
            inits.setdefault(form.variable, []).append(form.init)
    return inits


def reachable(roots: Iterable[Term], inits: Inits) -> set[str]:
    """The names that some terms mention, directly or by way of definitions."""
    found: set[str] = set()
    waiting = list(roots)
    while waiting:
        for name in waiting.pop().free:
            if name not in found:
                found.add(name)
                waiting += inits.get(name, ())
    return found


def live_names(forms: Sequence[Term]) -> set[str]:
    """The names that the forms still to be evaluated can reach."""
    return reachable((form for form in forms if not is_value_definition(form)), inits_in(forms))


def without_garbage(forms: Sequence[Term]) -> tuple[Term, ...]:
    live = live_names(forms)
    return tuple(form for form in forms if not is_value_definition(form) or form.variable in live)
