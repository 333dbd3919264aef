"""A run as plain data."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from trmdoc.printing.printer import Printer
from trmdoc.reading.source import Source
from trmdoc.terms.program import Program
from trmdoc.tracing.identity import identified
from trmdoc.tracing.rows import RowWriter
from trmdoc.tracing.selection import Selection
from trmdoc.tracing.settings import Settings, read_forms
from trmdoc.tracing.stepper import Snapshot, Stepper

_COST_OF_A_PART = 25  # in characters: printing a new subterm is slower than repeating an old one


class Row(NamedTuple):
    """The whole program after a step, with the rule that produced it and a sentence about that."""

    step: int
    rule: str | None
    program: str
    size: int
    sentence: str | None
    dropped: tuple[str, ...]


class Recording(NamedTuple):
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


def program_from(source: str, settings: Settings) -> Program:
    data = read_forms(Source(source), settings.loader(Path()))
    return identified(settings, partial(settings.program, data))


def record(chosen: Selection) -> Recording:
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


def run_of(stepper: Stepper, rows: Iterable[Row], omitted: str | None = None) -> Recording:
    settings, machine = stepper.settings, stepper.machine
    return Recording(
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
