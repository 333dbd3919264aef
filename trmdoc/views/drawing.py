"""The figures that a directive or a command can ask for, and those that go with a trace."""

from collections.abc import Callable, Container, Sequence

from trmdoc.errors import OptionError
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.diagrams.series import boxes_at, deepest_step, environments_at
from trmdoc.views.figures.call_trees import calls_of
from trmdoc.views.figures.charts import comparison_chart
from trmdoc.views.figures.figure import Figure
from trmdoc.views.figures.graphs import graph_of
from trmdoc.views.figures.trees import tree_at, trees_at
from trmdoc.views.job import Job


def _step(job: Job, step: int | str) -> int:
    """The number of the one that was asked for."""
    run = Stepper(job.program, job.settings).finish()
    if isinstance(step, int) and step > run.steps:
        raise OptionError(f"there is no step {step}: the last is {run.steps}")
    job.judge(run)
    return step if isinstance(step, int) else run.steps


def _boxes(job: Job) -> Figure:
    step = _step(job, "last" if job.options.step is None else job.options.step)
    return boxes_at(job, [step], job.options.max_nodes, shows_all=False)[step]


def _environment(job: Job) -> Figure:
    asked = deepest_step(job) if job.options.env_step == "deepest" else job.options.env_step
    step = _step(job, "last" if asked is None else asked)
    return environments_at(job, [step], job.options.max_nodes)[step]


_FIGURES: dict[str, Callable[[Job], Figure]] = {
    "tree": lambda job: tree_at(job, _step(job, job.options.step or 0)),
    "chart": comparison_chart,
    "calls": calls_of,
    "graph": graph_of,
    "boxes": _boxes,
    "env": _environment,
}


def figure_of(kind: str, job: Job) -> Figure:
    figure = _FIGURES[kind](job)
    return figure._replace(alt=job.options.alt or figure.alt)


def pictures_at(
    kind: str, job: Job, steps: Sequence[int], withheld: Container[int]
) -> dict[int, Figure]:
    """There is none of a step that is withheld, and the one before does not point to it."""
    shown = [step for step in steps if step not in withheld]
    if kind == "tree":
        return trees_at(job, shown, [step for step in shown if step + 1 in withheld])
    return (boxes_at if kind == "boxes" else environments_at)(job, shown)
