"""The interface of MIT's 1995 tool: `smeval`, `smstep_list` and `printable_version`."""

from collections.abc import Callable

from trmdoc.interface.run import trace
from trmdoc.limits import Limits
from trmdoc.models import MODELS
from trmdoc.tracing.rows import RowWriter
from trmdoc.tracing.run import Recording, Row, program_from, row_of, run_of
from trmdoc.tracing.selection import is_sparse_step
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper

Predicate = Callable[[int, str], bool]  # of a step's number, and the program after that step
_COLLECTION_PERIOD, _STEP_LIMIT = 40, 600


def _run(
    body: str,
    model: str,
    save: Predicate | None,
    collect: Predicate | None,
    interrupt: Predicate | None,
) -> Recording:
    # A predicate replaces the default; the last step collects in any case.
    limit = Limits().limit if interrupt else _STEP_LIMIT
    gc = limit + 1 if collect else _COLLECTION_PERIOD
    settings = Settings(model, gc=gc, limits=Limits(limit)).checked().for_texts(body)
    stepper = Stepper(program_from(body, settings), settings)
    printer = settings.printer()
    writer = RowWriter(settings, printer)

    def holds(predicate: Predicate | None) -> bool:
        return bool(predicate and predicate(stepper.steps, writer.text(stepper.snapshot())))

    rows: dict[int, Row] = {}
    while stepper.outcome is None:
        if stepper.steps and holds(collect):
            stepper.collect()
        if holds(save) if save else is_sparse_step(stepper.steps):
            rows[stepper.steps] = row_of(stepper.snapshot(), writer, printer)
        if not stepper.machine.finished and holds(interrupt):
            stepper.interrupt()
        else:
            stepper.advance()
    rows[stepper.steps] = row_of(stepper.snapshot(), writer, printer)
    return run_of(stepper, rows.values())


def smstep_list(
    body: str,
    *,
    save_this_step: Predicate | None = None,
    garbage_collect_this_step: Predicate | None = None,
    interrupt: Predicate | None = None,
    model: str = "trm",
) -> list[Row]:
    """The saved steps, last first. The last step is always saved.

    By default rows are sparse, garbage is collected every 40 steps, and the limit is 600 steps.
    """
    return list(_run(body, model, save_this_step, garbage_collect_this_step, interrupt).rows[::-1])


def smeval(
    body: str,
    *,
    save_this_step: Predicate | None = None,
    garbage_collect_this_step: Predicate | None = None,
    interrupt: Predicate | None = None,
    model: str = "trm",
) -> str:
    """Print the steps that `smstep_list` saves. Return the value, or why there is none."""
    run = _run(body, model, save_this_step, garbage_collect_this_step, interrupt)
    for row in run.rows:
        print(f";; step {row.step}" + (f": {row.rule}" if row.rule else ""), row.program, sep="\n")
    result = run.value or str(run.message)
    print(f";; {run.outcome}: {result}")
    return result


def printable_version(body: str | Row) -> str:
    """A syntactic value as Scheme would print it. Any other program is returned as it is."""
    text = body if isinstance(body, str) else body.program
    runs = (
        trace(text, model=model, gc="off", limit=0, show="last")
        for model in MODELS
        if not MODELS[model].language.is_teaching
    )
    return next((run.value for run in runs if run.value is not None), text)
