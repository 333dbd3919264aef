"""What is known about one line of a derivation."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from trmdoc.printing.phrase import Phrase

# Of a line that is further from a right one than a slip would take it: it has left out much of the
# work, or has brought in other work.
Drift = Literal["", "ahead", "aside"]


class Suggestion(NamedTuple):
    rule: str
    program: str


class Verdict(NamedTuple):
    is_right: bool
    rule: str = ""
    sentence: Phrase | None = None
    could_follow: Sequence[Suggestion] = ()
    steps: int | None = None  # that lead here, if it is a leap or should have been one
    drift: Drift = ""
