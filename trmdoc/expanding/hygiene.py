"""From the data of a whole program to its terms, renaming the bindings that are in the way."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.expander import Expander, Findings
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import build, spliced
from trmdoc.limits import Limits
from trmdoc.reading.data import Datum, Name, names_in
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import App, Define, Receive, Term
from trmdoc.terms.objects import Declaration, Delay, Stream
from trmdoc.terms.program import Inits, Program, defined_names, is_value_definition, reachable
from trmdoc.terms.special_forms import FORMS

_BUILDERS = ("cons", "list", "vector", "make-promise", "remember!", "set-car!", "set-cdr!")


class Expanded(NamedTuple):
    program: Program
    terms: dict[Datum, list[Term]]  # what each form gave
    expander: Expander


def expand(written: Sequence[Datum], dialect: Dialect, limits: Limits) -> Expanded:
    names = {name.text for name in names_in(written)}
    supply, found = NameSupply(names), Findings()
    data = spliced(written, Scopes(names, {}))

    def attempt() -> Expanded:
        scopes = Scopes(names, found.renamed, dialect.named, dialect.words)
        expander = Expander(dialect, limits, scopes, found)
        terms = expander.program(data)
        expander.scopes.need_later("void", *dialect.printed_with)
        ordered = [term for each in terms.values() for term in each]
        if dialect.moves_declarations:
            ordered.sort(key=lambda form: not isinstance(form, Declaration))
        in_use = names | {*found.renamed.values(), *expander.scopes.temporaries.values()}
        reserved = frozenset({*FORMS, *expander.scopes.needed})
        program = Program(tuple(ordered), frozenset(in_use), reserved, named=dialect.named)
        return Expanded(program, terms, expander)

    result = attempt()
    if found.made_globals or found.declarations:  # earlier forms may use them
        result = attempt()
    # A builtin that is used first and replaced later starts out as an ordinary definition.
    early = _used_before_defined(result.program.forms, dialect)
    if replaced := result.expander.assigned_builtins | early:
        data = [*(_as_itself(name, data[0]) for name in sorted(replaced)), *data]
        result = attempt()
    if captors := result.expander.scopes.captors:
        found.renamed.update({binder: supply.fresh(binder.text) for binder in captors})
        result = attempt()
    return result


def _as_itself(builtin: str, near: Datum) -> Datum:
    return build(near, ["define", Name(builtin, near.position), builtin])


def _evaluated_parts(form: Term) -> Iterator[Term]:
    waiting = [form]
    for term in waiting:  # it grows
        yield term
        if not term.is_value and not isinstance(term, Delay):
            waiting += term.parts[:1] if isinstance(term, Stream) else term.parts


def _evaluated_names(form: Term) -> set[str]:
    return {term.name for term in _evaluated_parts(form)}


def _only_builds(form: Term) -> bool:
    """Whether it calls none of the program's procedures and forces no promise."""
    calls = (term for term in _evaluated_parts(form) if isinstance(term, App | Receive))
    return all(call.parts[0].is_value and call.parts[0].name in _BUILDERS for call in calls)


def _used_before_defined(forms: Sequence[Term], dialect: Dialect) -> set[str]:
    """The builtins that the program defines anew, but may use before it has."""
    undefined = defined_names(forms) & set(dialect.replaceable)
    early: set[str] = set()
    inits: Inits = {}  # of the definitions so far
    for form in forms:
        if undefined and dialect.named and _only_builds(form):  # as an object's definition does
            early |= undefined & _evaluated_names(form)
        elif undefined and not is_value_definition(form):
            early |= undefined & reachable([form], inits)
        if isinstance(form, Define):
            inits.setdefault(form.variable, []).append(form.init)
            undefined.discard(form.variable)
    return early
