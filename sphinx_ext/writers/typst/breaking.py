"""Where lines of text may break, so that nothing runs off the paper or out of its column."""

import re
import unicodedata

from docutils import nodes

from trmdoc.printing.layout import text_width

from ..rows import left_to_right
from .markup import call, string, text

_CODE = 0.5  # the width of a character of code in running text, in ems
_LONGEST = 15  # ems: a wider word would leave ugly gaps in the line before it
_AFTER_PUNCTUATION = re.compile(r"[^/_.,:=&?)\\-]*[/_.,:=&?)\\-]+|.+")


def width_of(words: str, is_code: bool) -> float:
    """In ems. For prose it is an estimate that errs on the wide side."""
    if is_code:
        return text_width(words) * _CODE
    return text_width(words) * 0.5 + sum(map(str.isupper, words)) * 0.2


def _is_unspaced(character: str) -> bool:
    """Chinese and Japanese have no spaces between words. Korean has."""
    is_wide = bool(character) and unicodedata.east_asian_width(character) in "WF"
    return is_wide and "HANGUL" not in unicodedata.name(character, "")


def unbroken_words(words: str) -> list[str]:
    return re.findall(r"[^\s\u2e80-\ud7ff\uff00-\uffef]+", words)


def breakable(words: str, room: float, is_code: bool) -> str:
    """As markup. A long word may break after punctuation, and failing that anywhere."""
    words = left_to_right(words) if is_code else words
    longest = min(room, _LONGEST)
    if len(words) * 0.7 <= longest:
        return text(words)
    markup, start = "", 0
    for word in unbroken_words(words):
        if len(word) * 0.7 > longest and width_of(word, is_code) > longest:
            before = words.index(word, start)
            markup += text(words[start:before]) + call("may-break").join(
                call("anywhere", string(part)) if width_of(part, is_code) > longest else text(part)
                for part in _AFTER_PUNCTUATION.findall(word)
            )
            start = before + len(word)
    return markup + text(words[start:])


def running_text(node: nodes.Node) -> str:
    """A line break in the source is a space, or in Chinese and Japanese nothing."""
    words = re.sub(" {2,}", " ", node.astext())
    if words[-1:].isspace() and isinstance(_neighbour(node, 1), nodes.footnote_reference):
        words = words.rstrip()
    if "\n" not in words:
        return words
    before = _text_of(_neighbour(node, -1))[-1:] if words[0].isspace() else ""
    after = _text_of(_neighbour(node, 1))[:1] if words[-1].isspace() else ""

    def joint(found: re.Match[str]) -> str:
        left, right = words[: found.start()][-1:] or before, words[found.end() :][:1] or after
        return "" if _is_unspaced(left) and _is_unspaced(right) else " "

    return re.sub(r"[ \t]*\n[ \t\n]*", joint, words)


def _neighbour(node: nodes.Node, offset: int) -> nodes.Node | None:
    siblings = node.parent.children if node.parent else []
    index = next((i + offset for i, each in enumerate(siblings) if each is node), -1)
    return siblings[index] if 0 <= index < len(siblings) else None


def _text_of(node: nodes.Node | None) -> str:
    return node.astext() if node is not None else ""
