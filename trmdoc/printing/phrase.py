"""Sentences that quote code, kept apart from the words so that each output can style them."""

import re
from collections.abc import Sequence
from functools import cache, reduce
from typing import TypeAlias

from trmdoc.printing.layout import Span
from trmdoc.printing.printer import Printer
from trmdoc.reading.lexemes import visible
from trmdoc.terms.nodes import Term
from trmdoc.wording import ENGLISH, Catalogue, Message, Plural, message, spoken


class Words(str):
    """Something to put into a sentence as it is, and not as code."""

    __slots__ = ()


class Amount(int):
    """A number that may be large, and is written as the language groups its digits."""

    __slots__ = ()


class Each:
    """A list of clauses, one for each row of some columns: "`a` as `1` and `b` as `2`"."""

    def __init__(self, template: str, *columns: Sequence[Term | str]) -> None:
        self.template = template
        self.columns = columns


Quoted: TypeAlias = "Term | str | int | Sequence[Term | str] | Each | Phrase"
SENTENCES = message("{first} {second}")
_MOST_LISTED = 5


class Phrase:
    """A message, in which `backticks` hold code. The things quoted fill its {slots} in order.

    A term or a name is set as code, and a list of them as "`a`, `b` and `c`". Nothing is printed
    until a row is shown.
    """

    def __init__(self, template: Message, *quoted: Quoted) -> None:
        self.template = template
        self.quoted = quoted

    def then(self, other: "Phrase") -> "Phrase":
        return Phrase(SENTENCES, self, other)

    def spans(self, printer: Printer, catalogue: Catalogue | None = None) -> list[Span]:
        """Words have the style "comment", and code has the style "plain"."""
        catalogue, template = catalogue or spoken(), printer.spelling.worded(self.template)
        slots: dict[str, Quoted] = dict(zip(slots_of(template), self.quoted, strict=True))
        if isinstance(template, Plural):
            slots["count"] = Words(catalogue.number(template.number))
        spans = []
        for piece in _parsed(catalogue.template(template)):
            spans += _quote(slots[piece], printer, catalogue) if isinstance(piece, str) else [piece]
        return spans

    def text(self, printer: Printer) -> str:
        """In English, as JSON and warnings are."""
        return sentence_text(self.spans(printer, ENGLISH))


def slots_of(template: Message) -> Sequence[str]:
    return _slots(template if isinstance(template, str) else template.many)


@cache
def _slots(template: str) -> Sequence[str]:
    names = (piece for piece in _parsed(template) if isinstance(piece, str) and piece != "count")
    return [*dict.fromkeys(names)]


@cache
def _parsed(template: str) -> list[Span | str]:
    """A slot is its name."""
    pieces = re.findall(r"\{(\w*)\}|`([^`]*)`|(.[^{`]*)", template)
    return [
        Span(words, "comment") if words else Span(code) if code else slot
        for slot, code, words in pieces
    ]


def sentence_text(spans: Sequence[Span]) -> str:
    return "".join(span.text if span.style == "comment" else f"`{span.text}`" for span in spans)


def _quote(thing: Quoted, printer: Printer, catalogue: Catalogue) -> list[Span]:
    if isinstance(thing, Term):
        return [Span(printer.brief(thing))]
    if isinstance(thing, Phrase):
        return thing.spans(printer, catalogue)
    if isinstance(thing, Amount):
        return [Span(catalogue.number(thing), "comment")]
    if isinstance(thing, Words | int):
        return [Span(visible(str(thing)), "comment")]
    if isinstance(thing, str):
        return [Span(visible(thing if len(thing) <= 80 else thing[:80] + "…"))]
    items: list[Quoted]
    if isinstance(thing, Each):
        items = [Phrase(thing.template, *row) for row in zip(*thing.columns, strict=True)]
    else:
        items = list(thing)
    if (more := len(items) - _MOST_LISTED) > 1:
        items[_MOST_LISTED:] = [Phrase(Plural("{count} more", "{count} more", more))]
    if len(items) < 2:
        return _quote(items[0], printer, catalogue) if items else []
    but_last = reduce(lambda earlier, item: Phrase("{earlier}, {item}", earlier, item), items[:-1])
    return Phrase("{earlier} and {last}", but_last, items[-1]).spans(printer, catalogue)
