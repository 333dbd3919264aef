"""Cutting the text of a derivation into lines, each a program however it is laid out."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trmdoc.errors import Position
from trmdoc.limits import Limits
from trmdoc.reading.data import CLOSERS
from trmdoc.reading.lexemes import COMMENT, STRING
from trmdoc.reading.source import Scanner, Source

_NOT_CODE = re.compile(
    rf"""(?P<text>\#\\.|{STRING}|[“„][^"“”\n]*["“”])
    |{COMMENT}|\#lang\b.*|\#reader\b.*""",
    re.VERBOSE,
)
# Word processors turn --> into a dash and >, or into an arrow from the Wingdings font.
_PLAIN_ARROW = r"-->|[–—]-?>|[→⟶⇒⟹\uf0e0\uf0e8]|->(?=[\s*])"
TOKEN = re.compile(
    rf"""(?P<arrow>(?<![^\s)\]])
        (?:(?P<plain>{_PLAIN_ARROW})|==?>(?=[\s*∗(\[])|==(?=[\s*∗(\[])|(?P<equals>=(?=[ \t]+\S)))
        (?P<star>[*∗])?)
    |(?P<open>['`‘’#]?[(\[])|(?P<close>[)\]])|(?P<word>[^\s()\[\]]+)""",
    re.VERBOSE,
)
# A definition in Scheme, or one in algebra such as `f(x) = …`.
_DEFINITION = re.compile(r"[(\[]\s*(define|require|load)\b|[^\W\d]\w*(\(.*\))? *=")


class Line(NamedTuple):
    source: Source
    arrow: Position | None = None
    is_leap: bool = False  # it follows -->*, which stands for any number of steps


def masked(text: str) -> str:
    """Of the same shape, with comments blank, and strings and characters as runs of quotes."""
    return _NOT_CODE.sub(lambda m: re.sub(".", '"' if m["text"] else " ", m[0]), text)


def divisions(source: Source, limits: Limits) -> list[list[Line]]:
    """The ways to cut it, likeliest first. With no arrows, it may go by paragraphs."""
    scanner = Scanner(source, limits)
    code = masked(scanner.text)

    def line(start: int, end: int, arrow: re.Match[str] | None = None) -> Line:
        position = scanner.position(start)
        text = " " * (position.column - 1) + scanner.text[start:end]
        piece = source._replace(text=text, line=position.line)
        return Line(piece, position if arrow else None, bool(arrow and arrow["star"]))

    if arrows := _arrows(code):
        starts, ends = [0, *(a.end() for a in arrows)], [*(a.start() for a in arrows), len(code)]
        return [[*map(line, starts, ends, [None, *arrows])]]
    by_line = [*_ends_of_programs(code)][:-1]
    by_paragraph = [end for end in by_line if re.match(r"\n[^\S\n]*\n", scanner.text[end:])]
    cuts = [by_paragraph, by_line] if by_paragraph and by_paragraph != by_line else [by_line]
    return [[*map(line, [0, *ends], [*ends, len(code)])] for ends in cuts]


def starts_its_line(token: re.Match[str]) -> bool:
    start = token.start()
    return not token.string[token.string.rfind("\n", 0, start) + 1 : start].strip()


def _arrows(code: str) -> list[re.Match[str]]:
    """The signs =>, == and = are also Scheme, so they count for less where there are others."""
    arrows = [*_arrows_among(code, is_lenient=False)]
    if any(arrow["plain"] for arrow in arrows):
        return [arrow for arrow in arrows if not arrow["equals"]]
    arrows = [*_arrows_among(code, is_lenient=True)]
    return [arrow for arrow in arrows if not arrow["equals"]] or arrows


def _arrows_among(code: str, is_lenient: bool) -> Iterator[re.Match[str]]:
    """One that starts a line counts, so that a missing bracket is blamed on its own step."""
    opened: list[int] = []
    for token in TOKEN.finditer(code):
        if token["open"]:
            opened.append(token.end())
        elif token["close"]:
            del opened[-1:]
        elif token["arrow"]:
            is_in_clause = len(opened) > 1 and code.startswith(("cond", "case"), opened[-2])
            is_sure = token["plain"] or (is_lenient and not is_in_clause)
            if not (opened or token["equals"]) or (is_sure and starts_its_line(token)):
                opened.clear()
                yield token


def _ends_of_programs(code: str) -> Iterator[int]:
    """Each end of a line that finishes an expression. Definitions go with what follows them."""
    is_balanced = not rebalanced(code)[1]
    depth = offset = indent = form = 0
    rows = code.split("\n")
    for row, below in zip(rows, [*rows[1:], ""], strict=True):
        if depth <= 0:
            depth, indent = 0, indentation(row)
        for token in TOKEN.finditer(row):
            if depth <= 0 and (starts_its_line(token) or row[token.start() - 1] in " )]"):
                form = offset + token.start() if token["open"] or form < offset else form
            depth += bool(token["open"]) - bool(token["close"])
        offset += len(row) + 1
        if not is_balanced and indentation(below) <= indent:  # the layout is the better guide
            depth = 0
        if depth <= 0 and row.strip() and not _DEFINITION.match(code, form):
            yield offset - 1


def indentation(row: str) -> int:
    return len(row) - len(row.lstrip())


def rebalanced(text: str) -> tuple[str, Sequence[str]]:
    """With its brackets made to match; and those that were added, changed or dropped."""
    characters, wanted, changes = list(text), list[str](), list[str]()
    for bracket in re.finditer(r"[][()]", masked(text)):
        if bracket[0] in CLOSERS:
            wanted.append(CLOSERS[bracket[0]])
        elif (closer := wanted.pop() if wanted else " ") != bracket[0]:
            characters[bracket.start()] = closer
            changes.append(closer)
    return "".join([*characters, "\n", *reversed(wanted)]), changes + wanted
