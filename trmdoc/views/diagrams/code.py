"""The words under a procedure's circles: its parameters and its body, as the author wrote them."""

import re
from collections.abc import Container, Sequence
from itertools import chain, repeat

from trmdoc.descent import descend
from trmdoc.printing.as_read import DatumPrinter
from trmdoc.printing.layout import Box, Doc, Line, Span, Token, lay_out, line_text, text_width
from trmdoc.printing.spelling import Spelling
from trmdoc.reading.data import Group
from trmdoc.wording import say

_WIDEST = 34
_SIZES = ((_WIDEST, 6), (23, 4), (18, 4))  # characters in a line, and lines in the body


def captions_of(source: Group, builtins: Container[str], spelling: Spelling) -> list[list[Line]]:
    printer = DatumPrinter({}, [], {}, builtins, spelling)
    parameters, *body = (descend(printer.doc(datum)) for datum in source.items[1:])
    names = parameters.items if isinstance(parameters, Box) else [Token("."), parameters]
    return [
        [
            *_labelled(say("parameters:") + " ", [Box(names, "", "")], max(width, 24), most),
            *_labelled(say("body:") + " ", body, width, most),
        ]
        for width, most in _SIZES
    ]


def _labelled(label: str, docs: Sequence[Doc], width: int, most: int) -> list[Line]:
    """Indented as usual if there is room, or else run on like prose."""
    lines = [line for doc in docs for line in lay_out(doc, max(width - text_width(label), 8))]
    if len(lines) <= most and (width == _WIDEST or len(lines) == len(docs) == 1):
        indents = chain([label], repeat(" " * text_width(label)))
        lines = [[Span(next(indents), "comment"), *line] for line in lines]
    else:
        lines = _run_on(label, docs, width)
    if len(lines) > most:
        lines[most - 1 :] = [[*lines[most - 1], Span("…", "comment")]]
    return [*map(_clipped, lines)]


def _run_on(label: str, docs: Sequence[Doc], width: int) -> list[Line]:
    words: list[Line] = [[]]
    for span in lay_out(whole := Box(docs, "", ""), whole.width)[0]:
        for piece in re.findall(r"\S+ *| +", span.text):
            words[-1].append(span._replace(text=piece))
            is_short_operator = re.fullmatch(r"\([^\s()]{1,4} ", line_text(words[-1]))
            if piece.endswith(" ") and not is_short_operator:  # which must not end a line
                words.append([])
    lines = [[Span(label, "comment")]]
    for word in words:
        if len(line_text([*lines[-1], *word]).rstrip()) > width:
            lines.append([Span(" ")])
        lines[-1] += word
    return lines


def _clipped(line: Line) -> Line:
    text = line_text(line).rstrip()
    return line if len(text) <= _WIDEST + 1 else [Span(text[:_WIDEST] + "…")]
