"""From a job to its figures. The directives and the commands both call these."""

from trmdoc.syntax.errors import OptionError
from trmdoc.tracing.calls import call_tree
from trmdoc.tracing.graph import reduction_graph
from trmdoc.tracing.selection import Steps, Trace
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.call_trees import call_tree_figure
from trmdoc.views.figure import Figure
from trmdoc.views.graphs import LEGIBLE, graph_figure
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.trees import term_tree

_MOST_TREES = 24


def trees_at(job: Job, steps: Steps, options: Options) -> tuple[dict[int, Figure], Stepper]:
    trace = Trace(job.program, job.settings, steps)
    printer = job.settings.printer()
    trees = {}
    for row in trace:
        trees[row.step] = term_tree(row, printer, options)
        if len(trees) > _MOST_TREES:
            raise OptionError(f"at most {_MOST_TREES} trees are drawn for one trace")
    return trees, trace.stepper


def tree(job: Job) -> Figure:
    step = job.options.get("step", Steps(((0, 0),)))
    trees, run = trees_at(job, step, job.options)
    if not trees:
        raise OptionError(f"there is no step {step.beyond(run.steps)}: the last is {run.steps}")
    job.judge(run)
    return trees.popitem()[1]


def calls(job: Job) -> Figure:
    run = Stepper(job.program, job.settings)
    found = call_tree(run, job.options.get("of", ()))
    job.judge(run)
    if not found.size:
        raise OptionError("there is no call to draw: check the program and the option of")
    return call_tree_figure(found, job.settings.printer(), job.options)


def graph(job: Job) -> Figure:
    found = reduction_graph(job.program, job.settings, job.options.get("max-nodes", LEGIBLE))
    job.judge(Stepper(job.program, job.settings).finish())
    return graph_figure(found, job.settings)
