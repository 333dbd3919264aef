"""`trace()` and its result: plain data, which is what `--format json` prints."""

from collections.abc import Iterable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from trmdoc.errors import OptionError
from trmdoc.limits import Limits
from trmdoc.machine.orders import APPLICATIVE
from trmdoc.models import DEFAULT_MODEL
from trmdoc.printing.printer import Printer
from trmdoc.reading.source import Source
from trmdoc.terms.program import Program
from trmdoc.tracing.checks import failed_checks, without_checks
from trmdoc.tracing.identity import Named, attempts, identified
from trmdoc.tracing.rows import RowWriter
from trmdoc.tracing.selection import Selection, parse_show
from trmdoc.tracing.settings import AND_OR, Settings, read_forms
from trmdoc.tracing.stepper import Snapshot, Stepper

FORMAT = 1
_DEFAULT = Limits()
_COST_OF_A_PART = 25  # in characters: printing a new subterm is slower than repeating an old one


class Row(NamedTuple):
    """The whole program after a step, with the rule that produced it and a sentence about that."""

    step: int
    rule: str | None
    program: str
    size: int
    sentence: str | None
    dropped: tuple[str, ...]


class _RunFields(NamedTuple):
    model: str
    order: str
    outcome: str
    value: str | None
    message: str | None
    output: str
    steps: int
    calls: dict[str, int]
    rows: tuple[Row, ...]
    omitted: str | None


class Run(_RunFields):
    """How a program ran. `omitted` says why, if rows that were asked for are missing."""

    # It is no field, so that a run unpacks as it always has.
    failed_checks: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        rows = [row._asdict() | {"dropped": list(row.dropped)} for row in self.rows]
        fields = self._asdict() | {"calls": dict(self.calls), "rows": rows}
        return {"format": FORMAT, **fields, "failed_checks": list(self.failed_checks)}


def trace(
    source: str,
    *,
    model: str = DEFAULT_MODEL,
    order: str = APPLICATIVE.name,
    gc: str | int = "eager",
    limit: int = _DEFAULT.limit,
    show: str = "all",
    renaming: bool = True,
    syntax: str = "scheme",
    fold_case: bool = False,
    root: str | PathLike[str] = ".",
    identity: str = "auto",
    lists: str | None = None,
    seed: int = 0,
    language: str | None = None,
    and_or: str = AND_OR[0],
    **limits: int,
) -> Run:
    """Rewrite a program until it has a value, is stuck, or meets a limit.

    `load` reads files under `root`. The other limits are `max_size`, `max_digits`, `max_text`,
    `max_source`, `max_depth` and `max_printed`. Raises SchemeSyntaxError if the text is not a
    program, and ValueError for a bad option.
    """
    if unknown := limits.keys() - Limits._fields:
        raise OptionError(f"there is no option {min(unknown)!r}")
    settings = (
        Settings(
            model,
            order,
            gc,
            renaming,
            syntax,
            fold_case,
            Limits(limit, **limits),
            identity,
            lists,
            seed,
            language,
            and_or,
        )
        .checked()
        .for_texts(source)
    )
    forms = without_checks([], read_forms(Source(source), settings.loader(Path(root))), None)

    def attempt(named: Named) -> tuple[Run, Stepper]:
        chosen = Selection(settings.program(forms.traced, named), settings, parse_show(str(show)))
        return record(chosen), chosen.stepper

    *_, (run, _) = attempts(settings, attempt)
    run.failed_checks = tuple(map(str, failed_checks(forms, settings)))
    return run


def program_from(source: str, settings: Settings, root: str | PathLike[str] = ".") -> Program:
    data = read_forms(Source(source), settings.loader(Path(root)))
    return identified(settings, partial(settings.program, data))


def record(chosen: Selection) -> Run:
    settings = chosen.stepper.settings
    printer = settings.printer()
    writer = RowWriter(settings, printer)
    rows, printed, omitted = [], 0, None
    for snapshot in chosen:
        rows.append(row_of(snapshot, writer, printer))
        printed += len(rows[-1].program)
        is_too_much = max(printed, _COST_OF_A_PART * printer.effort) > settings.limits.max_printed
        if is_too_much and chosen.wants_rows and not snapshot.outcome:
            chosen.wants_rows, omitted = False, settings.limits.passed("max_printed")
    return run_of(chosen.stepper, rows, omitted)


def row_of(snapshot: Snapshot, writer: RowWriter, printer: Printer) -> Row:
    rule, sentence = snapshot.rule, snapshot.sentence
    return Row(
        snapshot.step,
        rule.name if rule else None,
        writer.text(snapshot),
        snapshot.size,
        sentence.text(printer) if sentence else None,
        tuple(snapshot.dropped),
    )


def run_of(stepper: Stepper, rows: Iterable[Row], omitted: str | None = None) -> Run:
    settings, machine = stepper.settings, stepper.machine
    return Run(
        settings.model,
        settings.order,
        str(stepper.outcome),
        stepper.value,
        stepper.message,
        "".join(machine.output),
        stepper.steps,
        dict(machine.calls),
        tuple(rows),
        omitted,
    )
