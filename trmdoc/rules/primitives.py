"""Applying builtins that give their result at once."""

from trmdoc.builtins.output import PRINTED
from trmdoc.builtins.table import with_effect
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.printing.phrase import Words
from trmdoc.terms.nodes import TRUE, VOID, App, Builtin, Str, Term


@rule("primitive", "(+ 2 3) → 5", Builtin)
def primitive(redex: App, state: State) -> Rewrite:
    """A builtin that is applied to values gives its result."""
    name = redex.parts[0].name
    result = state.procedures[name].apply(redex.parts[1:], state)
    if result.parts:
        result = state.heap.closed(state.dialect.notate(result))
    if state.heap.new:
        return Rewrite(result, "{} is {}, which is new.", redex, result).calling(name)
    return Rewrite(result, "{} is {}.", redex, result).calling(name)


@builtin_rule("car", "(car (cons V W)) → V", "car")
def car(_state: State, _car: Term, pair: Term) -> Rewrite:
    """The `car` of a pair is its first part."""
    return Rewrite(pair.parts[0], "The first part of the pair is {}.", pair.parts[0])


@builtin_rule("cdr", "(cdr (cons V W)) → W", "cdr")
def cdr(_state: State, _cdr: Term, pair: Term) -> Rewrite:
    """The `cdr` of a pair is its second part: for a list, the remaining items."""
    return Rewrite(pair.parts[1], "The rest is {}.", pair.parts[1])


def _answer(state: State, test: Term, *operands: Term) -> tuple[Term, Words]:
    result = state.procedures[test.name].apply(operands, state)
    return result, Words("is" if result is TRUE else "is not")


@builtin_rule("pair?", "(pair? (cons V W)) → #t\n(pair? V) → #f", "pair?")
def is_pair(state: State, test: Term, value: Term) -> Rewrite:
    """Pairs, and so lists that are not empty, satisfy `pair?`. No other value does."""
    result, verb = _answer(state, test, value)
    return Rewrite(result, "{} {} a pair.", value, verb)


@builtin_rule("null?", "(null? '()) → #t\n(null? V) → #f", "null?")
def is_null(state: State, test: Term, value: Term) -> Rewrite:
    """Only the empty list satisfies `null?`."""
    result, verb = _answer(state, test, value)
    return Rewrite(result, "{} {} the empty list.", value, verb)


@builtin_rule("equal?", "(equal? V V) → #t\n(equal? V W) → #f", "equal?")
def is_equal(state: State, test: Term, left: Term, right: Term) -> Rewrite:
    """Two values are `equal?` if they have the same shape and the same atoms."""
    result, verb = _answer(state, test, left, right)
    return Rewrite(result, "{} {} equal to {}.", left, verb, right)


@builtin_rule("output", "(display V) → (void)", *with_effect("output"))
def output(state: State, printer: Term, *values: Term) -> Rewrite:
    """`display`, `write` and `newline` add text to the output, and give no useful value."""
    text = PRINTED[printer.name](state, *values)
    if not values:
        return Rewrite(VOID, "A line of output is ended.").printing(text)
    shown = Str(text) if len(values) > 1 else values[0]
    return Rewrite(VOID, "{} is printed.", shown).printing(text)
