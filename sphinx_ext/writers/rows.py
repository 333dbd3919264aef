"""What the writers of tables share."""

from collections.abc import Callable, Sequence
from itertools import groupby

from docutils import nodes
from sphinx.util.docutils import SphinxTranslator

from trmdoc.syntax.layout import Span, text_width


def nested(
    spans: Sequence[Span], plain: Callable[[Span], str], marked: Callable[[str, str], str]
) -> str:
    """A line of code, with each run of marked spans wrapped once by `marked(mark, content)`."""

    def at(level: int, run: Sequence[Span]) -> str:
        parts: list[str] = []
        for marks, group in groupby(run, key=lambda span: span.marks[level : level + 1]):
            same = list(group)
            parts += [marked(marks[0], at(level + 1, same))] if marks else map(plain, same)
        return "".join(parts)

    return at(0, spans)


def in_columns(text: str, narrow: Callable[[str], str], wide: Callable[[str], str]) -> str:
    """A wide character comes from another font, so a writer must give it exactly two columns."""
    if text.isascii():
        return narrow(text)
    runs = groupby(text, key=lambda character: text_width(character) == 2)
    return "".join(
        "".join(map(wide, run)) if is_wide else narrow("".join(run)) for is_wide, run in runs
    )


def written(translator: SphinxTranslator, node: nodes.Element) -> str:
    """The children of a node, as a translator that has a `body` writes them."""
    body: list[str] = translator.body  # type: ignore[attr-defined]
    start = len(body)
    for child in node.children:
        child.walkabout(translator)
    text = "".join(body[start:])
    del body[start:]
    return text
