"""Powers, roots, logarithms and trigonometry. A result that would be complex is stuck."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from trmdoc.builtins.kinds import NUMBER
from trmdoc.builtins.table import StuckError, UnsupportedError, World, builtin, declare
from trmdoc.limits import LimitError
from trmdoc.reading.numerals import digit_count, to_float
from trmdoc.terms.nodes import Number


def complex_result(name: str) -> StuckError:
    return UnsupportedError(
        "{name} would give a complex number here; the models have real ones only.", name
    )


def real_function(name: str, exact: dict[int, int], function: Callable[[float], float]) -> None:
    """`exact` holds the arguments for which the result is exact."""

    def compute(x: Number) -> Number:
        if type(x) is int and x in exact:
            return exact[x]
        if name in ("asin", "acos") and not -1 <= x <= 1:
            raise complex_result(name)
        try:
            return function(to_float(x))
        except OverflowError:
            return math.inf
        except ValueError:
            return math.nan

    declare(name, [NUMBER], compute)


real_function("exp", {}, math.exp)
real_function("sin", {0: 0}, math.sin)
real_function("cos", {0: 1}, math.cos)
real_function("tan", {0: 0}, math.tan)
real_function("asin", {0: 0}, math.asin)
real_function("acos", {1: 0}, math.acos)


@builtin("atan", NUMBER, optional=[NUMBER])
def atan(y: Number, x: Number | None = None) -> Number:
    if x is not None:
        return math.atan2(to_float(y), to_float(x))
    return 0 if type(y) is int and y == 0 else math.atan(to_float(y))


@builtin("log", NUMBER, optional=[NUMBER])
def log(x: Number, base: Number | None = None) -> Number:
    if base is not None:
        return log(x) / log(base)
    if math.copysign(1, to_float(x)) < 0 and x == x:
        raise complex_result("log")
    if isinstance(x, float):
        return math.log(x) if x else -math.inf
    if x == 0:
        raise StuckError("`log` is not defined for `0`.")
    if type(x) is int and (bits := x.bit_length()) > 61:  # scaled first, as Guile does
        return math.log(Fraction(x, 2**bits)) + bits * math.log(2)
    if 0 < to_float(x) < math.inf:
        return math.log(x)
    return math.log(x.numerator) - math.log(x.denominator)


@builtin("sqrt", NUMBER)
def sqrt(x: Number) -> Number:
    if x < 0:
        raise complex_result("sqrt")
    if isinstance(x, float):
        return math.sqrt(x)
    top, bottom = math.isqrt(x.numerator), math.isqrt(x.denominator)
    if Fraction(top, bottom) ** 2 == x:
        return Fraction(top, bottom)
    if 0 < to_float(x) < math.inf:
        return math.sqrt(x)
    return to_float(Fraction(math.isqrt(x.numerator * x.denominator), x.denominator))


@builtin("expt", NUMBER, NUMBER, sees_world=True)
def expt(world: World, base: Number, power: Number) -> Number:
    if base == 0 and power < 0:
        raise ZeroDivisionError
    if isinstance(power, float) and power.is_integer():
        return float(_power_by_squaring(to_float(base), int(power)))
    if type(power) is not int:
        return _fractional_power(to_float(base), to_float(power))
    if isinstance(base, float):
        return _power_by_squaring(base, power)
    if abs(base) == 1 or base == 0:
        return base ** (2 - power % 2 if power else 0)
    if digit_count(base) * to_float(abs(power)) > world.limits.max_digits + 1:
        raise LimitError("max_digits")
    return Fraction(base) ** power


def _fractional_power(base: float, power: float) -> float:
    if base < 0:
        raise complex_result("expt")
    try:
        return math.pow(base, power)
    except OverflowError:
        return math.inf


def _power_by_squaring(base: float, power: int) -> Number:
    """As Guile computes it. Its last digits can differ from those of `pow`."""
    result: Number = 1
    base = 1 / base if power < 0 else base
    for bit in reversed(f"{abs(power):b}"):
        result, base = result * base if bit == "1" else result, base * base
    return result


def _real_only(name: str, real: Number, imaginary: Number) -> Number:
    if type(imaginary) is not int or imaginary != 0:
        raise complex_result(name)
    return real


declare("make-rectangular", [NUMBER, NUMBER], partial(_real_only, "make-rectangular"))
declare("make-polar", [NUMBER, NUMBER], partial(_real_only, "make-polar"))
declare("real-part", [NUMBER], lambda x: x)
declare("imag-part", [NUMBER], lambda _: 0)
declare("angle", [NUMBER], lambda x: math.pi if math.copysign(1, to_float(x)) < 0 else 0.0)
