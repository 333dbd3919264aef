"""The languages. One says what a program means, in whichever model it is traced."""

import math
import re

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import PROCEDURES, TEACHING
from trmdoc.machine.model import SCHEME, Language
from trmdoc.rules import questions, teaching
from trmdoc.terms.nodes import NIL, Num
from trmdoc.terms.teaching import Predefined

_CONSTANTS = [Predefined("e", Num(math.e)), Predefined("null", NIL)]
BEGINNING = Language(
    "bsl",
    PROCEDURES | TEACHING,
    # There, `square` draws one.
    {name: term for name, term in STANDARD.items() if name != "square"}
    | {each.name: each for each in _CONSTANTS},
    frozenset(),
    [*questions.STRICT, *teaching.LIBRARY],
    is_teaching=True,
    abbreviates_lists=False,
)
INTERMEDIATE = BEGINNING._replace(name="isl", abbreviates_lists=True)
LANGUAGES = {
    language.name: language
    for language in (
        SCHEME,
        BEGINNING,
        INTERMEDIATE._replace(name="bsl+"),
        INTERMEDIATE,
        INTERMEDIATE._replace(name="isl+", has_lambda=True),
    )
}

_LEVELS = {
    "beginner": "bsl",
    "beginner-abbr": "bsl+",
    "intermediate": "isl",
    "intermediate-lambda": "isl+",
}
_HEADER = re.compile(
    r"""(?m)^[\ufeff \t]*\#(?:lang\s+htdp/([bi]sl\+?)|reader\s*\(lib\s+"htdp-([a-z-]+)-reader)"""
)


def language_in(text: str) -> str | None:
    """The one that a `#lang` line or DrRacket's header names."""
    found = _HEADER.search(text)
    return found and (found[1] or _LEVELS.get(found[2]))
