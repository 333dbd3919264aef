"""Symbols, characters and strings."""

from collections.abc import Callable
from functools import partial

from trmdoc.builtins.kinds import ANY, CHARACTER, CHARACTERS, INDEX, STRING, SYMBOL
from trmdoc.builtins.lists import checked_index, checked_range
from trmdoc.builtins.numbers import ORDERINGS, chained
from trmdoc.builtins.table import (
    LISTS,
    StuckError,
    World,
    builtin,
    declare,
    within_size,
    within_text,
)
from trmdoc.reading.lexemes import from_code
from trmdoc.terms.nodes import Char, Num, Sym, Term, make_list


def _each_character(change: Callable[[str], str]) -> Callable[[str], str]:
    """A change of case that keeps the length: ß has no capital that is one character."""
    return lambda text: "".join(change(c) if len(change(c)) == 1 else c for c in text)


_upcase, _downcase = _each_character(str.upper), _each_character(str.lower)


def _after(change: Callable[[str], str], compare: Callable[..., bool]) -> Callable[..., bool]:
    return lambda a, b: compare(change(a), change(b))


for _sign, _compare in ORDERINGS.items():
    for _sort, _kind, _fold in (("char", CHARACTER, _upcase), ("string", STRING, _downcase)):
        declare(f"{_sort}{_sign}?", [_kind], chained(_compare), rest=_kind)
        declare(f"{_sort}-ci{_sign}?", [_kind], chained(_after(_fold, _compare)), rest=_kind)

declare("symbol?", [ANY], SYMBOL.accepts)
declare("symbol->string", [SYMBOL], str)
declare("string->symbol", [STRING], Sym)

declare("char?", [ANY], CHARACTER.accepts)
declare("char-alphabetic?", [CHARACTER], str.isalpha)
declare("char-numeric?", [CHARACTER], str.isdecimal)
declare("char-whitespace?", [CHARACTER], str.isspace)
declare("char-upper-case?", [CHARACTER], str.isupper)
declare("char-lower-case?", [CHARACTER], str.islower)
declare("char-upcase", [CHARACTER], lambda c: Char(_upcase(c)))
declare("char-downcase", [CHARACTER], lambda c: Char(_downcase(c)))
declare("char->integer", [CHARACTER], ord)

declare("string?", [ANY], STRING.accepts)
declare("string", [], lambda *characters: "".join(characters), rest=CHARACTER)
declare("string-length", [STRING], len)
declare("string-upcase", [STRING], _upcase)
declare("string-downcase", [STRING], _downcase)
declare("list->string", [CHARACTERS], lambda characters: "".join(c.value for c in characters))


@builtin("integer->char", INDEX)
def integer_to_char(code: int) -> Term:
    try:
        return Char(from_code(code))
    except ValueError:
        raise StuckError("No character has the code {code}.", Num(code)) from None


@builtin("string-ref", STRING, INDEX)
def string_ref(text: str, index: int) -> Term:
    return Char(text[checked_index("string-ref", index, len(text))])


def part_of(name: str, text: str, *bounds: int) -> str:
    indexes = checked_range(name, len(text), *bounds)
    return text[indexes.start : indexes.stop]


declare("substring", [STRING, INDEX], partial(part_of, "substring"), optional=[INDEX])
declare("string-copy", [STRING], partial(part_of, "string-copy"), optional=[INDEX, INDEX])


@builtin("make-string", INDEX, optional=[CHARACTER], sees_world=True)
def make_string(world: World, length: int, character: str = "\0") -> str:
    return character * within_text(world, length)


@builtin("string-append", rest=STRING, sees_world=True)
def string_append(world: World, *texts: str) -> str:
    within_text(world, sum(map(len, texts)))
    return "".join(texts)


@builtin("string->list", STRING, optional=[INDEX, INDEX], brings=LISTS, sees_world=True)
def string_to_list(world: World, whole: str, *bounds: int) -> Term:
    text = part_of("string->list", whole, *bounds)
    within_size(world, len(text))
    return make_list([Char(character) for character in text])
