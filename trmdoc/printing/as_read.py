"""Printing source as it was read, before any expansion."""

from collections.abc import Container, Mapping, Sequence

from trmdoc.descent import Descent, each
from trmdoc.printing.layout import Box, Doc, Style, Token
from trmdoc.printing.printer import constant_token
from trmdoc.printing.spelling import PLAIN, Spelling
from trmdoc.reading.data import ABBREVIATIONS, CLOSERS, Constant, Datum, Group, Name, head_of
from trmdoc.reading.lexemes import spell_symbol
from trmdoc.reading.shapes import is_named_let
from trmdoc.terms.special_forms import FORMS, is_supported_keyword


class DatumPrinter:
    """Prints source as it was read, with some of its forms replaced and some highlighted."""

    def __init__(
        self,
        replaced: Mapping[Datum, Datum],
        marks: Sequence[tuple[Datum, str]],
        spellings: Mapping[Name, str],
        builtins: Container[str],
        spelling: Spelling = PLAIN,
    ) -> None:
        self.replaced = replaced
        self.marks = marks
        self.spellings = spellings
        self.builtins = builtins
        self.spelling = spelling.in_data

    def doc(self, datum: Datum) -> Descent[Doc]:
        doc: Doc
        if datum in self.replaced:
            doc = yield self.doc(self.replaced[datum])
        elif isinstance(datum, Name):
            text = self.spellings.get(datum, datum.text)
            style: Style = "builtin" if text in self.builtins else "plain"
            doc = Token(spell_symbol(text), "keyword" if is_supported_keyword(text) else style)
        elif isinstance(datum, Constant):
            doc = constant_token(datum.constant, self.spelling)
        else:
            assert isinstance(datum, Group)
            doc = yield from self._group(datum)
        for marked, mark in self.marks:
            doc = Box([doc], "", "", mark=mark) if marked is datum else doc
        return doc

    def _group(self, group: Group) -> Descent[Doc]:
        items = yield from each(self.doc, group.items)
        if group.opener in ABBREVIATIONS:
            if group.opener == "'" and isinstance(items[1], Token):
                return Token("'" + items[1].text, "literal")
            return Box(items[1:], group.opener, "")
        if group.tail:
            items += Token("."), (yield self.doc(group.tail))
        form = FORMS.get(head_of(group))
        header = (form.header if form else 0) + is_named_let(group)
        return Box(items, group.opener, CLOSERS[group.opener], header)
