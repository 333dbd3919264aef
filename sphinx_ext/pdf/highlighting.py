"""Code listings in Typst, in the colours of the step tables."""

from collections.abc import Iterator

from pygments import lex, token
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from sphinx_ext.pdf.steps import code_lines
from trmdoc.syntax.layout import Line, Span, Style
from trmdoc.views.listing import coloured

_STYLES: dict[object, Style] = {
    token.Comment: "comment",
    token.Keyword: "keyword",
    token.Name.Builtin: "builtin",
    token.Name.Tag: "keyword",
    token.String: "string",
    token.Literal: "literal",
    token.Generic.Prompt: "comment",
}


def _spans(code: str, language: str) -> Iterator[Span]:
    if language in ("scheme", "scm", "racket"):
        yield from coloured(code)
        return
    try:
        lexer = get_lexer_by_name(
            "python" if language == "default" else language, stripnl=False, ensurenl=False
        )
    except ClassNotFound:
        yield Span(code)
        return
    for kind, piece in lex(code, lexer):
        yield Span(
            piece, next((_STYLES[k] for k in reversed(kind.split()) if k in _STYLES), "plain")
        )


def highlighted(code: str, language: str) -> str:
    """An array of lines."""
    lines: list[Line] = [[]]
    for span in _spans(code.expandtabs(), language):
        first, *others = span.text.split("\n")
        lines[-1].append(span._replace(text=first))
        lines += [[span._replace(text=piece)] for piece in others]
    return code_lines(lines)
