"""The `letrec` model: all state is in one outer `letrec`, and a list is (list …)."""

from typing import ClassVar

from trmdoc.builtins import BRINGS
from trmdoc.descent import Descent, descend, each
from trmdoc.machine.model import Model, Values
from trmdoc.machine.orders import APPLICATIVE, RIGHT_TO_LEFT
from trmdoc.models.outer_letrec import OuterLetrec
from trmdoc.rules import calls, continuations, definitions, library
from trmdoc.rules.shared import SHARED_RULES
from trmdoc.terms.nodes import (
    Begin,
    EmptyListCall,
    Letrec,
    ListPair,
    Pair,
    Term,
    Vector,
    list_length,
    make_list,
)


def _pair_that_is_no_list(parts: tuple[Term, ...]) -> Term | None:
    return Pair(parts) if len(parts) == 2 and list_length(parts[1]) is None else None


def _list(items: tuple[Term, ...]) -> Term:
    return make_list(items, pair=ListPair) if items else EmptyListCall(None)


class Lists(Values):
    constructors: ClassVar = {**Values.constructors, "cons": _pair_that_is_no_list, "list": _list}


def _with_list_pairs(value: Term) -> Descent[Term]:
    if type(value) not in (Pair, Vector):
        return value
    parts = tuple((yield from each(_with_list_pairs, value.parts)))
    return ListPair(parts) if list_length(value) else value.rebuild(parts)


LETREC = Model(
    "letrec",
    rules=[
        definitions.instantiate,
        calls.bind_one_argument,
        calls.enter_body,
        definitions.lift,
        definitions.assign_and_report,
        definitions.collect,
        continuations.defer_bindings,
        continuations.call_cc,
        continuations.abort,
        *SHARED_RULES,
        library.cons_onto_list,
    ],
    top_level=OuterLetrec(),
    values=Lists(),
    orders=[APPLICATIVE, RIGHT_TO_LEFT],
    # A builtin that makes pairs can bring the name `list` too.
    brings={name: ("cons", "list") if "cons" in its else its for name, its in BRINGS.items()}
    | {"list": ()},
    notate=lambda value: descend(_with_list_pairs(value)) if value.parts else value,
    list_maker="list",
    body=Letrec,
    sequence=Begin,
)
