"""Where Racket's arithmetic differs from Guile's. Mostly, an exact zero or one stays exact."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from trmdoc.builtins.racket import instead
from trmdoc.builtins.reals import complex_result, sqrt
from trmdoc.builtins.table import StuckError, UnsupportedError, World
from trmdoc.reading.numerals import parse_number, to_float
from trmdoc.terms.nodes import Num, Number

Usual = Callable[..., Number]


def _is_exactly(number: Number, *integers: int) -> bool:
    return type(number) is int and number in integers


@instead("*")
def _multiply(usual: Usual, world: World, *numbers: Number) -> Number:
    return 0 if any(_is_exactly(n, 0) for n in numbers) else usual(world, *numbers)


@instead("/")
def _divide(usual: Usual, world: World, *numbers: Number) -> Number:
    if any(_is_exactly(n, 0) for n in numbers[len(numbers) > 1 :]):
        raise ZeroDivisionError
    return 0 if _is_exactly(numbers[0], 0) else usual(world, *numbers)


@instead("quotient")
def _quotient(usual: Usual, a: Number, b: Number) -> Number:
    return 0 if _is_exactly(a, 0) and b else usual(a, b)


def _left_over(usual: Usual, a: Number, b: Number) -> Number:
    exact = usual(int(a), int(b))
    is_exact = type(a) is type(b) is int or _is_exactly(a, 0) or _is_exactly(b, 1, -1)
    return exact if is_exact else float(exact)


instead("remainder")(_left_over)
instead("modulo")(_left_over)


@instead("exp")
def _exp(usual: Usual, x: Number) -> Number:
    return 1 if _is_exactly(x, 0) else usual(x)


@instead("log")
def _log(usual: Usual, x: Number, base: Number | None = None) -> Number:
    if _is_exactly(x, 1) and (base is None or not _is_exactly(base, 0, 1)):
        return 0
    natural = usual(to_float(x) if 0 < to_float(x) < math.inf else x)
    if base is None:
        return natural
    if _is_exactly(base, 1):
        raise ZeroDivisionError
    return natural / divisor if (divisor := _log(usual, base)) else natural * math.inf


@instead("expt")
def _expt(usual: Usual, world: World, base: Number, power: Number) -> Number:
    if _is_exactly(power, 0) or _is_exactly(base, 1):
        return 1
    if _is_exactly(base, 0) and power > 0:
        return 0
    if power == Fraction(1, 2) and not isinstance(power, float):
        return sqrt(base)
    if not (isinstance(base, float) or isinstance(power, float)):
        return usual(world, base, power)
    if base < 0 and not math.isfinite(to_float(power)):
        raise complex_result("expt")
    try:
        return math.pow(to_float(base), to_float(power))
    except (OverflowError, ValueError):
        is_pole = isinstance(base, float) and base == 0
        return math.inf if is_pole else usual(world, base, power)


@instead("angle")
def _angle(usual: Usual, x: Number) -> Number:
    if _is_exactly(x, 0):
        raise ZeroDivisionError
    return x if x != x else usual(x) or 0


@instead("atan")
def _atan(usual: Usual, y: Number, x: Number | None = None) -> Number:
    if x is not None and _is_exactly(y, 0):
        return _angle(partial(usual, 0), x)
    return usual(y, x)


@instead("number->string")
def _number_to_string(usual: Callable[..., str], number: Number, radix: int = 10) -> str:
    if radix not in (2, 8, 10, 16):
        raise StuckError("A radix is 2, 8, 10 or 16, but this one is {radix}.", Num(radix))
    digits, _, exponent = (text := usual(number, radix)).partition("e")
    if not isinstance(number, float) or not exponent:
        return text
    return f"{digits.removesuffix('.0')}e{int(exponent):+}"


@instead("string->number")
def _string_to_number(usual: Usual, world: World, text: str, radix: int = 10) -> Number:
    usual(world, "0", radix)
    if "." in text and radix != 10:
        raise UnsupportedError("`string->number` reads a point in radix 10 only.")
    number = parse_number(text, world.limits.max_digits, radix, is_exact=True)
    return False if number is None else number
