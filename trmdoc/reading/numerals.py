"""Numbers as Scheme reads and writes them."""

import math
import re
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from fractions import Fraction
from functools import cache

from trmdoc.limits import LimitError
from trmdoc.terms.nodes import Number

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
_RADIXES = {"b": 2, "o": 8, "d": 10, "x": 16}
_NOT_FINITE = {"+inf.0": math.inf, "-inf.0": -math.inf, "+nan.0": math.nan, "-nan.0": math.nan}
_PREFIX = re.compile(r"#[ei](?:#[bodx])?|#[bodx](?:#[ei])?")
_RATIO = re.compile(r"([+-]?)([0-9a-z]+)(?:/([0-9a-z]+))?")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e([+-]?[0-9]+))?")


def simplest(number: Number) -> Number:
    """4/2 is the integer 2."""
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


def to_float(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def digit_count(number: Number) -> float:
    """About how many digits the longer half of an exact number has; never too many."""
    if isinstance(number, float):
        return 1
    return math.log10(max(abs(number.numerator), number.denominator))


def parse_number(
    text: str, max_digits: int, radix: int = 10, is_exact: bool = False
) -> Number | None:
    if radix <= 10 and text[:1].isalpha():  # most words are names
        return None
    text = text.lower()
    prefix = found[0] if (found := _PREFIX.match(text)) else ""
    text = text[len(prefix) :]
    radix = next((_RADIXES[letter] for letter in prefix if letter in _RADIXES), radix)
    if text in _NOT_FINITE:
        return None if "e" in prefix else _NOT_FINITE[text]
    if (ratio := _RATIO.fullmatch(text)) and set(ratio[2] + (ratio[3] or "")) <= {*_DIGITS[:radix]}:
        if max(len(ratio[2]), len(ratio[3] or "")) > max_digits:
            raise LimitError("max_digits")
        top, bottom = _parse_integer(ratio[2], radix), _parse_integer(ratio[3] or "1", radix)
        if bottom == 0:
            return None
        exact = simplest(Fraction(-top if ratio[1] == "-" else top, bottom))
        return to_float(exact) if "i" in prefix else exact
    if radix != 10 or not (decimal := _DECIMAL.fullmatch(text)):
        return None
    if "i" in prefix or not (is_exact or "e" in prefix):
        return float(text)
    if len(text) + abs(float(decimal[1] or 0)) > max_digits:
        raise LimitError("max_digits")
    return simplest(Fraction(Decimal(text)))


def _parse_integer(digits: str, radix: int) -> int:
    # Halving keeps each piece under Python's own limit of 4,300 digits.
    if len(digits) <= 600:
        return int(digits, radix)
    half = len(digits) // 2
    high, low = _parse_integer(digits[:-half], radix), _parse_integer(digits[-half:], radix)
    return int(high * radix**half + low)


def format_number(number: Number, radix: int = 10) -> str:
    if isinstance(number, float):
        return _format_float(number)
    top = "-" * (number < 0) + _format_natural(abs(number.numerator), radix)
    return top if number.denominator == 1 else f"{top}/{_format_natural(number.denominator, radix)}"


def format_decimal(number: Number) -> str:
    """As the teaching languages print it: 0.25, 1/3 and #i1.5."""
    if isinstance(number, float):
        return "#i" + _format_float(number)
    places = number.denominator.bit_length()  # no fewer than it has factors 2 or 5
    digits, left_over = divmod(abs(number.numerator) * 10**places, number.denominator)
    if left_over or number.denominator == 1:
        return format_number(number)
    text = _format_natural(digits, 10).zfill(places + 1)
    return f"{'-' * (number < 0)}{text[:-places]}.{text[-places:].rstrip('0')}"


def _format_natural(number: int, radix: int) -> str:
    if number < radix:
        return _DIGITS[number]
    if radix == 10:
        return str(number) if number.bit_length() < 2000 else f"{_as_decimal(number):f}"
    half = max(1, int(math.log(number, radix)) // 2)
    high, low = divmod(number, radix**half)
    return _format_natural(high, radix) + _format_natural(low, radix).zfill(half)


def _as_decimal(number: int) -> Decimal:
    """`str` refuses more than 4,300 digits, and would be slow: `decimal` multiplies faster."""
    if number.bit_length() < 2000:
        return Decimal(number)
    bits = 2 ** ((number.bit_length() - 1).bit_length() - 1)
    high, low = _as_decimal(number >> bits), _as_decimal(number & (2**bits - 1))
    return _EXACT.fma(high, _power_of_two(bits), low)


@cache
def _power_of_two(exponent: int) -> Decimal:
    return _EXACT.power(2, exponent)


def _format_float(number: float) -> str:
    if math.isnan(number):
        return "+nan.0"
    if math.isinf(number):
        return "+inf.0" if number > 0 else "-inf.0"
    digits, _, exponent = repr(number).partition("e")
    if "." not in digits:
        digits += ".0"
    return f"{digits}e{int(exponent)}" if exponent else digits
