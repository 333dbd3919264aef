"""Colouring Scheme text as it stands, whether or not it is a program."""

import re
from typing import cast

from trmdoc.builtins import STANDARD
from trmdoc.printing.layout import Line, Span, Style
from trmdoc.reading.lexemes import COMMENT, STRING
from trmdoc.reading.numerals import parse_number
from trmdoc.terms.special_forms import is_supported_keyword

_TOKEN = re.compile(
    rf"""(?P<comment>{COMMENT})|(?P<string>{STRING})
    |(?P<literal>\#\\.\w*|\#[tf]\w*|'\(\)|'[^\s()\[\]]+)
    |(?P<word>[^\s()\[\]";'`,]+)|(?P<plain>[\s\S])""",
    re.VERBOSE,
)


def coloured(text: str) -> Line:
    spans: Line = []
    for token in _TOKEN.finditer(text):
        style = _style_of(token[0]) if token["word"] else cast(Style, token.lastgroup)
        if spans and (spans[-1].style == style or token[0] == " "):
            spans[-1] = spans[-1]._replace(text=spans[-1].text + token[0])
        else:
            spans.append(Span(token[0], style))
    return spans


def _style_of(word: str) -> Style:
    if is_supported_keyword(word):
        return "keyword"
    if word in STANDARD:
        return "builtin"
    is_number = word[0] != "#" and parse_number(word[:100], 100) is not None
    return "literal" if is_number else "plain"
