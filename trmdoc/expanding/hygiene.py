"""From the data of a whole program to its terms, renaming the bindings that are in the way."""

from collections.abc import Sequence
from typing import NamedTuple

from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import build, spliced
from trmdoc.limits import Limits
from trmdoc.reading.data import Datum, Name, names_in
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import Define, Term
from trmdoc.terms.program import Inits, Program, defined_names, is_value_definition, reachable
from trmdoc.terms.special_forms import FORMS


class Expanded(NamedTuple):
    program: Program
    data: Sequence[Datum]  # what each form was made from
    expander: Expander


def expand(written: Sequence[Datum], dialect: Dialect, limits: Limits) -> Expanded:
    names = {name.text for name in names_in(written)}
    supply = NameSupply(names)
    renamed: dict[Name, str] = {}
    data = spliced(written, Scopes(names, renamed))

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
    program = Program(tuple(forms), frozenset(names), frozenset({*FORMS, *expander.scopes.needed}))
    return Expanded(program, data, expander)


def _as_itself(builtin: str, near: Datum) -> Datum:
    return build(near, ["define", Name(builtin, near.position), builtin])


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
