"""Equality, and searching by it.

A term shows what a value looks like, but not which object it is. Where the answer depends on
that, the run is stuck unless such objects have names.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from trmdoc.builtins.kinds import ANY, LIST, PAIRS, PROCEDURE, sort_of
from trmdoc.builtins.table import COMPARING, IdentityError, World, declare
from trmdoc.printing.phrase import Phrase
from trmdoc.terms.canonical import term_key
from trmdoc.terms.nodes import FALSE, Builtin, Const, Lambda, Nil, Num, Pair, Str, Term
from trmdoc.terms.objects import Ref

Verdict = bool | str  # or the kind of object whose identity would tell
Comparison = Callable[[World, Term, Term], Verdict]
_UNSPECIFIED = "constant"  # Scheme does not say whether two like strings or floats are one
_CONTAINERS = ("pair", "vector", "record")
_FIXNUMS = range(-(2**61), 2**61)


def _equal(world: World, left: Term, right: Term) -> Verdict:
    verdict: Verdict = True
    waiting = [(left, right)]
    assumed: set[tuple[object, object]] = set()  # on a cycle, until something shows otherwise
    while waiting:
        a, b = waiting.pop()
        if _is_same_name(a, b) or (a.name, b.name) in assumed:
            continue
        inside_a, inside_b = world.named_by(a), world.named_by(b)
        if inside_a.object_kind in _CONTAINERS and inside_a.object_kind == inside_b.object_kind:
            if len(inside_a.parts) != len(inside_b.parts):
                return False
            assumed.update([(a.name, b.name)] if a.name and b.name else [])
            waiting += zip(inside_a.parts, inside_b.parts, strict=True)
        elif _is_object(a) or _is_object(b) or not _look_alike(inside_a, inside_b):
            return False
        elif isinstance(inside_a, Lambda):
            verdict = "procedure"
    return verdict


def _look_alike(a: Term, b: Term) -> bool:
    if isinstance(a, Nil) or isinstance(b, Nil):
        return isinstance(a, Nil) and isinstance(b, Nil)
    if type(a) is not type(b):
        return False
    if isinstance(a, Const) and isinstance(b, Const) and not isinstance(a.value, float):
        return type(a.value) is type(b.value) and a.value == b.value
    return term_key(a) == term_key(b)


def _is_object(value: Term) -> bool:
    return isinstance(value.as_written() if value.name else None, Ref)


def _is_same_name(a: Term, b: Term) -> bool:
    return bool(a.name) and a.name == b.name and isinstance(a, Builtin) == isinstance(b, Builtin)


def eqv(world: World, a: Term, b: Term) -> Verdict:
    if _is_object(a) or _is_object(b):
        return _is_same_name(a, b)
    verdict = _equal(world, a, b)
    if verdict and (a.object_kind in _CONTAINERS or isinstance(a, Str)):
        return a.object_kind or _UNSPECIFIED
    return verdict


def eq(world: World, a: Term, b: Term) -> Verdict:
    verdict = eqv(world, a, b)
    is_boxed = isinstance(a, Num) and not (type(a.value) is int and a.value in _FIXNUMS)
    return _UNSPECIFIED if verdict and is_boxed else verdict


def decide(name: str, compare: Comparison, world: World, a: Term, b: Term) -> bool:
    if isinstance(verdict := compare(world, a, b), bool):
        return verdict
    can_compare = not PROCEDURE.accepts(world.named_by(a)) and compare is not _equal
    reason = Phrase(
        "{name} must know whether {one} and {other} are the very same object. Each is {sort} and"
        " they look alike, so the term cannot tell.",
        *(name, a, b, Phrase(sort_of(world.named_by(a)))),
    )
    if can_compare:
        reason = reason.then(Phrase("`equal?` compares how values look."))
    raise IdentityError(verdict, reason.template, *reason.quoted, compares=True)


def member(name: str, compare: Comparison, world: World, sought: Term, items: Term) -> Term:
    while isinstance(items, Pair):
        if decide(name, compare, world, sought, items.car):
            return items
        items = items.cdr
    return FALSE


def assoc(name: str, compare: Comparison, world: World, key: Term, entries: list[Pair]) -> Term:
    return next((entry for entry in entries if decide(name, compare, world, key, entry.car)), FALSE)


for _test, _finder, _lookup, _compare in (
    ("eq?", "memq", "assq", eq),
    ("eqv?", "memv", "assv", eqv),
    ("equal?", "member", "assoc", _equal),
):
    declare(_test, [ANY, ANY], partial(decide, _test, _compare), **COMPARING)
    # With a test of the caller's own, a rule unfolds the search.
    _more: dict[str, Any] = {**COMPARING, "optional": [PROCEDURE] * (_compare is _equal)}
    declare(_finder, [ANY, LIST], partial(member, _finder, _compare), **_more)
    declare(_lookup, [ANY, PAIRS], partial(assoc, _lookup, _compare), **_more)

is_equal = partial(decide, "equal?", _equal)
