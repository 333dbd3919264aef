"""Choosing which steps become rows."""

import math
import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from trmdoc.errors import OptionError
from trmdoc.rules.definitions import collect
from trmdoc.terms.program import Program
from trmdoc.tracing.callees import ProcessShape
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Snapshot, Stepper

SHOW_WORDS = ("auto", "all", "ends", "sparse", "calls")
_SHORT_TRACE, _START, _SAMPLE, _END = 50, 12, 8, 6  # for `auto`, in steps
_RANGE = re.compile(r"(last|[0-9]{1,18})(?:(?:-|–|\.\.)(last|[0-9]{1,18}))?")


class Steps(NamedTuple):
    """Some steps, such as `0-5,12,last`."""

    ranges: tuple[tuple[int, int | None], ...] = ()  # None is an open end
    last: bool = False

    def has(self, step: int, is_last: bool = False) -> bool:
        inside = (low <= step and (high is None or step <= high) for low, high in self.ranges)
        return (is_last and self.last) or any(inside)

    def among(self, total: int) -> list[int]:
        """Those that a run of this length has."""
        return [step for step in range(total + 1) if self.has(step, step == total)]

    def beyond(self, total: int) -> int | None:
        """A step that was asked for by number, but that a run of this length does not have."""
        return next((low for low, _ in self.ranges if low > total), None)


def parse_steps(text: str) -> Steps:
    ranges: list[tuple[int, int | None]] = []
    last = False
    for item in re.split(r"\s*,\s*|\s+", re.sub(r"\s*(-|–|\.\.)\s*", r"\1", text.strip())):
        if not (found := _RANGE.fullmatch(item)) or (found[1] == "last" and found[2]):
            raise OptionError(f"expected steps such as 0-5,12,last; not {text!r}")
        if found[1] == "last":
            last = True
            continue
        low, high = int(found[1]), None if found[2] == "last" else int(found[2] or found[1])
        if high is not None and high < low:
            raise OptionError(f"the range {item} runs backwards")
        ranges.append((low, high))
    return Steps(tuple(ranges), last)


def parse_show(text: str) -> str | Steps:
    if text in SHOW_WORDS:
        return text
    try:
        return parse_steps(text)
    except OptionError as error:
        raise OptionError(f"show takes {', '.join(SHOW_WORDS)} or steps: {error}") from None


def is_sparse_step(step: int) -> bool:
    return step == 0 or step % round(math.sqrt(step)) == 0


def _automatic(total: int) -> Callable[[int], bool]:
    stride = max((total - _START - _END) // (_SAMPLE + 1), 1)
    if total <= _SHORT_TRACE:
        return lambda _: True
    return lambda step: step <= _START or step > total - _END or (step - _START) % stride == 0


class Selection:
    """A run that yields the chosen rows as it goes. Afterwards, `stepper` has the outcome."""

    def __init__(
        self,
        program: Program,
        settings: Settings,
        show: str | Steps,
        hide: Collection[str] = (),
        also: Steps | None = None,
    ) -> None:
        self.stepper = Stepper(program, settings)
        self.wants_rows = show != "ends" or bool(also and also.ranges)
        self._hide = hide
        self._also = also or Steps()
        self._shows_last = not isinstance(show, Steps) or show.last
        self._shows: Callable[[int], bool]
        if isinstance(show, Steps):
            self._shows = show.has
        elif show == "auto":
            self._shows = _automatic(Stepper(program, settings, is_trial=True).finish().steps)
        elif show == "calls":
            shape = ProcessShape(self.stepper.machine)
            self._shows = lambda step: shape.is_landmark() or step == 0
        elif show == "sparse":
            self._shows = is_sparse_step
        else:
            self._shows = lambda step: show == "all" or step == 0

    def _is_shown(self) -> bool:
        step, rule = self.stepper.steps, self.stepper.rule
        is_shown = self._shows(step) and not (rule and rule.name in self._hide)
        return is_shown or (bool(self._also.ranges) and self._also.has(step))

    def __iter__(self) -> Iterator[Snapshot]:
        """Setting `wants_rows` to False on the way skips to the last row."""
        stepper = self.stepper
        while True:
            row = stepper.snapshot() if self._is_shown() else None
            if not stepper.advance():
                break
            if row:
                is_collection = stepper.rule is collect
                yield (
                    row._replace(has_redex=False, doomed=stepper.dropped) if is_collection else row
                )
            if not self.wants_rows:
                stepper.finish()
                row = None
                break
        if row or self._shows_last or self._also.last:
            yield stepper.snapshot()
