"""What a chart shows. `plotting.py` draws it."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from trmdoc.errors import OptionError
from trmdoc.terms.nodes import Term
from trmdoc.terms.program import Program
from trmdoc.tracing.growth import Sweep, each_expression, measure
from trmdoc.tracing.identity import Named
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.wording import Plural, message, say, spoken

# For each metric: the axis of a run, and that of a sweep.
_AXES = {
    "size": (message("term size (nodes)"), message("peak term size (nodes)")),
    "depth": (message("term depth"), message("peak term depth")),
    "definitions": (message("definitions"), message("peak definitions")),
}
_MOST_POINTS, _MOST_LINES = 1200, 12


class Series(NamedTuple):
    label: str
    points: Sequence[tuple[int, int]]


class _Subject(NamedTuple):
    label: str
    expanded: Callable[[Named], Program]
    settings: Settings
    is_last: bool  # its value is that of the whole program


def _subjects(job: Job) -> Iterator[_Subject]:
    @cache
    def programs(settings: Settings, named: Named) -> list[tuple[Term, Program]]:
        return list(each_expression(settings.expanded(job.data, named)))

    def own(settings: Settings, index: int, named: Named) -> Program:
        return programs(settings, named)[index][1]

    varying = [f for f in ("model", "order") if len({getattr(v, f) for v in job.variants}) > 1]
    for settings in job.variants:
        expressions = programs(settings, Named())
        if not expressions:
            raise OptionError("a chart needs an expression to run, but there are only definitions")
        for index, (expression, _) in enumerate(expressions):
            parts = [getattr(settings, field) for field in varying]
            if len(expressions) > 1 or not parts:
                parts.insert(0, settings.printer().brief(expression, 36))
            is_last = index == len(expressions) - 1
            yield _Subject(", ".join(parts), partial(own, settings, index), settings, is_last)


def _run(job: Job, subject: _Subject, given: Callable[[Program], Program] = lambda x: x) -> Stepper:
    _, expanded, settings, _ = subject
    program = job.identified(settings, lambda named: settings.ready(given(expanded(named))))
    return Stepper(program, settings)


def comparison_chart(job: Job) -> Figure:
    subjects = list(_subjects(job))
    if len(subjects) > _MOST_LINES:
        raise OptionError(f"a chart has at most {_MOST_LINES} lines; this needs {len(subjects)}")
    if job.options.sweep:
        return _sweep_chart(job, subjects, job.options.sweep)
    runs = [_run(job, subject) for subject in subjects]
    figure = step_chart(
        [(s.label, run) for s, run in zip(subjects, runs, strict=True)], job.options
    )
    job.judge(*runs, has_the_value=False)
    for subject, run in zip(subjects, runs, strict=True):
        if subject.is_last and run.outcome == "value":
            job.judge_value(run.value)
    return figure


def step_chart(runs: Sequence[tuple[str, Stepper]], options: Options) -> Figure:
    """A line for each labelled run, none of which has started."""
    metric, axis = options.metric, say(_AXES[options.metric][0])
    lines, alt = [], say("A chart of {axis} against step.", axis=axis)
    for label, run in runs:
        values = measure(run, metric)
        ended = say("{run} (stuck)" if run.outcome == "stuck" else "{run} (limit)", run=label)
        lines.append(Series(ended if label and run.outcome != "value" else label, _thinned(values)))
        alt += " " + _summary(label or say("The run"), run.steps, max(values))
    return _figure(say("step"), {axis: lines}, options, alt)


def _summary(run: str, steps: int, peak: int) -> str:
    sentence = Plural(
        "{run} takes {count} step and peaks at {peak}.",
        "{run} takes {count} steps and peaks at {peak}.",
        steps,
    )
    return say(sentence, run=run, peak=peak)


def _sweep_chart(job: Job, subjects: Sequence[_Subject], sweep: Sweep) -> Figure:
    metric, name = job.options.metric, sweep.variable
    if not any(name in form.free for each in subjects for form in each.expanded(Named()).forms):
        raise OptionError(f"the sweep's variable {name} is not used in the program")
    steps, peaks, last_runs = [], [], []
    axis = say(_AXES[metric][1])
    alt = say("Charts of steps and of {axis} against {variable}.", axis=axis, variable=name)
    for subject in subjects:
        label, results = subject.label, []
        for value in sweep.inputs:
            run = _run(job, subject, partial(sweep.applied, value=value))
            peak = max(measure(run, metric))
            if run.outcome != "value":  # an unfinished run would bend the curve
                break
            results.append((value, run.steps, peak))
        last_runs.append(run)
        steps.append(Series(label, [(value, count) for value, count, _ in results]))
        peaks.append(Series(label, [(value, peak) for value, _, peak in results]))
        for value, count, peak in results[-1:]:
            alt += " " + say(
                "At {variable} = {value}, {summary}",
                variable=name,
                value=str(value),
                summary=_summary(label, count, peak),
            )
    job.judge(*last_runs, has_the_value=False)
    return _figure(name, {say("steps"): steps, axis: peaks}, job.options, alt)


def _thinned(values: Sequence[int]) -> list[tuple[int, int]]:
    """Of a long run, the highest and lowest point of each stretch, so that no peak is lost."""
    stride = 2 * len(values) // _MOST_POINTS + 1
    kept = {0, len(values) - 1}
    for start in range(0, len(values), stride):
        stretch = range(start, min(start + stride, len(values)))
        kept |= {min(stretch, key=values.__getitem__), max(stretch, key=values.__getitem__)}
    return [(step, values[step]) for step in sorted(kept)]


def _figure(across: str, panels: dict[str, list[Series]], options: Options, alt: str) -> Figure:
    chart = {
        "across": across,
        "panels": panels,
        "log": options.log,
        "thousands": spoken().separators[0],
    }
    return Figure("chart", json.dumps(chart), alt)
