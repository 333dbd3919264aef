"""Pairs, lists and vectors."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from trmdoc.builtins.kinds import ANY, EMPTY, INDEX, LIST, PAIR, VECTOR
from trmdoc.builtins.table import (
    LISTS,
    StuckError,
    World,
    builtin,
    declare,
    within_size,
    wrong_kind,
)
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
from trmdoc.wording import message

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
            reason = message(
                "{name} cannot be taken of {whole}: on the way it needs a pair, but finds {part}."
            )
            raise StuckError(reason, name, whole, part)
        part = part.car if letter == "a" else part.cdr
    return part


_PATHS = ["".join(letters) for length in (2, 3, 4) for letters in product("ad", repeat=length)]
for _name, _path in ({f"c{p}r": p for p in _PATHS} | {"second": "ad", "third": "add"}).items():
    declare(_name, [PAIR], partial(_follow, _name, _path))


def checked_index(name: str, index: int, end: int) -> int:
    if not end:
        raise StuckError(
            "{name} was given the index {index}, but there is no item.", name, Num(index)
        )
    if index >= end:
        reason = message(
            "{name} was given the index {index}, but the largest it can take here is {last}."
        )
        raise StuckError(reason, name, Num(index), end - 1)
    return index


def checked_range(name: str, length: int, start: int = 0, end: int | None = None) -> range:
    end = length if end is None else checked_index(name, end, length + 1)
    return range(checked_index(name, start, end + 1), end)


def pairs_of(items: Term) -> tuple[list[Pair], int | None]:
    """Each pair along a list, once; and if the last leads back to one of them, to which."""
    pairs, places = list[Pair](), dict[str, int]()
    while isinstance(items, Pair) and items.name not in places:
        places.update({items.name: len(pairs)} if items.name else {})
        pairs.append(items)
        items = items.cdr
    return pairs, places.get(items.name)


def after(name: str, items: Term, count: int, spare: int) -> Term:
    """What follows so many pairs. At least `spare` more must follow."""
    pairs, start = pairs_of(items)
    if start is not None and count >= start:
        return pairs[start + (count - start) % (len(pairs) - start)]
    checked_index(name, count, len(pairs) + 1 - spare)
    return pairs[count - 1].cdr if count else items


declare("list-tail", [ANY, INDEX], lambda items, count: after("list-tail", items, count, 0))
declare("list-ref", [PAIR, INDEX], lambda pair, index: after("list-ref", pair, index, 1).parts[0])


@builtin("last-pair", PAIR)
def last_pair(pair: Pair) -> Pair:
    pairs, start = pairs_of(pair)
    if start is not None:
        raise StuckError("{pair} is a cycle, so it has no last pair.", pair)
    return pairs[-1]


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
declare("list->vector", [LIST], lambda items: Vector(tuple(list_items(items))), brings=("vector",))


@builtin("vector->list", VECTOR, optional=[INDEX, INDEX], brings=LISTS)
def vector_to_list(items: Sequence[Term], *bounds: int) -> Term:
    return make_list([items[i] for i in checked_range("vector->list", len(items), *bounds)])


@builtin("vector-ref", VECTOR, INDEX)
def vector_ref(items: Sequence[Term], index: int) -> Term:
    return items[checked_index("vector-ref", index, len(items))]


@builtin("make-vector", INDEX, optional=[ANY], brings=("vector",), sees_world=True)
def make_vector(world: World, length: int, item: Term = VOID) -> Term:
    return Vector((item,) * within_size(world, length))
