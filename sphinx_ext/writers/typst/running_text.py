"""Line breaks in the source of a paragraph."""

import re
import unicodedata

from docutils import nodes


def _is_unspaced(character: str) -> bool:
    """Chinese and Japanese have no spaces between words. Korean has."""
    is_wide = bool(character) and unicodedata.east_asian_width(character) in "WF"
    return is_wide and "HANGUL" not in unicodedata.name(character, "")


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
