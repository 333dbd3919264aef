"""The kinds of argument that builtins ask for."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple

from trmdoc.terms.nodes import (
    Bool,
    Builtin,
    Char,
    Lambda,
    Nil,
    Num,
    Pair,
    Str,
    Sym,
    Term,
    Vector,
    list_items,
    list_length,
)
from trmdoc.wording import message


class Kind(NamedTuple):
    description: str  # a message
    accepts: Callable[[Any], bool]
    unwrap: Callable[[Any], Any] = attrgetter("value")  # what the builtin's function receives


def _itself(term: Term) -> Term:
    return term


def _instance_of(class_: type[Term]) -> Callable[[Term], bool]:
    return class_.__instancecheck__  # quicker than a lambda, and every operand is checked


def _is_integer(term: Term) -> bool:
    if not isinstance(term, Num):
        return False
    return term.value.is_integer() if isinstance(term.value, float) else type(term.value) is int


def _is_index(term: Term) -> bool:
    return isinstance(term, Num) and type(term.value) is int and term.value >= 0


def _is_rational(term: Term) -> bool:
    return isinstance(term, Num) and term.value - term.value == 0  # not so for infinities and NaN


def _is_circular(term: Term) -> bool:
    """Only pairs that have names can be."""
    seen: set[str] = set()
    while isinstance(term, Pair) and term.name and term.name not in seen:
        seen.add(term.name)
        term = term.cdr
    return term.name in seen


def list_of(accepts: Callable[[Term], bool]) -> Callable[[Term], bool]:
    return lambda term: LIST.accepts(term) and all(map(accepts, list_items(term)))


ANY = Kind("any value", lambda _: True, _itself)
NUMBER = Kind("a number", _instance_of(Num))
RATIONAL = Kind("a finite number", _is_rational)
INTEGER = Kind("an integer", _is_integer)
INDEX = Kind("an exact integer that is not negative", _is_index)
BOOLEAN = Kind("a boolean", _instance_of(Bool))
STRING = Kind("a string", _instance_of(Str))
CHARACTER = Kind("a character", _instance_of(Char))
SYMBOL = Kind("a symbol", _instance_of(Sym))
EMPTY = Kind("the empty list", _instance_of(Nil), _itself)
PAIR = Kind("a pair", _instance_of(Pair), _itself)
LIST = Kind("a list", lambda term: list_length(term) is not None, _itself)
PAIRS = Kind("a list of pairs", list_of(PAIR.accepts), list_items)
CHARACTERS = Kind("a list of characters", list_of(CHARACTER.accepts), list_items)
VECTOR = Kind("a vector", _instance_of(Vector), attrgetter("parts"))
PROCEDURE = Kind("a procedure", lambda term: isinstance(term, Lambda | Builtin), _itself)
PROMISE = Kind("a promise", lambda term: term.object_kind == "promise", _itself)
RECORD = Kind("a record", lambda term: term.object_kind == "record", _itself)
_CYCLE = Kind("a chain of pairs that never ends", _is_circular)

_SORTS = (NUMBER, BOOLEAN, STRING, CHARACTER, SYMBOL, EMPTY, LIST, _CYCLE, PAIR, VECTOR, PROCEDURE)


def sort_of(value: Term) -> str:
    """What a value is, in words."""
    sorts = (kind.description for kind in (*_SORTS, PROMISE, RECORD) if kind.accepts(value))
    return next(sorts, message("the unspecified value"))
