"""Applying builtins that give their result at once."""

from trmdoc.builtins.output import PRINTED
from trmdoc.builtins.table import with_effect
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.terms.nodes import FALSE, TRUE, VOID, App, Builtin, Str, Term


@rule("primitive", "(+ 2 3) → 5", Builtin)
def primitive(redex: App, state: State) -> Rewrite:
    """A builtin that is applied to values gives its result."""
    name = redex.parts[0].name
    result = state.procedures[name].apply(redex.parts[1:], state)
    if result.parts:
        result = state.heap.closed(state.dialect.notate(result))
    if state.heap.new:
        return Rewrite(result, "{call} is {value}, which is new.", redex, result).calling(name)
    return Rewrite(result, "{call} is {value}.", redex, result).calling(name)


@builtin_rule("car", "(car (cons V W)) → V", "car")
def car(_state: State, _car: Term, pair: Term) -> Rewrite:
    """The `car` of a pair is its first part."""
    return Rewrite(pair.parts[0], "The first part of the pair is {value}.", pair.parts[0])


@builtin_rule("cdr", "(cdr (cons V W)) → W", "cdr")
def cdr(_state: State, _cdr: Term, pair: Term) -> Rewrite:
    """The `cdr` of a pair is its second part: for a list, the remaining items."""
    return Rewrite(pair.parts[1], "The rest is {value}.", pair.parts[1])


def _holds(state: State, test: Term, *operands: Term) -> bool:
    return state.procedures[test.name].apply(operands, state) is TRUE


@builtin_rule("pair?", "(pair? (cons V W)) → #t\n(pair? V) → #f", "pair?")
def is_pair(state: State, test: Term, value: Term) -> Rewrite:
    """Pairs, and so lists that are not empty, satisfy `pair?`. No other value does."""
    if _holds(state, test, value):
        return Rewrite(TRUE, "{value} is a pair.", value)
    return Rewrite(FALSE, "{value} is not a pair.", value)


@builtin_rule("null?", "(null? '()) → #t\n(null? V) → #f", "null?")
def is_null(state: State, test: Term, value: Term) -> Rewrite:
    """Only the empty list satisfies `null?`."""
    if _holds(state, test, value):
        return Rewrite(TRUE, "{value} is the empty list.", value)
    return Rewrite(FALSE, "{value} is not the empty list.", value)


@builtin_rule("equal?", "(equal? V V) → #t\n(equal? V W) → #f", "equal?")
def is_equal(state: State, test: Term, left: Term, right: Term) -> Rewrite:
    """Two values are `equal?` if they have the same shape and the same atoms."""
    if _holds(state, test, left, right):
        return Rewrite(TRUE, "{one} is equal to {other}.", left, right)
    return Rewrite(FALSE, "{one} is not equal to {other}.", left, right)


@builtin_rule("output", "(display V) → (void)", *with_effect("output"))
def output(state: State, printer: Term, *values: Term) -> Rewrite:
    """`display`, `write` and `newline` add text to the output, and give no useful value."""
    text = PRINTED[printer.name](state, *values)
    if not values:
        return Rewrite(VOID, "A line of output is ended.").printing(text)
    shown = Str(text) if len(values) > 1 else values[0]
    return Rewrite(VOID, "{value} is printed.", shown).printing(text)
