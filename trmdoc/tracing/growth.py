"""Measuring how a term grows: over the steps of a run, and against the size of an input."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from trmdoc.descent import Descent, descend, each
from trmdoc.errors import OptionError
from trmdoc.machine.analysis import Analysis
from trmdoc.terms.nodes import Define, Num, Term
from trmdoc.terms.program import Program, defined_names, inits_in, reachable, without_garbage
from trmdoc.terms.substitution import Template
from trmdoc.tracing.rows import FrameFacts
from trmdoc.tracing.stepper import Stepper

_MOST_INPUTS = 200
_SWEEP = re.compile(r"(\S+)\s+(?:(-?\d{1,18})\s*\.\.\s*(-?\d{1,18})(?:\s+by\s+(\d{1,18}))?|(.+))")


class _Depth:
    """How deeply the form that is being evaluated is nested."""

    def __init__(self) -> None:
        self._known: dict[Term, int] = {}
        self._frames = FrameFacts(self._deepest_beside)

    def _of_term(self, term: Term) -> Descent[int]:
        if term not in self._known:
            depths = yield from each(self._of_term, term.as_written().parts)
            self._known[term] = 1 + max(depths, default=0)
        return self._known[term]

    def _deepest_beside(
        self, term: Term, hole: int, outer: tuple[int, int] | None
    ) -> tuple[int, int]:
        level, deepest = outer or (0, 0)
        others = (descend(self._of_term(part)) for i, part in enumerate(term.parts) if i != hole)
        return level + 1, max(deepest, level + 1 + max(others, default=0))

    def __call__(self, stepper: Stepper) -> int:
        frames = self._frames.of(stepper.machine.context)
        level, deepest = frames[-1] if frames else (0, 0)
        return max(deepest, level + descend(self._of_term(stepper.machine.focus)))


def _definitions(stepper: Stepper) -> int:
    store = stepper.machine.store
    return len(store.definitions) + store.upcoming.total()


METRICS: dict[str, Callable[[], Callable[[Stepper], int]]] = {
    "size": lambda: lambda stepper: stepper.machine.store.size,
    "depth": _Depth,
    "definitions": lambda: _definitions,
}


def measure(stepper: Stepper, metric: str) -> list[int]:
    """Run to the end, and give the metric after each step."""
    gauge = METRICS[metric]()
    values = [gauge(stepper)]
    while stepper.advance():
        values.append(gauge(stepper))
    values[-1] = gauge(stepper)  # the last step may have collected garbage
    return values


def each_expression(program: Program) -> Iterator[tuple[Term, Program]]:
    """Each top-level expression, in a program of its own with the definitions that it needs."""
    keeps_all = Analysis(program).changes_things  # so an earlier expression may matter
    for index, form in enumerate(program.forms):
        if not isinstance(form, Define):
            before = program.forms[:index]
            needed = reachable([form], inits_in(before))
            kept = [f for f in before if keeps_all or defined_names([f]) & needed]
            yield form, program._replace(forms=without_garbage([*kept, form]))


class Sweep(NamedTuple):
    variable: str
    inputs: Sequence[int]

    def applied(self, program: Program, value: int) -> Program:
        """The program with a value for the variable, in place of any definition of it."""
        if any(Template(form, [self.variable]).assigned for form in program.forms):
            raise OptionError(f"the sweep's variable {self.variable} must not be assigned")
        kept = (
            f for f in program.forms if not isinstance(f, Define) or f.variable != self.variable
        )
        forms = (Template(form, [self.variable]).fill([Num(value)], None) for form in kept)
        return program._replace(forms=tuple(forms))


def parse_sweep(text: str) -> Sweep:
    found = _SWEEP.fullmatch(text.strip())
    inputs: Sequence[int] = []
    if found and found[2]:
        inputs = range(int(found[2]), int(found[3]) + 1, max(int(found[4] or 1), 1))
    elif found and re.fullmatch(r"-?\d{1,18}(\s*[, ]\s*-?\d{1,18})*", found[5]):
        inputs = sorted({int(number) for number in re.findall(r"-?\d+", found[5])})
    if not found or not inputs:
        raise OptionError(f"expected n 1..12, n 10..90 by 10 or n 1, 2, 4; not {text!r}")
    if len(inputs) > _MOST_INPUTS:
        raise OptionError(f"a sweep has at most {_MOST_INPUTS} inputs; use `by` to take fewer")
    return Sweep(found[1], inputs)
