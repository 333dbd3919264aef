"""How a language writes its constants, and which words its courses use."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from trmdoc.reading.lexemes import COMMENT, STRING, spell
from trmdoc.reading.numerals import format_decimal
from trmdoc.terms.nodes import Bool, Char, Const, Num, Sym
from trmdoc.wording import Message, Plural

_TOKEN = re.compile(rf"""\#reader.*|{COMMENT}|\#\\.|{STRING}|'\(\)|[^\s()\[\]";]+""")
_BOOLEANS = [("#true", "#false"), ("true", "false"), ("#t", "#f")]
_COURSE_WORDS = {"procedure": "function", "Procedure": "Function", "record": "structure"}
_SCHEME_WORD = re.compile(rf"`[^`]*`|\{{\w*\}}|\b(?:{'|'.join(_COURSE_WORDS)})(?=s?\b)")


class Spelling(NamedTuple):
    is_teaching: bool = False  # then values are written as the expressions that make them
    true: str = "#t"
    false: str = "#f"
    empty: str = "'()"
    abbreviates_lists: bool = True

    @property
    def in_data(self) -> "Spelling":
        """In a quotation, `true` would be a symbol."""
        return self._replace(true="#true", false="#false") if self.true == "true" else self

    def constant(self, constant: Const) -> str:
        if isinstance(constant, Bool):
            return self.true if constant.value else self.false
        text = spell(constant)
        if not self.is_teaching:
            return text
        match constant:  # Racket cannot read some of Guile's spellings
            case Num(value=number):
                return format_decimal(number)
            case Char(value=letter) if text.startswith(("#\\x", "#\\alarm", "#\\delete", "#\\esc")):
                return text if letter == "x" else f"#\\u{ord(letter):04x}"
            case Sym(value=name) if text.startswith("#{") and name.isprintable():
                return f"|{name}|"
        return text

    def worded(self, message: Message) -> Message:
        if not self.is_teaching:
            return message
        if isinstance(message, str):
            return in_course_words(message)
        return Plural(in_course_words(message.one), in_course_words(message.many), message.number)


PLAIN = Spelling()


@cache
def in_course_words(sentence: str) -> str:
    return _SCHEME_WORD.sub(lambda found: _COURSE_WORDS.get(found[0], found[0]), sentence)


def spelling_of(texts: Sequence[str], abbreviates_lists: bool) -> Spelling:
    """For a program in a teaching language: as it first spells a Boolean and the empty list."""
    words = [word for text in texts for word in _TOKEN.findall(text)]
    true, false = next((pair for w in words for pair in _BOOLEANS if w in pair), _BOOLEANS[0])
    usual = "empty" if true == "true" else "'()"
    empty = next((word for word in words if word in ("empty", "'()")), usual)
    return Spelling(True, true, false, empty, abbreviates_lists)
