"""A whole program, and which of its definitions can be reached."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeGuard

from trmdoc.terms.nodes import Define, Term

Inits = dict[str, list[Term]]  # what each name is defined as: it may be defined again


class Program(NamedTuple):
    forms: tuple[Term, ...]
    names: frozenset[str]  # every name that occurs: a fresh name is none of these
    reserved: frozenset[str]  # the keywords, and the builtins that a row may mention
    is_settled: bool = False  # whether calls such as (cons 1 2) are already marked as values
    named: frozenset[str] = frozenset()  # the kinds of object that get names as it runs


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
