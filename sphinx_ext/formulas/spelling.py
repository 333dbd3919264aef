"""A formula as one line of plain text, for bookmarks, titles and screen readers."""

import unicodedata
from collections.abc import Iterator

from .shapes import (
    Accented,
    Alignment,
    Atoms,
    Bar,
    Decorated,
    Delimiter,
    Fenced,
    Glyphs,
    Kern,
    LongArrow,
    Prose,
    Quotient,
    Radical,
    Scripted,
    Shape,
    Size,
)
from .spacing import THIN, spaced

_RAISED = dict(zip("0123456789+−=()ni′″‴∗", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ′″‴*", strict=True))
_LOWERED = dict(zip("0123456789+−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎", strict=True))


def spelled(atoms: Atoms, size: Size = "text") -> str:
    pieces = (" " * (gap >= THIN) + _spelled(atom.shape) for gap, atom in spaced(atoms, size))
    return "".join(pieces)


def _bracketed(text: str) -> str:
    return text if len(text) == 1 or text.isalnum() else f"({text})"


def _scripts(below: Atoms | None, above: Atoms | None) -> Iterator[str]:
    for atoms, sign, small in ((below, "_", _LOWERED), (above, "^", _RAISED)):
        text = spelled(atoms or (), "script")
        yield "".join(small[c] for c in text) if {*text} <= {*small} else sign + _bracketed(text)


def _spelled(shape: Shape) -> str:
    match shape:
        case Glyphs(text) | Prose(text) | Delimiter(text):
            return text
        case Kern(width):
            return " " * min(int(width + 0.9), 60)
        case Bar() | Decorated(_, "phantom"):
            return ""
        case Scripted(base, below, above):
            return _spelled(base.shape) + "".join(_scripts(below, above))
        case LongArrow(sign, below, above):
            return sign + "".join(_scripts(below, above))
        case Quotient(numerator, denominator, has_bar):
            parts = (_bracketed(spelled(part)) for part in (numerator, denominator))
            return ("/" if has_bar else " ").join(parts)
        case Radical(body, index):
            return f"{''.join(_scripts(None, index))}√{_bracketed(spelled(body))}"
        case Fenced(opening, body, closing):
            return opening + spelled(body) + closing
        case Accented(body, sign):
            return spelled(body) + sign * bool(unicodedata.combining(sign))
        case Decorated(body, "overline" | "not" as effect):
            return _bracketed(spelled(body)) + ("\u0338" if effect == "not" else "\u0305")
        case Alignment(lines):
            return "; ".join(" ".join(spelled(c).strip() for c in line.cells) for line in lines)
    return spelled(shape.body)


def is_long(atoms: Atoms) -> bool:
    """Whether it might not fit on a line."""
    return len(spelled(atoms)) > 40
