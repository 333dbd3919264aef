"""A program's `check-expect`s: which of them are traced, and running them all without rows."""

from collections.abc import Sequence
from typing import NamedTuple

from trmdoc.builtins.table import UnsupportedError
from trmdoc.errors import Position
from trmdoc.forms.teaching import CHECKS
from trmdoc.limits import UNSHOWN
from trmdoc.machine.context import innermost
from trmdoc.machine.rule import Rewrite
from trmdoc.reading.data import Datum, head_of
from trmdoc.reading.shapes import definitions_in
from trmdoc.rules.checks import giving_up_check
from trmdoc.terms.nodes import FALSE
from trmdoc.terms.teaching import Check
from trmdoc.tracing.identity import Named, attempts
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper


class FailedCheck(NamedTuple):
    position: Position
    message: str
    is_certain: bool = True  # not so if we could not finish it

    def __str__(self) -> str:
        file, line, _ = self.position
        return f"{file}:{line}: {self.message}" if file else f"line {line}: {self.message}"


class Forms(NamedTuple):
    """A program, and apart from it the checks in its own source."""

    given: Sequence[Datum]
    own: Sequence[Datum]
    checks: Sequence[Datum]

    @property
    def traced(self) -> list[Datum]:
        has_expression = not all(head_of(form).startswith("define") for form in self.own)
        return [*self.given, *self.own, *(() if has_expression else self.checks)]


def without_checks(given: Sequence[Datum], own: Sequence[Datum], file: str | None) -> Forms:
    """Those of other files are left to those files."""
    keywords = CHECKS.keys() - definitions_in([*given, *own]).keys()
    checks = [form for form in own if head_of(form) in keywords and form.position.file == file]
    given, own = (
        [form for form in forms if head_of(form) not in keywords] for forms in (given, own)
    )
    return Forms(given, own, checks)


def failed_checks(forms: Forms, settings: Settings) -> list[FailedCheck]:
    if not forms.checks:
        return []
    limits = settings.limits
    generous = limits._replace(limit=UNSHOWN * limits.limit, max_size=UNSHOWN * limits.max_size)
    settings = settings._replace(limits=generous, gc="eager")

    def attempt(named: Named) -> tuple[list[FailedCheck], Stepper]:
        program = settings.program([*forms.given, *forms.own, *forms.checks], named)
        return _failures(run := Stepper(program, settings, is_trial=True)), run

    *_, (failures, _) = attempts(settings, attempt)
    return failures


def _failures(run: Stepper) -> list[FailedCheck]:
    """A check that is stuck fails, and the next one has its turn."""
    machine, printer, found = run.machine, run.settings.printer(), []
    while run.finish().outcome != "value":
        _, frame = innermost(Check, machine.unfinished)
        redex = frame[0] if frame else machine.focus
        if not isinstance(redex, Check):
            break
        is_certain = run.outcome == "stuck" and not isinstance(run.error, UnsupportedError)
        start = "The check fails." if is_certain else "The check cannot be finished."
        found.append(FailedCheck(redex.position, f"{start} {run.message}", is_certain))
        if run.want or run.limit_met == "limit":
            break
        step = Rewrite(None if frame else FALSE, "")
        machine.commit(giving_up_check(step, FALSE, machine) if frame else step)
        run.outcome = run.error = None
    found += (FailedCheck(place, reason.text(printer)) for place, reason in machine.failures)
    return sorted(found, key=lambda failure: failure.position[1:])
