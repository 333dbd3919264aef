"""Arithmetic. A result is exact only if every argument is."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce

from trmdoc.builtins.kinds import ANY, INDEX, INTEGER, NUMBER, RATIONAL, STRING
from trmdoc.builtins.table import StuckError, World, builtin, declare, within_limit
from trmdoc.reading.numerals import format_number, parse_number, simplest, to_float
from trmdoc.terms.nodes import Num, Number

Operation = Callable[[Number, Number], Number]


def _fold(operation: Operation, world: World, numbers: Sequence[Number]) -> Number:
    total = numbers[0]
    for number in numbers[1:]:
        try:
            total = operation(total, number)
        except OverflowError:  # Python will not turn a huge exact number into an infinity
            total = operation(to_float(total), to_float(number))
        if len(numbers) > 2:
            within_limit(total, world)
    return total


def _subtract(a: Number, b: Number) -> Number:
    return -b if a == 0 and type(a) is int else a - b  # so that (- 0.0) is -0.0


def _divide(a: Number, b: Number) -> Number:
    if not isinstance(a, float) and not isinstance(b, float):
        return Fraction(a, b)
    if isinstance(b, float) and b == 0:
        return to_float(a) * math.copysign(math.inf, b)
    return a / b


@builtin("+", rest=NUMBER, sees_world=True, on_integers=operator.add)
def add(world: World, *numbers: Number) -> Number:
    return _fold(operator.add, world, numbers or [0])


@builtin("*", rest=NUMBER, sees_world=True, on_integers=operator.mul)
def multiply(world: World, *numbers: Number) -> Number:
    return _fold(operator.mul, world, numbers or [1])


@builtin("-", NUMBER, rest=NUMBER, sees_world=True, on_integers=operator.sub)
def subtract(world: World, *numbers: Number) -> Number:
    return _fold(_subtract, world, numbers if len(numbers) > 1 else [0, *numbers])


@builtin("/", NUMBER, rest=NUMBER, sees_world=True)
def divide(world: World, *numbers: Number) -> Number:
    return _fold(_divide, world, numbers if len(numbers) > 1 else [1, *numbers])


def chained(compare: Callable[..., bool]) -> Callable[..., bool]:
    """A comparison of any number of things: each with the next."""
    return lambda *things: (
        compare(*things) if len(things) == 2 else all(map(compare, things, things[1:]))
    )


ORDERINGS = {
    "=": operator.eq, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge,
}  # fmt: skip
for _name, _compare in ORDERINGS.items():
    declare(_name, [NUMBER], chained(_compare), rest=NUMBER, on_integers=_compare)

declare("number? complex? real?", [ANY], NUMBER.accepts)
declare("rational?", [ANY], RATIONAL.accepts)
declare("integer?", [ANY], INTEGER.accepts)
declare("exact-integer?", [ANY], lambda x: isinstance(x, Num) and type(x.value) is int)
declare("exact?", [NUMBER], lambda x: not isinstance(x, float))
declare("inexact?", [NUMBER], lambda x: isinstance(x, float))
declare("zero?", [NUMBER], lambda x: x == 0)
declare("positive?", [NUMBER], lambda x: x > 0)
declare("negative?", [NUMBER], lambda x: x < 0)
declare("odd?", [INTEGER], lambda n: n % 2 == 1)
declare("even?", [INTEGER], lambda n: n % 2 == 0)
declare("inc 1+ add1", [NUMBER], lambda x: x + 1)
declare("dec -1+ 1- sub1", [NUMBER], lambda x: x - 1)
declare("square", [NUMBER], lambda x: x * x)
declare("cube", [NUMBER], lambda x: x * x * x)
declare("abs magnitude", [NUMBER], abs)
declare("exact->inexact", [NUMBER], to_float)
declare("inexact->exact", [RATIONAL], Fraction)


def _computed_exactly(function: Callable[..., Number]) -> Callable[..., Number]:
    """Work with exact numbers, and give an inexact result if any argument was inexact."""

    def compute(*numbers: Number) -> Number:
        if not any(isinstance(number, float) for number in numbers):
            return function(*numbers)
        return to_float(function(*(simplest(Fraction(number)) for number in numbers)))

    return compute


def floor_quotient(a: Number, b: Number) -> Number:
    if type(a) is int and type(b) is int:
        return a // b
    return _rounded(math.floor, to_float(a) / to_float(b))


def _quotient(a: Number, b: Number) -> Number:
    if type(a) is int and type(b) is int:
        return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return _rounded(math.trunc, to_float(a) / to_float(b))


def _left_over(quotient: Operation, a: Number, b: Number) -> Number:
    if type(a) is not type(b):
        a, b = to_float(a), to_float(b)
    return a - b * quotient(a, b)


def _rounded(rounding: Callable[[Number], int], x: Number) -> Number:
    if not isinstance(x, float):
        return rounding(x)
    return math.copysign(rounding(x), x) if math.isfinite(x) else x


def _simplest_within(number: Fraction, tolerance: Fraction) -> Fraction:
    low, high = abs(Fraction(number)) - abs(tolerance), abs(Fraction(number)) + abs(tolerance)
    wholes = []  # the continued fraction that the two ends share
    while low > 0 and math.ceil(low) > high:
        wholes.append(math.floor(low))
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    last = Fraction(max(math.ceil(low), 0))
    found = reduce(lambda rest, whole: whole + 1 / rest, reversed(wholes), last)
    return found if number >= 0 else -found


declare("quotient", [INTEGER, INTEGER], _quotient)
declare("remainder", [INTEGER, INTEGER], partial(_left_over, _quotient))
declare("modulo", [INTEGER, INTEGER], partial(_left_over, floor_quotient))
declare("gcd", [], _computed_exactly(math.gcd), rest=INTEGER)
declare("numerator", [RATIONAL], _computed_exactly(lambda x: x.numerator))
declare("denominator", [RATIONAL], _computed_exactly(lambda x: x.denominator))
declare("floor", [NUMBER], partial(_rounded, math.floor))
declare("ceiling", [NUMBER], partial(_rounded, math.ceil))
declare("truncate", [NUMBER], partial(_rounded, math.trunc))
declare("round", [NUMBER], lambda x: _rounded(round, x) + 0)  # adding 0 makes -0.0 into 0.0
declare("rationalize", [RATIONAL, RATIONAL], _computed_exactly(_simplest_within))


@builtin("lcm", rest=INTEGER, sees_world=True)
def lcm(world: World, *numbers: Number) -> Number:
    return _fold(_computed_exactly(math.lcm), world, [1, *numbers])


def _extreme(choose: Callable[..., Number], *numbers: Number) -> Number:
    if any(number != number for number in numbers):
        return math.nan
    is_inexact = any(isinstance(number, float) for number in numbers)
    return to_float(choose(numbers)) if is_inexact else choose(numbers)


declare("max", [NUMBER], partial(_extreme, max), rest=NUMBER)
declare("min", [NUMBER], partial(_extreme, min), rest=NUMBER)


def _radix(radix: int) -> int:
    if not 2 <= radix <= 36:
        raise StuckError("A radix is between 2 and 36, but this one is {radix}.", Num(radix))
    return radix


@builtin("number->string", NUMBER, optional=[INDEX])
def number_to_string(number: Number, radix: int = 10) -> str:
    if isinstance(number, float) and radix != 10:
        raise StuckError("`number->string` writes inexact numbers in radix 10 only.")
    return format_number(number, _radix(radix))


@builtin("string->number", STRING, optional=[INDEX], sees_world=True)
def string_to_number(world: World, text: str, radix: int = 10) -> Number:
    number = parse_number(text, world.limits.max_digits, _radix(radix))
    return False if number is None else number
