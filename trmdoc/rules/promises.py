"""Promises: making one, forcing it, and remembering its value."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import needs_identity
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.terms.nodes import App, Term
from trmdoc.terms.objects import Delay, KeptPromise, Promise, Stream


@rule(
    "delay",
    "(delay A) → promise#1, adding (define promise#1 (delay A))\n"
    "(cons-stream V A) → (cons V promise#1), likewise",
    Delay,
    Stream,
)
def delay(redex: Delay | Stream, state: State) -> Rewrite:
    """The expression is not evaluated. It is put into a new promise, which gets a name."""
    if "promise" not in state.heap.kinds:
        raise needs_identity("promise", redex.spelled_with)
    *first, expression = redex.parts
    promise = state.heap.named(Promise((expression,)))
    result = App((STANDARD["cons"], *first, promise)) if first else promise
    return Rewrite(result, "{expression} is put off, as {promise}.", expression, promise)


@builtin_rule(
    "force",
    "(force P) → (remember! P A), given (define P (delay A))\n"
    "(force P) → V, given (define P (make-promise V))",
    "force",
)
def force(state: State, _force: Term, promise: Term) -> Rewrite:
    """The first time, a promise's expression is evaluated. After that its value is there."""
    content = state.named_by(promise)
    (inside,) = content.parts
    if isinstance(content, KeptPromise):
        return Rewrite(inside, "{promise} already has its value, {value}.", promise, inside)
    result = App((STANDARD["remember!"], promise, inside))
    return Rewrite(result, "{promise} has no value yet, so its expression is evaluated.", promise)


@builtin_rule(
    "remember",
    "(remember! P V) → W, given (define P (make-promise W))\n"
    "(remember! P V) → V, and P is now (make-promise V)",
    "remember!",
)
def remember(state: State, _remember: Term, promise: Term, value: Term) -> Rewrite:
    """A promise keeps its value. If it was forced again meanwhile, the first value stays."""
    old = state.definition_of(promise.name)
    assert old
    if isinstance(old.init, KeptPromise):
        (first,) = old.init.parts
        return Rewrite(
            first, "Meanwhile {promise} has got the value {value}, which stays.", promise, first
        )
    kept = KeptPromise((state.heap.closed(value),))
    return Rewrite(value, "{promise} keeps the value {value}.", promise, value).assigning(
        old.rebuild((kept,))
    )
