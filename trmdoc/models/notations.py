"""The three ways to write a list. Each model has one as its own."""

from collections.abc import Callable
from functools import partial

from trmdoc.descent import Descent, descend, each
from trmdoc.machine.model import Notation
from trmdoc.rules import library
from trmdoc.terms.nodes import (
    Const,
    EmptyListCall,
    ListPair,
    Pair,
    QuotedPair,
    Term,
    Vector,
    Void,
    list_length,
    make_list,
)

Parts = tuple[Term, ...]


def _can_be_quoted(parts: Parts) -> bool:
    return all(isinstance(part, Const | QuotedPair) and type(part) is not Void for part in parts)


def _listed(parts: Parts) -> Term:
    return Pair(parts) if list_length(parts[1]) is None else ListPair(parts)


def _quoted(parts: Parts) -> Term:
    return QuotedPair(parts) if _can_be_quoted(parts) else _listed(parts)


def _notated(pair: Callable[[Parts], Term], value: Term) -> Term:
    def rebuilt(value: Term) -> Descent[Term]:
        if type(value) not in (Pair, Vector):
            return value
        parts = tuple((yield from each(rebuilt, value.parts)))
        result = pair(parts) if type(value) is Pair else Vector(parts)
        # Pictures tell objects apart by the identity of their terms.
        return value if type(result) is type(value) and parts == value.parts else result

    return descend(rebuilt(value)) if value.parts else value


def _plain_pair(pair: Callable[[Parts], Term], parts: Parts) -> Term | None:
    """A call of `cons` is a value if that is how its result is written."""
    return value if len(parts) == 2 and type(value := pair(parts)) is Pair else None


CONS = Notation({"cons": partial(_plain_pair, Pair)}, [library.unfold_list])
LIST = Notation(
    {
        "cons": partial(_plain_pair, _listed),
        "list": lambda items: make_list(items, pair=ListPair) if items else EmptyListCall(None),
    },
    [library.cons_onto_list],
    partial(_notated, _listed),
    "list",
)
QUOTE = Notation(
    {
        "cons": partial(_plain_pair, _quoted),
        "list": lambda items: (
            None if _can_be_quoted(items) else _notated(_quoted, make_list(items))
        ),
    },
    [library.cons_onto_quotation, library.quote_list],
    partial(_notated, _quoted),
    "list",
)
NOTATIONS = {"cons": CONS, "list": LIST, "quote": QUOTE}
