"""Pairs, lists and vectors."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from trmdoc.builtins.kinds import ANY, EMPTY, INDEX, LIST, PAIR, VECTOR
from trmdoc.builtins.table import LISTS, StuckError, World, builtin, declare, wrong_kind
from trmdoc.limits import LimitError
from trmdoc.printing.phrase import Words
from trmdoc.terms.nodes import (
    NIL,
    VOID,
    Num,
    Pair,
    Term,
    Vector,
    list_items,
    list_length,
    make_list,
)

# A model's constructors make these values; applying one takes no step, or a step of its own rule.
declare("cons", [ANY, ANY], brings=LISTS)
declare("list", [], rest=ANY, brings=LISTS)
declare("vector", [], rest=ANY)

declare("pair?", [ANY], PAIR.accepts)
declare("null? empty?", [ANY], EMPTY.accepts)
declare("list?", [ANY], LIST.accepts)
declare("length", [LIST], list_length)
declare("reverse", [LIST], lambda items: make_list(list_items(items)[::-1]), brings=LISTS)
declare("car first", [PAIR], lambda pair: pair.car)
declare("cdr rest", [PAIR], lambda pair: pair.cdr)


def _follow(name: str, path: str, whole: Term) -> Term:
    part = whole
    for letter in reversed(path):
        if not isinstance(part, Pair):
            reason = "{} cannot be taken of {}: on the way it needs a pair, but finds {}."
            raise StuckError(reason, name, whole, part)
        part = part.car if letter == "a" else part.cdr
    return part


_PATHS = ["".join(letters) for length in (2, 3, 4) for letters in product("ad", repeat=length)]
for _name, _path in ({f"c{p}r": p for p in _PATHS} | {"second": "ad", "third": "add"}).items():
    declare(_name, [PAIR], partial(_follow, _name, _path))


def checked_index(name: str, index: int, end: int) -> int:
    if index >= end:
        allowed = Words(f"the largest it can take here is {end - 1}" if end else "there is no item")
        raise StuckError("{} was given the index {}, but {}.", name, Num(index), allowed)
    return index


@builtin("list-tail", ANY, INDEX)
def list_tail(items: Term, count: int) -> Term:
    for _ in range(checked_index("list-tail", count, len(list_items(items)) + 1)):
        items = items.parts[1]
    return items


@builtin("list-ref", PAIR, INDEX)
def list_ref(pair: Pair, index: int) -> Term:
    items = list_items(pair)
    return items[checked_index("list-ref", index, len(items))]


@builtin("last-pair", PAIR)
def last_pair(pair: Pair) -> Term:
    while isinstance(pair.cdr, Pair):
        pair = pair.cdr
    return pair


@builtin("append", rest=ANY, brings=LISTS, sees_world=True)
def append(world: World, *lists: Term) -> Term:
    items = []
    for index, part in enumerate(lists[:-1]):
        if not LIST.accepts(part):
            raise wrong_kind("append", LIST, part, index, world)
        items += list_items(part)
    return make_list(items, lists[-1]) if lists else NIL


declare("vector?", [ANY], VECTOR.accepts)
declare("vector-length", [VECTOR], len)
declare("vector->list", [VECTOR], make_list, brings=LISTS)
declare("list->vector", [LIST], lambda items: Vector(tuple(list_items(items))), brings=("vector",))


@builtin("vector-ref", VECTOR, INDEX)
def vector_ref(items: Sequence[Term], index: int) -> Term:
    return items[checked_index("vector-ref", index, len(items))]


@builtin("make-vector", INDEX, optional=[ANY], brings=("vector",), sees_world=True)
def make_vector(world: World, length: int, item: Term = VOID) -> Term:
    if length > world.limits.max_size:
        raise LimitError("max_size")
    return Vector((item,) * length)
