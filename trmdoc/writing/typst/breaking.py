"""Where lines of text may break, so that nothing runs off the paper or out of its column."""

import re

from trmdoc.printing.layout import text_width
from trmdoc.writing.rows import left_to_right
from trmdoc.writing.typst.markup import call, string, text

_CODE = 0.5  # the width of a character of code in running text, in ems
_LONGEST = 15  # ems: a wider word would leave ugly gaps in the line before it
_AFTER_PUNCTUATION = re.compile(r"[^/_.,:=&?)\\-]*[/_.,:=&?)\\-]+|.+")


def width_of(words: str, is_code: bool) -> float:
    """In ems. For prose it is an estimate that errs on the wide side."""
    if is_code:
        return text_width(words) * _CODE
    return text_width(words) * 0.5 + sum(map(str.isupper, words)) * 0.2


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
