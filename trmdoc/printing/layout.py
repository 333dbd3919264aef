"""The pretty-printer: boxes of tokens to lines of styled spans, indented as a Schemer would."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from trmdoc.descent import Descent, descend

Style = Literal["plain", "keyword", "builtin", "literal", "string", "comment"]
_SHORT = 18  # a box this narrow is not worth breaking
_MOST_CLOSERS = 10  # a longer run of closing brackets may go on in the next line


class Span(NamedTuple):
    text: str
    style: Style = "plain"
    marks: tuple[str, ...] = ()  # the highlights that it lies in, outermost first


Line = list[Span]


def text_width(text: str) -> int:
    """In columns: a Chinese character takes two, and a combining accent none."""
    if text.isascii():
        return len(text)
    spacing = [c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf")]
    return len(spacing) + sum(unicodedata.east_asian_width(c) in "WF" for c in spacing)


class Token:
    def __init__(self, text: str, style: Style = "plain") -> None:
        self.text = text
        self.style = style
        self.width = self.need = text_width(text)
        self.spans: Line | None = [_span(text, style)]


class Box:
    """Items between brackets, separated by spaces or line breaks.

    A box with a `header` keeps that many items on its first line and indents the rest, as `lambda`
    does. Any other lines its operands up, if there is room.
    """

    def __init__(
        self,
        items: Sequence[Doc],
        opener: str = "(",
        closer: str = ")",
        header: int = 0,
        mark: str = "",
    ) -> None:
        self.items = items
        self.opener = opener
        self.closer = closer
        self.header = header
        self.mark = mark
        self.spans: Line | None = None
        self.printed: tuple[str, int, int] | None = None  # a text, and this box's place in it
        is_call = len(items) > 1 and opener in ("(", "[")
        first = items[0] if is_call else None
        while isinstance(first, Box) and first.mark:
            first = first.items[0]
        self.head = first if isinstance(first, Token) and first.style != "comment" else None
        width, widest = len(opener) + len(closer) - bool(items), 0
        for item in items:
            width += item.width + 1
            widest = item.need if item.need > widest else widest
        self.width: int = width
        self.need: int = width  # the least width in which it still looks good
        if width > _SHORT:
            offset = 2 if header else len(opener) + (self.head.width + 1 if self.head else 0)
            self.need = min(width, offset + widest + 1)


Doc = Token | Box


def with_commas(items: Sequence[Doc]) -> list[Doc]:
    return [*(Box([item], "", ",") for item in items[:-1]), *items[-1:]]


# A book has millions of spans but few different ones. Sharing them saves time and memory.
_span = lru_cache(maxsize=2**16)(Span)
_SPACE = [Span(" ")]


def _spans_of(doc: Doc) -> Descent[Line]:
    """On one line, under no outer highlight. A box keeps them, since many rows show it."""
    if doc.spans is None:
        assert isinstance(doc, Box)
        spans: Line = [_span(doc.opener)] if doc.opener else []
        for index, item in enumerate(doc.items):
            if index:
                _extend(spans, _SPACE)
            _extend(spans, item.spans or (yield _spans_of(item)))
        _extend(spans, [_span(doc.closer)])
        doc.spans = _under((doc.mark,), spans) if doc.mark else spans
    return doc.spans


def _under(marks: tuple[str, ...], spans: Line) -> Line:
    return [_span(text, style, marks + inner) for text, style, inner in spans] if marks else spans


def _extend(line: Line, spans: Line) -> None:
    """Neighbours that look alike become one span."""
    if not spans or not spans[0].text:
        return
    text, style, marks = spans[0]
    if line and line[-1].marks == marks and (line[-1].style == style or text == " "):
        line[-1] = _span(line[-1].text + text, line[-1].style, marks)
        line += spans[1:]
    else:
        line += spans


def flat(doc: Doc) -> str:
    """On one line. A box remembers where it was printed, as rows repeat most of their text."""
    texts: list[str] = []
    length = 0
    remembered: list[tuple[Box, int, int]] = []
    waiting: list[Doc | str | tuple[Box, int]] = [doc]
    while waiting:
        item = waiting.pop()
        if isinstance(item, tuple):
            remembered.append((*item, length))
            continue
        if not isinstance(item, Box):
            text = item if isinstance(item, str) else item.text
        elif item.printed:
            text = item.printed[0][item.printed[1] : item.printed[2]]
        else:
            waiting += (item, length), item.closer
            waiting += [piece for inner in item.items[::-1] for piece in (inner, " ")][:-1]
            text = item.opener
        texts.append(text)
        length += len(text)
    whole = "".join(texts)
    for box, start, end in remembered:
        box.printed = whole, start, end
    return whole


def lay_out(doc: Doc, width: int) -> list[Line]:
    """Only a token that is too long by itself goes past the width."""
    if doc.width <= width:
        return [[*(doc.spans or descend(_spans_of(doc)))]]
    page = _Setter(width)
    descend(page.place(doc, 0))
    return page.lines


def line_text(line: Sequence[Span]) -> str:
    return "".join([span.text for span in line])


class _Setter:
    def __init__(self, width: int) -> None:
        self.width = width
        self.lines: list[Line] = [[]]
        self.column = 0
        self.indent = 0
        self.marks: tuple[str, ...] = ()

    def write(self, text: str) -> None:
        """Brackets and spaces."""
        self.column += text_width(text)
        _extend(self.lines[-1], [_span(text, "plain", self.marks)])

    def write_whole(self, doc: Doc, closers: int) -> bool:
        """On this line, if it fits with the `closers` closing brackets that will follow."""
        if isinstance(doc, Box) and not self.fits(doc.width + min(closers, _MOST_CLOSERS)):
            return False
        self.column += doc.width
        _extend(self.lines[-1], _under(self.marks, doc.spans or descend(_spans_of(doc))))
        return True

    def new_line(self, indent: int, need: int = 0) -> None:
        if indent >= self.width - min(_SHORT, self.width // 2) and indent + need > self.width:
            indent = self.width // 8  # out of room: go on near the left edge
        self.lines.append([_span(" " * indent)] if indent else [])
        self.column = self.indent = indent

    def fits(self, width: int) -> bool:
        return self.column + width <= self.width

    def bracket(self, text: str) -> None:
        if text and not self.fits(len(text)) and self.column > self.indent:
            self.new_line(self.indent, len(text))
        self.write(text)

    def place(self, doc: Doc, closers: int) -> Descent[None]:
        if self.write_whole(doc, closers):
            return
        assert isinstance(doc, Box)
        outer = self.marks
        self.marks = (*outer, doc.mark) if doc.mark else outer
        start = self.column
        closers += len(doc.closer)
        self.write(doc.opener)
        if doc.header:
            yield from self.stack(doc.items, doc.header, start + 2, closers)
        elif not doc.head:
            if (
                self.column > start + 2
                and start + doc.need + min(closers, _MOST_CLOSERS) > self.width
            ):
                # The opener is long, as a function's name may be in algebra.
                self.new_line(start + 2)
            yield from self.stack(doc.items, 1, self.column, closers)
        elif start + doc.need + min(closers, _MOST_CLOSERS) <= self.width + 1:
            yield from self.stack(doc.items, 2, self.column + doc.head.width + 1, closers)
        elif _continues_chain(doc):
            yield from self.chain(doc, start + 2, closers)
        else:
            keeps_first = doc.head.style == "keyword" and doc.head.text == "if"
            indent = start + (4 if keeps_first else 2)
            yield from self.stack(doc.items, 1 + keeps_first, indent, closers)
        self.bracket(doc.closer)
        self.marks = outer

    def stack(self, items: Sequence[Doc], first: int, indent: int, closers: int) -> Descent[None]:
        """The first few items share a line and the rest get one each, unless all are tiny."""
        fill = len(items) > 4 and all(item.width <= 12 for item in items)
        for index, item in enumerate(items):
            after = closers if index == len(items) - 1 else 0
            if index:
                room = item.width + min(after, _MOST_CLOSERS) if fill else min(item.need, _SHORT)
                self.separate((fill or index < first) and self.fits(1 + room), indent, item.need)
            if not self.write_whole(item, after):
                yield self.place(item, after)

    def chain(self, box: Box, indent: int, closers: int) -> Descent[None]:
        """(cons 1 (cons 2 (cons 3 … runs on like prose, where a staircase would leave the page."""
        links = [box]
        while link := _continues_chain(links[-1]):
            links.append(link)
        for link in links:
            *leading, last = link.items
            if link is not box:
                width = sum(item.width + 1 for item in leading) + 1
                self.separate(self.fits(width), indent, width)
                self.write(link.opener)
            yield from self.stack(leading, len(leading), indent + 2, 0)
        after = closers + len(links) - 1
        self.separate(self.fits(1 + last.width + min(after, _MOST_CLOSERS)), indent, last.need)
        yield self.place(last, after)
        for link in links[1:]:
            self.bracket(link.closer)

    def separate(self, on_same_line: bool, indent: int, need: int) -> None:
        if on_same_line:
            self.write(" ")
        else:
            self.new_line(indent, need)


def _continues_chain(box: Box) -> Box | None:
    """The last operand, if it is another call of the same procedure."""
    last = box.items[-1]
    if isinstance(last, Box) and last.head and box.head and box.head.style != "keyword":
        return last if last.head.text == box.head.text and not last.header else None
    return None
