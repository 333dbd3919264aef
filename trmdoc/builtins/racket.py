"""The builtins of Scheme that mean something else in the teaching languages, as Racket has them."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from trmdoc.builtins.equality import Comparison, Verdict, assoc, decide, eq, eqv, is_equal, member
from trmdoc.builtins.kinds import ANY, BOOLEAN, INDEX, LIST, PAIRS, PROCEDURE, STRING, SYMBOL, Kind
from trmdoc.builtins.numbers import ORDERINGS, chained
from trmdoc.builtins.output import printed
from trmdoc.builtins.table import (
    LISTS,
    PROCEDURES,
    TEACHING,
    Function,
    ProgramError,
    StuckError,
    World,
    declare,
    wrong_count,
    wrong_kind,
)
from trmdoc.terms.nodes import FALSE, Builtin, Lambda, Num, Str, Sym, Term, list_length
from trmdoc.terms.objects import RecordOperation

_declare = partial(declare, table=TEACHING)


def like(
    name: str, kinds: Sequence[Kind] | None = None, function: Any = None, **changes: Any
) -> None:
    """Scheme's builtin, but for what is given. With new kinds, it has no optional arguments."""
    usual = PROCEDURES[name]
    details = {
        key: getattr(usual, key) for key in ("brings", "effect", "sees_world", "sees_identity")
    }
    if kinds is None:
        kinds = usual.kinds[: usual.least]
        details |= {"optional": usual.kinds[usual.least :], "rest": usual.rest}
    _declare(name, kinds, function or usual.function, **details | changes)


def instead(name: str) -> Callable[[Function], Function]:
    """The function gets Scheme's own first, and then the usual arguments."""

    def register(function: Function) -> Function:
        like(name, None, partial(function, PROCEDURES[name].function))
        return function

    return register


like("not", [BOOLEAN], operator.not_)
like("boolean=?", [BOOLEAN, BOOLEAN])
like("symbol=?", [SYMBOL, SYMBOL])
like("cons", [ANY, LIST])
like("make-list", [INDEX, ANY])
like("assoc", [ANY, PAIRS])
like("member", [ANY, LIST], PROCEDURES["member?"].function)
like("string-copy", [STRING])
like("string->list", [STRING])
like("string-upcase", None, str.upper)
like("string-downcase", None, str.lower)


@instead("append")
def _append(usual: Callable[..., Term], world: World, *lists: Term) -> Term:
    if lists and not LIST.accepts(lists[-1]):
        raise wrong_kind("append", LIST, lists[-1], len(lists) - 1, world)
    return usual(world, *lists)


@instead("error")
def _error(_: object, world: World, *operands: Term) -> NoReturn:
    texts = [each.value if isinstance(each, Str) else printed(world, each) for each in operands]
    who = [f"{first.value}: " for first in operands[:1] if isinstance(first, Sym)]
    raise ProgramError("".join([*who, *texts[len(who) :]]))


def _as_in_racket(usual: Comparison, world: World, a: Term, b: Term) -> Verdict:
    """Strings that are written alike in the program are one object, and so are like floats."""
    is_literal = all(isinstance(each, Str) and each.is_literal for each in (a, b))
    is_float = isinstance(a, Num) and isinstance(a.value, float)
    return is_equal(world, a, b) if is_literal or is_float else usual(world, a, b)


_EQ, _EQV = partial(_as_in_racket, eq), partial(_as_in_racket, eqv)
like("eq?", None, partial(decide, "eq?", _EQ))
like("eqv?", None, partial(decide, "eqv?", _EQV))
like("assq", None, partial(assoc, "assq", _EQ))
like("memv", None, partial(member, "memv", _EQV))
for _name in ("memq", "memq?"):
    like(_name, None, lambda *arguments: member("memq", _EQ, *arguments) is not FALSE)
for _sign, _compare in ORDERINGS.items():
    like(
        f"char-ci{_sign}?",
        None,
        partial(lambda test, *letters: chained(test)(*map(str.lower, letters)), _compare),
    )


# Functions of functions look at their arguments before they call anything.


def counts_of(function: Term, world: World) -> tuple[int, int | None]:
    """The least and the most arguments that it takes."""
    function = world.named_by(function)
    if isinstance(function, Lambda):
        count = len(function.binds)
        return (count - 1, None) if function.variadic else (count, count)
    if isinstance(function, RecordOperation):
        return function.count, function.count
    assert isinstance(function, Builtin)
    procedure = world.procedures[function.name]
    return procedure.least, None if procedure.rest else len(procedure.kinds)


def _calling(
    place: int, count: int, also_lists: bool, world: World, name: str, *operands: Term
) -> None:
    """The operand at this place is called with so many arguments, and perhaps one for each list."""
    lists = operands[1 + count :] if also_lists else ()
    least, most = counts_of(operands[place], world)
    if not least <= (given := count + len(lists)) <= (given if most is None else most):
        raise wrong_count(operands[place], least, most, given)
    if len({list_length(items) for items in lists}) > 1:
        raise StuckError("{name} expects lists of the same length.", name)


for _name in ("map", "for-each", "andmap", "ormap"):
    like(_name, [PROCEDURE, LIST], rest=LIST, demands=partial(_calling, 0, 0, True))
for _name in ("foldl", "foldr"):
    like(_name, demands=partial(_calling, 0, 1, True))
for _name in ("filter", "memf", "argmax", "argmin"):
    like(_name, demands=partial(_calling, 0, 1, False))
for _name in ("sort", "quicksort"):
    like(_name, demands=partial(_calling, 1, 2, False), brings=PROCEDURES["quicksort"].brings)
like("build-string", demands=partial(_calling, 1, 1, False))
like("build-list", demands=partial(_calling, 1, 1, False), brings=("map", "range", *LISTS))
