"""How strings, characters and symbols are spelled, for reading and for writing."""

import re
import unicodedata
from functools import lru_cache

from trmdoc.reading.numerals import format_number, parse_number
from trmdoc.terms.nodes import Bool, Char, Complex, Const, Nil, Num, Str, Sym

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "a": "\a", "b": "\b", '"': '"', "\\": "\\"}
_READ_ESCAPES = _ESCAPES | {"0": "\0", "e": "\x1b", "f": "\f", "v": "\v", "|": "|", "'": "'"}
_WRITTEN_ESCAPES = {character: "\\" + letter for letter, character in _ESCAPES.items()}
_ESCAPE = re.compile(
    r"\\(?:x([0-9a-fA-F]{1,6});|x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{6})"
    r"|[ \t]*\n[ \t]*|(.))"
)
_CHARACTER_NAMES = {
    " ": "space", "\n": "newline", "\t": "tab", "\r": "return", "\0": "nul", "\a": "alarm",
    "\b": "backspace", "\x7f": "delete", "\x1b": "esc",
}  # fmt: skip
_NAMED_CHARACTERS = {name: character for character, name in _CHARACTER_NAMES.items()} | {
    "linefeed": "\n", "null": "\0", "rubout": "\x7f", "escape": "\x1b", "altmode": "\x1b",
    "page": "\f",
}  # fmt: skip

# What word processors and PDFs put in place of plain characters.
_TYPESET = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "∗": "*", "\xad": None}
    | {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
)
# Patterns for those who look through source without reading it.
STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
COMMENT = r";.*|\#\|[\s\S]*?(?:\|\#|\Z)"
SPACES = r"\s\u200b\u2060\ufeff"
WORD = rf"""[^{SPACES}()\[\]{{}}"“”„;'‘’`,|]"""
_PLAIN_SYMBOL = re.compile(rf"(?!#|\.$){WORD}(?:{WORD}|')*")


def untypeset(word: str) -> str:
    return word if word.isascii() else unicodedata.normalize("NFC", word.translate(_TYPESET))


def describe(character: str) -> str:
    """A character by name and number, for when it cannot be seen or looks like another."""
    shown = f"{character} " if character.isprintable() else ""
    return f"{shown}(U+{ord(character):04X} {unicodedata.name(character, 'control character')})"


def from_code(code: int) -> str:
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ValueError("No character has this code.")
    return chr(code)


def unescape(text: str) -> str:
    """Raises ValueError on an escape that means nothing."""

    def meaning(escape: re.Match[str]) -> str:
        *codes, letter = escape.groups()
        if code := next(filter(None, codes), None):
            return from_code(int(code, 16))
        if letter is None:  # a backslash at the end of a line joins it to the next
            return ""
        if letter not in _READ_ESCAPES:
            raise ValueError(f"\\{letter} is not an escape. For a backslash, write \\\\.")
        return _READ_ESCAPES[letter]

    return _ESCAPE.sub(meaning, text)


def parse_character(name: str) -> str:
    if len(name) == 1:
        return name
    if re.fullmatch("[xu][0-9a-fA-F]{1,6}", name):
        return from_code(int(name[1:], 16))
    if name.lower() not in _NAMED_CHARACTERS:
        raise ValueError(f"#\\{name} is not a character.")
    return _NAMED_CHARACTERS[name.lower()]


def visible(text: str) -> str:
    """The text with unprintable characters as escapes, so that none reaches a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _escape(c) for c in text)


def _escape(character: str) -> str:
    code = ord(character)
    return _WRITTEN_ESCAPES.get(character) or (
        f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:06x}"
    )


@lru_cache(maxsize=4096)
def spell_symbol(name: str) -> str:
    is_plain = _PLAIN_SYMBOL.fullmatch(name) and name.isprintable() and untypeset(name) == name
    if is_plain and "—" not in name and parse_number(name, len(name)) is None:
        return name
    escaped = (c if c.isprintable() and c not in "\\{}" else f"\\x{ord(c):x};" for c in name)
    return "#{" + "".join(escaped) + "}#"


def spell(constant: Const) -> str:
    """A constant as Scheme's `write` prints it."""
    match constant:
        case Num():
            return format_number(constant.value)
        case Bool():
            return "#t" if constant.value else "#f"
        case Str():
            return '"' + visible(constant.value.replace("\\", "\\\\").replace('"', '\\"')) + '"'
        case Char(value=c):
            return "#\\" + (_CHARACTER_NAMES.get(c) or (c if c.isprintable() else f"x{ord(c):x}"))
        case Complex():
            return constant.value
        case Sym():
            return spell_symbol(constant.value)
    return "()" if isinstance(constant, Nil) else "#<void>"
