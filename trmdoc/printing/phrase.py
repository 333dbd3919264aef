"""Sentences that quote code, kept apart from the words so that each output can style them."""

import re
from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

from trmdoc.printing.layout import Span
from trmdoc.printing.printer import Printer
from trmdoc.reading.lexemes import visible
from trmdoc.terms.nodes import Term


class Words(str):
    """Something to put into a sentence as ordinary words."""

    __slots__ = ()


class Each:
    """A list of clauses, one for each row of some columns: "`a` as `1` and `b` as `2`"."""

    def __init__(self, template: str, *columns: Sequence[Term | str]) -> None:
        self.template = template
        self.columns = columns


Quoted: TypeAlias = "Term | str | int | Sequence[Term | str] | Each | Phrase"
_MOST_LISTED = 5


class Phrase:
    """A template, in which `backticks` hold code and each {} takes one of the things quoted.

    A term or a name is set as code, and a list of them as "`a`, `b` and `c`". Nothing is printed
    until a row is shown.
    """

    def __init__(self, template: str, *quoted: Quoted) -> None:
        self.template = template
        self.quoted = quoted

    def spans(self, printer: Printer) -> list[Span]:
        """Words have the style "comment", and code has the style "plain"."""
        quoted = iter(self.quoted)
        spans = []
        for span in _parsed(printer.spelling.worded(self.template)):
            spans += [span] if span else _quote(next(quoted), printer)
        return spans

    def text(self, printer: Printer) -> str:
        return sentence_text(self.spans(printer))


@cache
def _parsed(template: str) -> list[Span | None]:
    """None stands for {}."""
    pieces = filter(None, re.split(r"(\{\w*\}|`[^`]*`)", template))
    spans = (Span(piece[1:-1]) if piece[0] == "`" else Span(piece, "comment") for piece in pieces)
    return [None if re.fullmatch(r"\{\w*\}", span.text) else span for span in spans]


def sentence_text(spans: Sequence[Span]) -> str:
    return "".join(span.text if span.style == "comment" else f"`{span.text}`" for span in spans)


def plural(count: int, noun: str) -> Words:
    return Words(f"{count:,} {noun}{'s' * (count != 1)}")


def _quote(thing: Quoted, printer: Printer) -> list[Span]:
    if isinstance(thing, Phrase):
        return thing.spans(printer)
    if isinstance(thing, Words | int):
        return [Span(visible(str(thing)), "comment")]
    if isinstance(thing, str):
        return [Span(visible(thing if len(thing) <= 80 else thing[:80] + "…"))]
    if isinstance(thing, Term):
        return [Span(printer.brief(thing))]
    items: list[Term | str | Phrase]
    if isinstance(thing, Each):
        items = [Phrase(thing.template, *row) for row in zip(*thing.columns, strict=True)]
    else:
        items = list(thing)
    if len(items) > _MOST_LISTED + 1:
        items[_MOST_LISTED:] = [Words(f"{len(items) - _MOST_LISTED:,} more")]
    spans = []
    for index, item in enumerate(items):
        if index:
            spans.append(Span(" and " if index == len(items) - 1 else ", ", "comment"))
        spans += _quote(item, printer)
    return spans
