"""Drawing a reduction graph."""

from trmdoc.printing.layout import line_text
from trmdoc.terms.program import Program, is_value_definition
from trmdoc.tracing.reductions import reduction_graph
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.excerpt import shortened
from trmdoc.views.figures.dot import Drawing
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.palette import COLOURS
from trmdoc.views.tables.table import Format
from trmdoc.wording import Plural, counted_steps, say

_LEGIBLE = 30  # programs
_FORMAT = Format(Options(width=34, max_nodes=60))
_MOST_FORMS = 8


def graph_of(job: Job) -> Figure:
    settings, printer = job.settings, job.settings.printer()
    graph = reduction_graph(job.program, settings, job.options.max_nodes or _LEGIBLE)
    job.judge(Stepper(job.program, settings).finish())
    # Definitions that have not changed since the start are shown there only.
    standing = {printer.text(form) for form in graph.programs[0].forms if is_value_definition(form)}

    def label(program: Program, is_start: bool) -> list[str]:
        forms = [form for form in program.forms if is_start or printer.text(form) not in standing]
        shown = [shortened(form, [], _FORMAT.max_nodes) for form in forms[-_MOST_FORMS:]]
        docs = settings.top_level.docs(printer, shown)
        lines = [line_text(line) for doc in docs for line in _FORMAT.lines(doc)]
        return ["…"] * (len(forms) > _MOST_FORMS) + lines

    count, steps = len(graph.programs), say(counted_steps(len(graph.edges)))
    alt = say(
        Plural(
            "A graph of {count} program and {steps}.",
            "A graph of {count} programs and {steps}.",
            count,
        ),
        steps=steps,
    )
    layout = {"nodesep": "0.2", "ranksep": "0.2"}
    if graph.cut:
        notice = say("Cut at {most} programs (max-nodes): the dashed ones go on.", most=count)
        layout |= {"label": notice, "fontcolor": COLOURS["comment"]}
        alt += f" {notice}"
    drawing = Drawing(**layout)
    for number, program in enumerate(graph.programs):
        lines, look = label(program, number == 0), {}
        if number in graph.values:
            look = {"fillcolor": COLOURS["answer"], "color": COLOURS["literal"], "penwidth": "1.6"}
            alt += " " + say("It reaches the value {value}.", value=" ".join(lines)[-120:])
        elif number in graph.cut:
            look = {"style": "rounded,filled,dashed", "color": COLOURS["comment"]}
        drawing.node(number, lines, len(lines) > 1, **look)
    arrow = {
        "arrowhead": "vee",
        "arrowsize": "0.5",
        "fontsize": "7.5",
        "fontcolor": COLOURS["accent"],
    }
    for edge in graph.edges:
        drawing.edge(edge.source, edge.target, f" {edge.rule} ", **arrow)
    return drawing.figure(alt)
