"""What R7RS adds to R5RS on our data, and common names from SRFI 1, MIT Scheme and Racket."""

import math
import operator
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial

from trmdoc.builtins.equality import is_equal
from trmdoc.builtins.kinds import (
    ANY,
    BOOLEAN,
    CHARACTER,
    INDEX,
    INTEGER,
    LIST,
    NUMBER,
    PAIR,
    PROCEDURE,
    RATIONAL,
    STRING,
    SYMBOL,
    VECTOR,
)
from trmdoc.builtins.lists import after, checked_index, checked_range, last_pair, pairs_of
from trmdoc.builtins.numbers import chained, floor_quotient
from trmdoc.builtins.table import (
    LISTS,
    PROCEDURES,
    StuckError,
    World,
    builtin,
    declare,
    within_size,
)
from trmdoc.builtins.text import part_of
from trmdoc.reading.numerals import simplest
from trmdoc.terms.nodes import (
    FALSE,
    NIL,
    VOID,
    App,
    Builtin,
    Char,
    Num,
    Number,
    Sym,
    Term,
    Vector,
    list_items,
    make_list,
)

for _name, _usual in {
    "exact": "inexact->exact",
    "inexact": "exact->inexact",
    "sqr": "square",
    "cons?": "pair?",
    "truncate-quotient": "quotient",
    "truncate-remainder": "remainder",
    "floor-remainder": "modulo",
    "char-foldcase": "char-downcase",
}.items():
    declare(_name, PROCEDURES[_usual].kinds, PROCEDURES[_usual].function)

# Numbers, booleans and text

declare("floor-quotient", [INTEGER, INTEGER], floor_quotient)
declare("nan?", [NUMBER], lambda x: x != x)
declare("finite?", [NUMBER], lambda x: not isinstance(x, float) or math.isfinite(x))
declare("infinite?", [NUMBER], lambda x: isinstance(x, float) and math.isinf(x))
declare("boolean=?", [BOOLEAN, BOOLEAN], chained(operator.eq), rest=BOOLEAN)
declare("symbol=?", [SYMBOL, SYMBOL], chained(operator.eq), rest=SYMBOL)
declare("symbol<?", [SYMBOL, SYMBOL], operator.lt)
declare("symbol-append", [], lambda *names: Sym("".join(names)), rest=SYMBOL)
declare("string-foldcase", [STRING], str.casefold)
declare("string-null?", [STRING], operator.not_)
declare("digit-value", [CHARACTER], lambda c: unicodedata.decimal(c, False))
declare("identity", [ANY], lambda value: value)


@builtin("assert", ANY, rest=ANY)
def assert_(test: Term, *_: Term) -> Term:
    if test is FALSE:
        raise StuckError("The assertion is false.")
    return VOID


# Multiple values. These give a call of `values`, which is then taken apart or refused.

declare("values", [], rest=ANY)
declare("call-with-values", [PROCEDURE, PROCEDURE])


def _values(*numbers: Number) -> Term:
    return App((Builtin("values"), *(Num(simplest(number)) for number in numbers)))


def _both(
    quotient: Callable[..., Number], remainder: Callable[..., Number], *operands: Number
) -> Term:
    return _values(quotient(*operands), remainder(*operands))


for _name in ("floor", "truncate"):
    _halves = (PROCEDURES[f"{_name}-{half}"].function for half in ("quotient", "remainder"))
    declare(f"{_name}/", [INTEGER, INTEGER], partial(_both, *_halves), brings=("values",))  # type: ignore[arg-type]


@builtin("exact-integer-sqrt", INDEX, brings=("values",))
def exact_integer_sqrt(number: int) -> Term:
    return _values(root := math.isqrt(number), number - root * root)


# Lists


@builtin("iota", INDEX, optional=[RATIONAL, RATIONAL], brings=LISTS, sees_world=True)
def iota(world: World, count: int, start: Number = 0, step: Number = 1) -> Term:
    numbers = (start + index * step for index in range(within_size(world, count)))
    return make_list([Num(simplest(number)) for number in numbers])


@builtin("make-list", INDEX, optional=[ANY], brings=LISTS, sees_world=True)
def repeated(world: World, count: int, item: Term = NIL) -> Term:
    return make_list([item] * within_size(world, count))


@builtin("delete", ANY, LIST, brings=LISTS, sees_world=True, sees_identity=True)
def delete(world: World, unwanted: Term, items: Term) -> Term:
    return make_list([item for item in list_items(items) if not is_equal(world, unwanted, item)])


def _first_items(name: str, items: Term, count: int) -> Term:
    pairs, _ = pairs_of(items)
    return make_list([pair.car for pair in pairs[: checked_index(name, count, len(pairs) + 1)]])


def numbered(name: str, index: int, items: Term) -> Term:
    return list_items(items)[checked_index(name, index, len(list_items(items)))]


declare("last", [PAIR], lambda pair: last_pair(pair).car)
declare("list-copy", [LIST], lambda items: make_list(list_items(items)), brings=LISTS)
declare("list-head", [ANY, INDEX], partial(_first_items, "list-head"), brings=LISTS)
declare("take", [ANY, INDEX], partial(_first_items, "take"), brings=LISTS)
declare("drop", [ANY, INDEX], partial(after, "drop", spare=0))
declare("cons*", [ANY], lambda *items: make_list(items[:-1], items[-1]), rest=ANY, brings=LISTS)
for _index, _name in enumerate(("fourth", "fifth", "sixth"), 3):
    declare(_name, [LIST], partial(numbered, _name, _index))

declare("fold", [PROCEDURE, ANY, LIST], rest=LIST)
declare("any every ormap andmap find findf", [PROCEDURE, LIST])
declare("sort", [LIST, PROCEDURE], brings=("merge", "list", *LISTS))
declare("merge", [LIST, LIST, PROCEDURE], brings=LISTS)
declare("append-map", [PROCEDURE, LIST], brings=("apply", "append", "map", *LISTS))
declare("build-list", [INDEX, PROCEDURE], brings=("map", "iota", *LISTS))
declare("count", [PROCEDURE, LIST], brings=("length", "filter", *LISTS))

# Vectors and strings

_AS_LISTS = ("map", "for-each", *LISTS)
_OF_VECTORS = ("vector", "vector->list", "list->vector", *_AS_LISTS)
declare("vector-map vector-for-each", [PROCEDURE, VECTOR], optional=[VECTOR], brings=_OF_VECTORS)
_OF_STRINGS = ("string->list", "list->string", *_AS_LISTS)
declare("string-map string-for-each", [PROCEDURE, STRING], optional=[STRING], brings=_OF_STRINGS)


@builtin("vector-copy", VECTOR, optional=[INDEX, INDEX])
def vector_copy(items: Sequence[Term], *bounds: int) -> Term:
    return Vector(tuple(items[i] for i in checked_range("vector-copy", len(items), *bounds)))


@builtin("vector-append", rest=VECTOR, brings=("vector",))
def vector_append(*vectors: Sequence[Term]) -> Term:
    return Vector(tuple(item for items in vectors for item in items))


@builtin("string->vector", STRING, optional=[INDEX, INDEX], brings=("vector",))
def string_to_vector(text: str, *bounds: int) -> Term:
    return Vector(tuple(map(Char, part_of("string->vector", text, *bounds))))


@builtin("vector->string", VECTOR, optional=[INDEX, INDEX])
def vector_to_string(items: Sequence[Term], *bounds: int) -> str:
    chosen = [items[i] for i in checked_range("vector->string", len(items), *bounds)]
    if not all(map(CHARACTER.accepts, chosen)):
        raise StuckError("`vector->string` expects a vector of characters.")
    return "".join(map(CHARACTER.unwrap, chosen))
