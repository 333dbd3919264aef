"""What the writers of tables share."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

from trmdoc.printing.layout import Span, text_width

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+")

Inserted = Mapping[tuple[str, str], str]  # see `StepTable.inserted`


def nested(
    spans: Sequence[Span], plain: Callable[[Span], str], marked: Callable[[str, str], str]
) -> str:
    """A line of code, with each run of marked spans wrapped once by `marked(mark, content)`."""

    runs: list[list[str]] = [[]]  # what is written so far at each depth of marks
    marks: tuple[str, ...] = ()
    for span in (*spans, Span("")):
        if marks != span.marks:
            while marks != span.marks[: len(marks)]:
                inner = "".join(runs.pop())
                runs[-1].append(marked(marks[-1], inner))
                marks = marks[:-1]
            runs += ([] for _ in span.marks[len(marks) :])
            marks = span.marks
        runs[-1].append(plain(span))
    return "".join(runs[0])


def in_columns(text: str, narrow: Callable[[str], str], wide: Callable[[str], str]) -> str:
    """A wide character comes from another font, so a writer must give it exactly two columns."""
    if text.isascii():
        return narrow(text)
    runs = groupby(left_to_right(text), key=lambda character: text_width(character) == 2)
    return "".join(
        "".join(map(wide, run)) if is_wide else narrow("".join(run)) for is_wide, run in runs
    )


def left_to_right(code: str) -> str:
    """A mark after each Hebrew or Arabic word keeps what follows it in its place."""
    return code if code.isascii() else _RIGHT_TO_LEFT.sub("\\g<0>\u200e", code)
