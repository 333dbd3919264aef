"""Code listings, in the colours of the step tables."""

from collections.abc import Iterator
from typing import Any

from docutils import nodes
from pygments import lex, token
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound
from sphinx.highlighting import lexer_classes

from trmdoc.printing.layout import Line, Span, Style, line_text, text_width
from trmdoc.views.tables.listing import coloured
from trmdoc.writing.typst.markup import array, block, call, wrap
from trmdoc.writing.typst.steps import code_line

from .writer import Writer, layout

_STYLES: dict[object, Style] = {
    token.Comment: "comment",
    token.Keyword: "keyword",
    token.Name.Builtin: "builtin",
    token.Name.Tag: "keyword",
    token.String: "string",
    token.Literal: "literal",
    token.Generic.Prompt: "comment",
}
_CHARACTER = 0.45  # the width of a character of a listing, in ems of the running text


def _spans(code: str, language: str) -> Iterator[Span]:
    if language in ("scheme", "scm", "racket"):
        yield from coloured(code)
        return
    if language in ("default", "python") and code.startswith(">>>"):
        language = "pycon"
    try:
        name, options = {"default": "python"}.get(language, language), {"stripnl": False}
        lexer = (
            lexer_classes[name]() if name in lexer_classes else get_lexer_by_name(name, **options)
        )
    except ClassNotFound:
        yield Span(code)
        return
    for kind, piece in lex(code, lexer):
        styles = (_STYLES[each] for each in reversed(kind.split()) if each in _STYLES)
        yield Span(piece, next(styles, "plain"))


def _lines(code: str, language: str) -> list[Line]:
    lines: list[Line] = [[]]
    for span in _spans(code, language):
        for index, piece in enumerate(span.text.split("\n")):
            lines += [[]] * bool(index)
            if lines[-1] and lines[-1][-1].style == span.style:
                piece = lines[-1].pop().text + piece
            lines[-1] = [*lines[-1], span._replace(text=piece)]
    while len(lines) > 1 and not line_text(lines[-1]):
        lines.pop()
    return lines


@layout("literal_block", "doctest_block", "productionlist")
def listing(writer: Writer, node: nodes.Element) -> str:
    has_markup = any(isinstance(child, nodes.Element) for child in node.children)
    if has_markup:
        return wrap("parsed-listing", writer.children(node, face="verbatim"))
    writer.note_characters(code := node.astext().expandtabs(), node)
    is_parsed = isinstance(node, nodes.literal_block) and node.rawsource != node.astext()
    options: dict[str, Any] = node.get("highlight_args", {})
    lines = _lines(code, "none" if is_parsed else node.get("language", "default"))
    widths = [text_width(line_text(line)) for line in lines]
    fitting = writer.room * 0.6 / _CHARACTER  # a longer line may have to be wrapped
    return call(
        "listing",
        *(
            array(
                str(width), block(code_line(line, writer.room * 0.7 if width > fitting else None))
            )
            for line, width in zip(lines, widths, strict=True)
        ),
        first=options.get("linenostart", 1) if node.get("linenos") else None,
        stressed=array(*map(str, options.get("hl_lines", ()))),
    )
