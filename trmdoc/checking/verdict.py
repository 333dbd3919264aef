"""What is known about one line of a derivation."""

from collections.abc import Sequence
from typing import NamedTuple

from trmdoc.printing.phrase import Phrase


class Suggestion(NamedTuple):
    rule: str
    program: str


class Verdict(NamedTuple):
    is_right: bool
    rule: str = ""
    sentence: Phrase | None = None
    could_follow: Sequence[Suggestion] = ()
    steps: int | None = None  # that lead here, if it is a leap or should have been one
    is_astray: bool = False  # it is further from a right line than one slip would take it
