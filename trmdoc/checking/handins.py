"""Finding the derivation in what a student hands in. What is left keeps its line."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from trmdoc.checking.lines import TOKEN, indentation, masked, starts_its_line
from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.reading.source import Source, decode, tidy
from trmdoc.terms.special_forms import FORMS

_DOCUMENTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff")
_ENCODINGS = ("cp1252", "mac_roman", "gb18030", "cp932", "cp949", "big5")
_TYPESET = re.compile(r"(?<!\S)[→⇒]|(?<![^\s(])[‘’“]|(?<!\S)[–—]-?>")
_FULL_WIDTH = str.maketrans("（）［］；＋－＊＝＜＞＃", "()[];+-*=<>#")
_LABEL = re.compile(
    r"""[^\S\n]*(?:(?P<marked>(?:(?:step|line)[ ]*)?\d+[.):]|(?:step|line)[ ]*\d+|\(\d+\)|\[\d+\]
        |[•◦▪·\uf0b7]|[-*>](?=[ ]+[(\[\d\#]))
    |(?P<bare>\d{1,4})(?!\s*[-+*/×·÷]\s))(?=[^\S\n]+\S|[(\[])""",
    re.VERBOSE | re.IGNORECASE,
)
_INTRODUCTION = re.compile(r"\s*\w[\w ]*:(?=\s*\(.*\))")
_DECORATIONS = [
    (r"(?m)^[ \t]*(```|~~~)\w*[ \t]*$", ""),  # Markdown's fences and code spans
    (r"(?m)`([^`\n]+)`(?=[ \t]*$)", r"\1"),
    (r"(?m)^[ \t]*=[ \t]*\{.*\}[ \t]*$", ""),  # a reason between two lines
    (r"(?m)(?:(?<=#[tf])|(?<=\)))\.[ \t]*$", ""),  # a full stop
    (  # a last line that says what is wrong
        r"(?mi)(?<=[>→⇒] )[ \t]*(?![(\[\"'#\d ]|error\s*\Z)[^\n>;]*?"
        r"(error|stuck|by zero|undefined|unbound|not defined|expect).*\s*\Z",
        "stuck",
    ),
]
_DEFINED = re.compile(r"[(\[]\s*define\S*\s+[(\[\s]*([^\s()\[\]]+)")
_LITERAL = re.compile(r"""[-+−–]?\.?\d[\d./e+-]*|["'‘’`].*|\#[^\s#]+|True|False""")


class _Item(NamedTuple):
    """An arrow, or a form at the top level, that starts on some row of the text."""

    start: int
    words: Sequence[str]
    kind: str  # a group of `TOKEN`


def decoded(data: bytes, file: str | None) -> Source:
    """An old encoding is told by its arrows and quotes. What it cannot give is mostly a name."""
    if data.startswith(_DOCUMENTS):
        message = "This is a document or a picture. Save it as plain text."
        raise SchemeSyntaxError(message, Position(file, 1, 1))
    if b"\0" in data or data.decode("utf-8", "ignore").encode() == data:
        return decode(data, file)
    texts = (data.decode(encoding, "replace") for encoding in ("utf-8", *_ENCODINGS))
    return Source(max(texts, key=lambda t: 2 * len(_TYPESET.findall(t)) - ("\ufffd" in t)), file)


def without_prose(source: Source, known: Container[str], is_scheme: bool) -> Source:
    """Without the numbers of lines, and without names, headings and remarks.

    A remark is told by a word that has no meaning: it is not `known`, nor defined in the text.
    """
    text = _undecorated(tidy(source.text), is_scheme)
    pairs = zip(text, masked(text), strict=True)
    rows = "".join(c if mask == '"' else c.translate(_FULL_WIDTH) for c, mask in pairs).split("\n")
    code = masked("\n".join(rows)).split("\n")
    defined = {*_DEFINED.findall("\n".join(code))}

    def blank(number: int, start: int, end: int) -> None:
        for each in (rows, code):
            each[number] = each[number][:start] + " " * (end - start) + each[number][end:]

    for number, end in [*_labels(code)]:
        blank(number, 0, end)
    for number in [*_heading(code)]:
        blank(number, 0, len(rows[number]))
    for number, start in [*_remarks(code, defined, known)] if is_scheme else ():
        blank(number, start, len(rows[number]))
    for number, row in enumerate(code):  # a word processor capitalises what starts a line
        for word in re.finditer(r"(?<![^\s(])(True|False)(?![^\s)])", row):
            if word[0] not in defined:
                before, after = rows[number][: word.start()], rows[number][word.end() :]
                rows[number] = before + word[0].lower() + after
    return source._replace(text="\n".join(rows))


def _undecorated(text: str, is_scheme: bool) -> str:
    for pattern, replacement in _DECORATIONS:
        text = re.sub(pattern, replacement, text)
    if not re.search(r"\d\.\d|\d\.\)|\S +\d+\. |inexact|sqrt", text):  # then it is no decimal point
        text = re.sub(r"(?<=\d)\.\s*\Z", "", text)
    if any(token["arrow"] and not token["equals"] for token in TOKEN.finditer(masked(text))):
        return text
    text = re.sub(r"(?m)^[ \t]*;+(?= *(-->|==?>|->|→))", "", text)  # as they are typed in DrRacket
    return _with_equations_as_steps(text) if is_scheme else text


def _with_equations_as_steps(text: str) -> str:
    characters, depth, follows_code = list(text), 0, False
    for token in TOKEN.finditer(masked(text)):
        if token[0] == "=" and follows_code and not depth:
            characters[token.start()] = "→"
        elif token[0] == "=>" and not depth:
            return text
        depth = max(0, depth + bool(token["open"]) - bool(token["close"]))
        follows_code = bool(token["close"])
    return "".join(characters)


def _labels(code: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Each row that starts with a number or a label, and where that ends."""
    labels: dict[int, re.Match[str]] = {}
    depth, margin = 0, -1
    for number, row in enumerate(code):
        label, indent = _LABEL.match(row), indentation(row)
        # Inside brackets it is code, unless it lines up with the others and a bracket is missing.
        if label and (depth <= 0 or indent <= margin):
            labels[number], margin, row = label, indent, row[label.end() :]
        depth += len(re.findall(r"[(\[]", row)) - len(re.findall(r"[)\]]", row))
    counts = [int(label["bare"]) for label in labels.values() if label["bare"]]
    is_counting = len(counts) > 1 and all(a < b for a, b in pairwise(counts))
    yield from ((n, label.end()) for n, label in labels.items() if label["marked"] or is_counting)
    for number, row in enumerate(code):
        if introduction := _INTRODUCTION.match(row):
            yield number, introduction.end()


def _heading(code: Sequence[str]) -> Iterator[int]:
    """The rows above the first program that cannot be code, such as a student's number."""
    for number, row in enumerate(code):
        if re.match(r"\s*(['`‘’#]?[(\[]|[^\W\d]\w*\()", row):
            return
        if any(token["arrow"] for token in TOKEN.finditer(row)):
            return
        if (
            re.search(r"\w:|[^\W\d]\s+\w|^\s*(\d+[.)]|\d{6,})\s*$|\d[-./]\d+[-./]\d", row)
            and "=" not in row
        ):
            yield number


def _rows_of_items(code: Sequence[str]) -> Iterator[list[_Item]]:
    depth = 0
    for row in code:
        items: list[_Item] = []
        for token in TOKEN.finditer(row):
            is_arrow = token["arrow"] and (starts_its_line(token) or not (depth or token["equals"]))
            if is_arrow and (token["plain"] or not depth):
                items.append(_Item(token.start(), [], "arrow"))
                depth = 0
            elif not depth and not token["close"]:
                items.append(_Item(token.start(), [token[0]], "open" if token["open"] else "word"))
            elif items and not token["close"]:
                items[-1] = items[-1]._replace(words=[*items[-1].words[:8], token[0]])
            depth = max(0, depth + bool(token["open"]) - bool(token["close"]))
        is_prose = items and items[0].kind == "word" and len(items) > 1
        depth = 0 if is_prose and not _LITERAL.fullmatch(items[0].words[0]) else depth
        yield items


def _remarks(
    code: Sequence[str], defined: Container[str], known: Container[str]
) -> Iterator[tuple[int, int]]:
    """Each row that ends in a remark, and where that starts."""

    def has_meaning(item: _Item) -> bool:
        if item.kind == "word":
            return means_something(item.words[0])
        opener, *words = item.words
        is_data = opener not in "([" or not words
        return is_data or any(w in FORMS or w[-1] in "([" or means_something(w) for w in words)

    def means_something(word: str) -> bool:
        return word in defined or word in known or bool(_LITERAL.fullmatch(word))

    has_expression = follows_arrow = False
    for number, items in enumerate(_rows_of_items(code)):
        surplus = None  # where the row goes on although the program is complete
        for item in items:
            if item.kind == "arrow":
                has_expression, follows_arrow, surplus = False, True, None
                continue
            if has_expression and surplus is None and (item is not items[0] or _is_name(item)):
                surplus = item.start
            if not follows_arrow and not has_meaning(item):
                yield number, item.start if surplus is None else surplus
                break
            follows_arrow = False
            has_expression = not "".join(item.words[1:2]).startswith("define")


def _is_name(item: _Item) -> bool:
    return item.kind == "word" and not _LITERAL.fullmatch(item.words[0])
