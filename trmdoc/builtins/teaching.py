"""The builtins that *How to Design Programs* adds to Scheme's. They are in every language."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from trmdoc.builtins.equality import is_equal
from trmdoc.builtins.kinds import (
    ANY,
    BOOLEAN,
    CHARACTER,
    INDEX,
    INTEGER,
    LIST,
    NUMBER,
    PROCEDURE,
    RATIONAL,
    RECORD,
    STRING,
    Kind,
    list_of,
)
from trmdoc.builtins.library import numbered
from trmdoc.builtins.lists import checked_index
from trmdoc.builtins.output import formatted
from trmdoc.builtins.reals import complex_result, real_function
from trmdoc.builtins.table import (
    COMPARING,
    LISTS,
    PROCEDURES,
    StuckError,
    UnsupportedError,
    World,
    builtin,
    declare,
    within_size,
    within_text,
    wrong_kind,
)
from trmdoc.builtins.text import integer_to_char
from trmdoc.reading.numerals import format_decimal, simplest
from trmdoc.terms.nodes import FALSE, Num, Number, Pair, Str, Term, list_items, make_list

LETTER = Kind("a string of one letter", lambda term: isinstance(term, Str) and len(term.value) == 1)
LETTERS = Kind("a list of strings of one letter", list_of(LETTER.accepts), list_items)
TOLERANCE = Kind("a number that is not negative", lambda t: isinstance(t, Num) and t.value >= 0)
ITEMS = Kind(
    "a list that is not empty", lambda t: isinstance(t, Pair) and LIST.accepts(t), ANY.unwrap
)

declare("false?", [ANY], lambda value: value is FALSE)
declare("boolean->string", [BOOLEAN], lambda value: "#true" if value else "#false")
declare("image? eof-object?", [ANY], lambda _: False)  # no run that goes on has one
declare("struct?", [ANY], lambda world, x: RECORD.accepts(world.named_by(x)), sees_world=True)

# Numbers


def _is_within(a: Any, b: Any, tolerance: Number) -> bool:
    return bool(abs(a - b) <= tolerance)


declare("conjugate", [NUMBER], lambda x: x)
declare("sgn", [NUMBER], lambda x: type(x)((x > 0) - (x < 0)) if x and x == x else x)
declare("=~", [NUMBER, NUMBER, TOLERANCE], _is_within)
real_function(
    "sinh", {0: 0}, lambda x: math.copysign(math.inf, x) if abs(x) > 710 else math.sinh(x)
)
real_function("cosh", {}, math.cosh)


@builtin("integer-sqrt", INTEGER)
def integer_sqrt(number: Number) -> Number:
    if number < 0:
        raise complex_result("integer-sqrt")
    return type(number)(math.isqrt(int(number)))


@builtin("number->string-digits", RATIONAL, INDEX)
def with_digits(number: Number, places: int) -> str:
    if not 0 < places <= 1000:
        raise StuckError("`number->string-digits` writes between 1 and 1,000 digits.")
    scaled = math.floor(abs(Fraction(number)) * 10**places + Fraction(1, 2))
    return "-" * (number < 0) + format_decimal(simplest(Fraction(scaled, 10**places)))


@builtin("equal~?", ANY, ANY, TOLERANCE, sees_world=True)
def is_near(world: World, left: Term, right: Term, tolerance: Number) -> bool:
    """Like `equal?`, but numbers may differ by so much."""
    waiting, seen = [(left, right)], set[tuple[Term, Term]]()
    while waiting:
        a, b = map(world.named_by, waiting.pop())
        if PROCEDURE.accepts(a) or PROCEDURE.accepts(b):
            raise StuckError("Procedures cannot be compared.")
        if isinstance(a, Num) and isinstance(b, Num):
            if a.value != b.value and not _is_within(a.value, b.value, tolerance):
                return False
        elif a.object_kind != b.object_kind or a.object_kind not in ("pair", "vector", "record"):
            if not is_equal(world, a, b):
                return False
        elif len(a.parts) != len(b.parts) or (
            RECORD.accepts(a) and a.parts[0].name != b.parts[0].name
        ):
            return False
        elif a is not b and (a, b) not in seen:
            seen.add((a, b))
            waiting += [*zip(a.parts, b.parts, strict=True)][RECORD.accepts(a) :]
    return True


# Strings


def _of_every(test: Callable[[str], bool], text: str) -> bool:
    return all(map(test, text))


for _sort in ("alphabetic", "numeric", "whitespace", "upper-case", "lower-case"):
    declare(f"string-{_sort}?", [STRING], partial(_of_every, PROCEDURES[f"char-{_sort}?"].function))  # type: ignore[arg-type]
declare("string-contains?", [STRING, STRING], lambda part, whole: part in whole)
declare("string-contains-ci?", [STRING, STRING], lambda a, b: a.casefold() in b.casefold())
declare(
    "string-ith", [STRING, INDEX], lambda text, i: text[checked_index("string-ith", i, len(text))]
)
declare("string->int", [LETTER], ord)
declare("int->string", [INDEX], lambda code: CHARACTER.unwrap(integer_to_char(code)))
declare("implode", [LETTERS], lambda letters: "".join(each.value for each in letters))
declare(
    "format",
    [STRING],
    lambda w, text, *rest: formatted(w, Str(text), *rest),
    rest=ANY,
    sees_world=True,
)


@builtin("explode", STRING, brings=LISTS, sees_world=True)
def explode(world: World, text: str) -> Term:
    within_size(world, len(text))
    return make_list([*map(Str, text)])


@builtin("replicate", INDEX, STRING, sees_world=True)
def replicate(world: World, count: int, text: str) -> str:
    within_text(world, count * len(text))
    return text and text * count


# Lists


def _holds(finder: str, world: World, *operands: Term) -> bool:
    return PROCEDURES[finder].apply(operands, world) is not FALSE


for _name in ("member", "memq"):
    declare(f"{_name}?", [ANY, LIST], partial(_holds, _name), **COMPARING)
for _index, _name in enumerate(("seventh", "eighth"), 6):
    declare(_name, [LIST], partial(numbered, _name, _index))
declare("remove-all", [ANY, LIST], PROCEDURES["delete"].function, brings=LISTS, **COMPARING)
declare("argmax argmin", [PROCEDURE, ITEMS], brings=("<", ">", *LISTS))
declare("memf", [PROCEDURE, LIST], brings=("false?", *LISTS))
declare("build-string", [INDEX, PROCEDURE], brings=("list->string", "map", "range", *LISTS))
declare("quicksort", [LIST, PROCEDURE], brings=("append", "filter", "not", *LISTS))
declare("compose", [], rest=PROCEDURE, brings=("identity",))


@builtin("remove", ANY, LIST, brings=LISTS, **COMPARING)
def remove(world: World, unwanted: Term, items: Term) -> Term:
    if PROCEDURE.accepts(world.named_by(unwanted)):
        raise UnsupportedError(
            "`remove` takes an item here. To drop items by a test, use `filter`."
        )
    before, rest = list[Term](), items
    while isinstance(rest, Pair):
        if is_equal(world, unwanted, rest.car):
            return make_list(before, rest.cdr)
        before.append(rest.car)
        rest = rest.cdr
    return items


@builtin("list*", ANY, rest=ANY, brings=LISTS, sees_world=True)
def list_star(world: World, *items: Term) -> Term:
    if not LIST.accepts(items[-1]):
        raise wrong_kind("list*", LIST, items[-1], len(items) - 1, world)
    return make_list(items[:-1], items[-1])


@builtin("range", RATIONAL, RATIONAL, RATIONAL, brings=LISTS, sees_world=True)
def range_(world: World, start: Number, end: Number, step: Number) -> Term:
    numbers: list[Term] = []
    while start < end if step >= 0 else start > end:
        within_size(world, len(numbers))
        numbers.append(Num(simplest(start)))
        start += step
    return make_list(numbers)
