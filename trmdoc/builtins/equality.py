"""Equality, and searching by it.

A term shows what a value looks like, but not which object it is. Where the answer depends on
that, a comparison gives None and the run is stuck.
"""

from collections.abc import Callable
from functools import partial

from trmdoc.builtins.kinds import ANY, LIST, PAIRS, PROCEDURE, sort_of
from trmdoc.builtins.table import StuckError, World, declare
from trmdoc.printing.phrase import Words
from trmdoc.terms.canonical import term_key
from trmdoc.terms.nodes import FALSE, Const, Lambda, Nil, Num, Pair, Str, Term, Var, Vector

Comparison = Callable[[World, Term, Term], bool | None]
_FIXNUMS = range(-(2**61), 2**61)


def _equal(world: World, left: Term, right: Term) -> bool | None:
    verdict: bool | None = True
    waiting = [(left, right)]
    while waiting:
        a, b = waiting.pop()
        if (isinstance(a, Pair) and isinstance(b, Pair)) or (type(a) is type(b) is Vector):
            if len(a.parts) != len(b.parts):
                return False
            waiting += zip(a.parts, b.parts, strict=True)
        elif not _look_alike(world.named_by(a), world.named_by(b)):
            return False
        elif isinstance(world.named_by(a), Lambda) and not _is_same_name(a, b):
            verdict = None
    return verdict


def _look_alike(a: Term, b: Term) -> bool:
    if isinstance(a, Nil) or isinstance(b, Nil):
        return isinstance(a, Nil) and isinstance(b, Nil)
    if type(a) is not type(b):
        return False
    if isinstance(a, Const) and isinstance(b, Const) and not isinstance(a.value, float):
        return type(a.value) is type(b.value) and a.value == b.value
    return term_key(a) == term_key(b)


def _is_same_name(a: Term, b: Term) -> bool:
    return isinstance(a, Var) and isinstance(b, Var) and a.name == b.name


def _eqv(world: World, a: Term, b: Term) -> bool | None:
    verdict = _equal(world, a, b)
    return None if verdict and isinstance(a, Pair | Vector | Str) else verdict


def _eq(world: World, a: Term, b: Term) -> bool | None:
    verdict = _eqv(world, a, b)
    is_boxed = isinstance(a, Num) and not (type(a.value) is int and a.value in _FIXNUMS)
    return None if verdict and is_boxed else verdict


def _decide(name: str, compare: Comparison, world: World, a: Term, b: Term) -> bool:
    if (verdict := compare(world, a, b)) is not None:
        return verdict
    can_compare = not PROCEDURE.accepts(world.named_by(a)) and compare is not _equal
    raise StuckError(
        "{} must know whether {} and {} are the very same object. Each is {} and they look alike,"
        " so the term cannot tell." + " `equal?` compares how values look." * can_compare,
        name,
        a,
        b,
        Words(sort_of(world.named_by(a))),
    )


def _member(name: str, compare: Comparison, world: World, sought: Term, items: Term) -> Term:
    while isinstance(items, Pair):
        if _decide(name, compare, world, sought, items.car):
            return items
        items = items.cdr
    return FALSE


def _assoc(name: str, compare: Comparison, world: World, key: Term, entries: list[Pair]) -> Term:
    return next(
        (entry for entry in entries if _decide(name, compare, world, key, entry.car)), FALSE
    )


for _test, _finder, _lookup, _compare in (
    ("eq?", "memq", "assq", _eq),
    ("eqv?", "memv", "assv", _eqv),
    ("equal?", "member", "assoc", _equal),
):
    declare(_test, [ANY, ANY], partial(_decide, _test, _compare), sees_world=True)
    declare(_finder, [ANY, LIST], partial(_member, _finder, _compare), sees_world=True)
    declare(_lookup, [ANY, PAIRS], partial(_assoc, _lookup, _compare), sees_world=True)
