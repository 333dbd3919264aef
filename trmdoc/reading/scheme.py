"""The Scheme reader: text to data."""

import re

from trmdoc.errors import Position
from trmdoc.limits import LimitError, Limits
from trmdoc.reading.data import ABBREVIATIONS, CLOSERS, Constant, Datum, Group, Name
from trmdoc.reading.lexemes import (
    SPACES,
    STRING,
    WORD,
    describe,
    parse_character,
    unescape,
    untypeset,
)
from trmdoc.reading.numerals import parse_number
from trmdoc.reading.source import Scanner, Source
from trmdoc.terms.nodes import FALSE, TRUE, Char, Complex, Num, Str

_TOKEN = re.compile(
    rf"""(?P<skip>[{SPACES}]+|;.*|\#reader\b.*|\#!(?:racket|r[567]rs|scheme)\S*|!\#(?!\S)
      |\#lang\b[ \t]*(?:(?:planet|s-exp|at-exp|reader)[ \t]+(?:\(.*?\))?)?\S*
      |\#![/ ](?:[\s\S]*?!\#(?=[ \t]*(?:\n|\Z))|.*))
    |(?P<name>(?:[A-Za-z*<=>][A-Za-z0-9*<=>?!-]*|[-+/])(?=[ \n()\[\]]))
    |(?P<open>[(\[]|\#\(|,@|\#;|['‘’`,])
    |(?P<close>[)\]])
    |(?P<comment>\#\|)
    |(?P<string>{STRING}|[“”„](?:[^"“”\\]|\\[\s\S])*+["“”])
    |(?P<character>\#\\(?:\w+|[\s\S]))
    |(?P<barred>\|(?:[^|\\]|\\.)*+\||\#\{{[^}}]*\}}\#)
    |(?P<word>{WORD}(?:{WORD}|['’])*)""",
    re.VERBOSE,
)
_WITH_IMAGES = re.compile(r"(#reader.{0,40})?WXME0")
_REAL = r"(?:(?:[0-9]+/)?[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"(?:[+-]?{_REAL}[+-](?:{_REAL})?|[+-]{_REAL})i|[+-]?{_REAL}@[+-]?{_REAL}")
_COMMENT_MARK = re.compile(r"#\||\|#")
_BOOLEANS = {"#t": TRUE, "#true": TRUE, "#f": FALSE, "#false": FALSE}


class _Open:
    """A bracket or a prefix whose datum is still being read."""

    def __init__(self, opener: str, offset: int) -> None:
        self.opener = opener
        self.offset = offset
        self.items: list[Datum] = []
        self.dot: int | None = None  # how many items came before the dot


def read(
    source: Source, limits: Limits, fold_case: bool = False, is_exact: bool = False
) -> list[Datum]:
    """If it `is_exact`, 0.1 is 1/10."""
    return _Reader(source, limits, fold_case, is_exact).read()


class _Reader(Scanner):
    def __init__(self, source: Source, limits: Limits, fold_case: bool, is_exact: bool) -> None:
        super().__init__(source, limits)
        self.limits = limits
        self.fold_case = fold_case
        self.is_exact = is_exact
        self.offset = 0
        self.open = [_Open("", 0)]

    def read(self) -> list[Datum]:
        if _WITH_IMAGES.match(self.text):
            raise self.error(
                "This is DrRacket's WXME format, which it uses for files with images or comment"
                " boxes. Remove those, or use File > Save Other > Save Definitions as Text.",
                0,
            )
        while self.offset < len(self.text):
            start = self.offset
            token = _TOKEN.match(self.text, start)
            if token is None:
                raise self.error(_why_unreadable(self.text[start]), start)
            self.offset = token.end()
            if token.lastgroup == "name" and not self.fold_case:  # most tokens are
                self.add(Name(token[0], self.position(start)))
            elif token.lastgroup != "skip":
                self.take(token.lastgroup, token[0], start)
        if len(self.open) > 1:
            raise self.unfinished()
        return self.open[0].items

    def take(self, kind: str | None, text: str, start: int) -> None:
        if kind == "open":
            if len(self.open) > self.limits.max_depth:
                raise self.error(self.limits.passed("max_depth"), start)
            self.open.append(_Open(text, start))
        elif kind == "close":
            self.add(self.close(text, start))
        elif kind == "comment":
            self.skip_block_comment(start)
        elif text == ".":
            self.note_dot(start)
        elif text in ("#!fold-case", "#!no-fold-case"):
            self.fold_case = text == "#!fold-case"
        else:
            try:
                atom = self.atom(kind, text, self.position(start))
            except LimitError as error:
                raise self.error(self.limits.passed(error.name), start) from None
            except ValueError as error:
                raise self.error(str(error), start) from None
            self.add(atom)

    def atom(self, kind: str | None, text: str, position: Position) -> Datum:
        if kind == "string":
            if len(string := unescape(text[1:-1])) > self.limits.max_text:
                raise LimitError("max_text")
            literal = Str(string)
            literal.is_literal = True
            return Constant(literal, position)
        if kind == "character":
            return Constant(Char(parse_character(text[2:])), position)
        if kind == "barred":
            return Name(unescape(text[1:-1] if text[0] == "|" else text[2:-2]), position)
        word = untypeset(text).replace("’", "'")
        if not word or "—" in word or not word.isprintable():
            odd = next(c for c in text if c == "—" or not c.isprintable())
            raise ValueError(_why_unreadable(odd))
        if word.lower() in _BOOLEANS:
            return Constant(_BOOLEANS[word.lower()], position)
        if (number := parse_number(word, self.limits.max_digits, 10, self.is_exact)) is not None:
            return Constant(Num(number), position)
        if len(word) < 100 and _COMPLEX.fullmatch(word):
            return Constant(Complex(word), position)
        if word.startswith("#") and not word.startswith(("#%", "#:")):
            raise ValueError(f"{word[:40]} is not Scheme syntax that trmdoc reads.")
        return Name(word.lower() if self.fold_case else word, position)

    def add(self, datum: Datum) -> None:
        """Put a finished datum into what is open, which finishes any prefixes before it."""
        while (prefix := self.open[-1]).opener not in ("", *CLOSERS):
            self.open.pop()
            if prefix.opener == "#;":
                return
            mark = prefix.opener
            if mark in "‘’":
                if "," in self.text[prefix.offset : self.offset]:
                    message = f"{describe(mark)} could be ' or ` here. Type the one you mean."
                    raise self.error(message, prefix.offset)
                mark = "'"
            position = self.position(prefix.offset)
            datum = Group([Name(ABBREVIATIONS[mark], position), datum], position, opener=mark)
        self.open[-1].items.append(datum)

    def close(self, closer: str, start: int) -> Group:
        group = self.open[-1]
        if not group.opener:
            raise self.error(f"This {closer} closes nothing.", start)
        if group.opener not in CLOSERS:
            raise self.error(f"Nothing follows this {group.opener}.", group.offset)
        position = self.position(group.offset)
        if closer != CLOSERS[group.opener]:
            message = f"This {closer} does not match the {group.opener} on line {position.line}."
            raise self.error(message, start)
        self.open.pop()
        if group.dot is None:
            return Group(group.items, position, opener=group.opener)
        if len(group.items) != group.dot + 1:
            raise self.error("Exactly one datum must follow the dot.", start)
        *items, tail = group.items
        if isinstance(tail, Group) and tail.opener in ("(", "["):  # (a . (b)) is (a b)
            return Group([*items, *tail.items], position, tail.tail, group.opener)
        return Group(items, position, tail, group.opener)

    def note_dot(self, start: int) -> None:
        group = self.open[-1]
        if group.opener not in ("(", "[") or not group.items or group.dot is not None:
            raise self.error("A dot belongs before the last item of a list.", start)
        group.dot = len(group.items)

    def skip_block_comment(self, start: int) -> None:
        depth = 1
        for mark in _COMMENT_MARK.finditer(self.text, self.offset):
            depth += 1 if mark[0] == "#|" else -1
            if depth == 0:
                self.offset = mark.end()
                return
        raise self.error("This #| comment is never closed.", start)

    def unfinished(self) -> Exception:
        brackets = [group for group in self.open if group.opener in CLOSERS]
        if not brackets:
            return self.error(f"Nothing follows this {self.open[-1].opener}.", self.open[-1].offset)
        message = f"This {brackets[0].opener} is never closed: {len(brackets)} missing."
        return self.error(message, brackets[0].offset)


def _why_unreadable(character: str) -> str:
    if character == '"':
        return "This string is never closed."
    if character in "“”„":
        return f"The string that starts with {describe(character)} is never closed."
    return f"The character {describe(character)} has no meaning here."
