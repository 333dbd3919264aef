"""The algebra reader: infix programs such as `f(x) = (x + 1)` to the data of Scheme programs."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from trmdoc.descent import Descent, descend
from trmdoc.limits import LimitError, Limits
from trmdoc.reading.data import Constant, Datum, Group, Name, StandardName
from trmdoc.reading.lexemes import SPACES, describe, untypeset
from trmdoc.reading.numerals import parse_number
from trmdoc.reading.source import Scanner, Source
from trmdoc.terms.nodes import Num, Number

OPERATORS = {"+": 1, "-": 1, "*": 2, "/": 2}  # and how tightly each binds
_SIGNS = {"×": "*", "·": "*", "÷": "/"}
_DENOMINATOR = re.compile("/[0-9]")
_TOKEN = re.compile(
    rf"""(?P<skip>[{SPACES}]+|;.*)
    |(?P<number>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?)
    |(?P<name>[^\W\d][\w\u0300-\u036f]*(?:\#[0-9]+)?)
    |(?P<sign>[-+*/=(),−–×·÷∗])""",
    re.VERBOSE,
)


class _Lexeme(NamedTuple):
    kind: str | None
    text: str
    start: int
    end: int


def read_algebra(source: Source, limits: Limits, fold_case: bool = False) -> list[Datum]:
    return _Parser(source, limits, fold_case).program()


class _Parser(Scanner):
    def __init__(self, source: Source, limits: Limits, fold_case: bool) -> None:
        super().__init__(source, limits)
        self.limits = limits
        self.depth = 0
        self.tokens: list[_Lexeme] = []
        offset = 0
        while offset < len(self.text):
            if not (token := _TOKEN.match(self.text, offset)):
                message = f"The character {describe(self.text[offset])} has no meaning in algebra."
                raise self.error(message, offset)
            if token.lastgroup != "skip":
                text = untypeset(_SIGNS.get(token[0], token[0].lower() if fold_case else token[0]))
                self.tokens.append(_Lexeme(token.lastgroup, text, offset, token.end()))
            offset = token.end()
        end = len(self.text.rstrip())
        self.tokens.append(_Lexeme("end", "", end, end))
        self.index = 0

    @property
    def next(self) -> _Lexeme:
        return self.tokens[self.index]

    def take(self) -> _Lexeme:
        self.index += 1
        return self.tokens[self.index - 1]

    def accept(self, sign: str) -> bool:
        found = self.next.text == sign
        self.index += found
        return found

    def expected(self, what: str) -> Exception:
        found = self.next.text[:40] or "the end"
        return self.error(f"Expected {what}, but found {found}.", self.next.start)

    def starts_a_line(self) -> bool:
        return "\n" in self.text[self.tokens[self.index - 1].end : self.next.start]

    def program(self) -> list[Datum]:
        forms: list[Datum] = []
        while self.next.kind != "end":
            form = descend(self.expression(0))
            if self.accept("="):
                names = form.items if isinstance(form, Group) else [form]
                if not all(type(name) is Name for name in names):
                    raise form.error("A definition looks like f(x) = (x + 1).")
                keyword = StandardName("define", form.position)
                form = Group([keyword, form, descend(self.expression(0))], form.position)
            if self.next.kind != "end" and not self.starts_a_line():
                raise self.expected("an operator")
            forms.append(form)
        return forms

    def expression(self, weaker: int) -> Descent[Datum]:
        left: Datum = yield self.operand()
        while OPERATORS.get(self.next.text, 0) > weaker:
            if self.depth == 0 and self.starts_a_line():  # the next form, such as -1
                break
            sign = self.take()
            right = yield self.expression(OPERATORS[sign.text])
            operator = StandardName(sign.text, self.position(sign.start))
            left = Group([operator, left, right], left.position)
        return left

    def operand(self) -> Descent[Datum]:
        position = self.position(self.next.start)
        if self.accept("-"):
            if self.next.kind == "number":
                return Constant(self.number("-"), position)
            return Group([StandardName("-", position), (yield self.operand())], position)
        if self.next.kind == "number":
            return Constant(self.number(""), position)
        operand: Datum
        if self.next.kind == "name":
            operand = Name(self.take().text, position)
        elif self.next.text == "(":
            operand, *more = yield self.parenthesised(at_least=1)
            if more:
                raise more[0].error("Only a function takes several arguments.")
        else:
            raise self.expected("a number, a name or (")
        while self.next.text == "(" and self.next.start == self.tokens[self.index - 1].end:
            operand = Group([operand, *(yield self.parenthesised(at_least=0))], position)
        return operand

    def parenthesised(self, at_least: int) -> Descent[list[Datum]]:
        opener = self.take()
        self.depth += 1
        if self.depth > self.limits.max_depth:
            raise self.error(self.limits.passed("max_depth"), opener.start)
        items = []
        if at_least or self.next.text != ")":
            items.append((yield self.expression(0)))
            while self.accept(","):
                items.append((yield self.expression(0)))
        if self.next.kind == "end":
            raise self.error("This ( is never closed.", opener.start)
        if not self.accept(")"):
            raise self.expected("an operator or )")
        self.depth -= 1
        return items

    def number(self, sign: str) -> Num:
        before, first = self.tokens[self.index - 1], self.take()
        top = self.parsed(first, sign)
        # 1/2, in lowest terms and without spaces, is a number. In x/1/2 it is not.
        is_divisor = before.text == "/" and before.end == first.start
        if is_divisor or not _DENOMINATOR.match(self.text, first.end):
            return Num(top)
        bottom = self.parsed(self.tokens[self.index + 1], "")
        if type(top) is int and type(bottom) is int and bottom > 1 and math.gcd(top, bottom) == 1:
            self.index += 2
            return Num(Fraction(top, bottom))
        return Num(top)

    def parsed(self, token: _Lexeme, sign: str) -> Number:
        try:
            number = parse_number(sign + token.text, self.limits.max_digits)
        except LimitError as error:
            raise self.error(self.limits.passed(error.name), token.start) from None
        assert number is not None  # the token's pattern matches only numbers
        return number
