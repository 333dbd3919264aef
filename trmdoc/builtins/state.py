"""Mutators, promises and streams, chance and clocks. Rules apply most of them."""

import random
from functools import partial

from trmdoc.builtins.kinds import (
    ANY,
    EMPTY,
    INDEX,
    LIST,
    PAIR,
    PROCEDURE,
    PROMISE,
    RATIONAL,
    VECTOR,
)
from trmdoc.builtins.table import LISTS, StuckError, World, builtin, declare
from trmdoc.terms.nodes import Num, Number, Pair, Term

_with_identity = partial(declare, sees_identity=True)
_with_identity("set-car! set-cdr!", [PAIR, ANY])
_with_identity("vector-set!", [VECTOR, INDEX, ANY])
_with_identity("vector-fill!", [VECTOR, ANY], optional=[INDEX, INDEX])
_with_identity("append!", [LIST, ANY], optional=[ANY], brings=("set-cdr!", "last-pair"))
_with_identity("list-set!", [PAIR, INDEX, ANY], brings=("set-car!", "list-tail"))
_with_identity("make-promise", [ANY])

_FORCING = ("force", "remember!")
declare("force", [PROMISE], brings=_FORCING)
declare("remember!", [PROMISE, ANY])
declare("promise?", [ANY], lambda world, x: PROMISE.accepts(world.named_by(x)), sees_world=True)
declare("stream-car stream-first", [PAIR], lambda stream: stream.car)
declare("stream-null? empty-stream?", [ANY], EMPTY.accepts)
declare("stream-cdr stream-rest", [PAIR], brings=_FORCING)
declare("stream-ref", [PAIR, INDEX], brings=(*_FORCING, "-"))
declare("stream-tail stream-head", [ANY, INDEX], brings=(*_FORCING, "-", "make-promise", *LISTS))
declare("stream->list", [ANY], brings=(*_FORCING, *LISTS))
declare("stream-map", [PROCEDURE, ANY], optional=[ANY], brings=_FORCING)
declare("stream-filter stream-for-each", [PROCEDURE, ANY], brings=_FORCING)


@builtin("stream-pair?", ANY, sees_world=True)
def is_stream(world: World, value: Term) -> bool:
    return isinstance(value, Pair) and PROMISE.accepts(world.named_by(value.cdr))


@builtin("random", optional=[RATIONAL], effect="chance", sees_world=True)
def draw(world: World, bound: Number = 1.0) -> Number:
    """The seed and the number of earlier draws decide."""
    lot = random.Random(f"{world.seed} {world.next_draw()}")
    if bound <= 0 or not isinstance(bound, int | float):
        raise StuckError(
            "`random` expects a positive integer or decimal, but was given {value}.", Num(bound)
        )
    return lot.randrange(bound) if isinstance(bound, int) else lot.random() * bound


declare(
    "runtime real-time current-time current-seconds current-second current-jiffy"
    " current-milliseconds current-inexact-milliseconds current-process-milliseconds",
    [],
    lambda world: world.steps,
    effect="chance",
    sees_world=True,
)
