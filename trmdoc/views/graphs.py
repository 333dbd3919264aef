"""Drawing a reduction graph."""

from trmdoc.syntax.layout import line_text
from trmdoc.syntax.phrase import plural
from trmdoc.syntax.program import Program, is_value_definition
from trmdoc.tracing.graph import Graph
from trmdoc.tracing.settings import Settings
from trmdoc.views.dot import Drawing
from trmdoc.views.excerpt import shortened
from trmdoc.views.figure import Figure
from trmdoc.views.palette import COLOURS
from trmdoc.views.table import Format

LEGIBLE = 30  # programs
_FORMAT = Format(width=34, max_nodes=60)
_MOST_FORMS = 8


def graph_figure(graph: Graph, settings: Settings) -> Figure:
    printer = settings.printer()
    # Definitions that have not changed since the start are shown there only.
    standing = {printer.text(form) for form in graph.programs[0].forms if is_value_definition(form)}

    def label(program: Program, is_start: bool) -> list[str]:
        forms = [form for form in program.forms if is_start or printer.text(form) not in standing]
        *others, last = (shortened(form, [], _FORMAT.max_nodes) for form in forms[-_MOST_FORMS:])
        docs = [*map(printer.doc, others), printer.doc(last)]
        if settings.setup.model.dialect.letrec_style:
            docs = [printer.environment(others, last)]
        lines = [line_text(line) for doc in docs for line in _FORMAT.lines(doc)]
        return ["…"] * (len(forms) > _MOST_FORMS) + lines

    programs, steps = plural(len(graph.programs), "program"), plural(len(graph.edges), "step")
    alt = f"A graph of {programs} and {steps}."
    layout = {"nodesep": "0.2", "ranksep": "0.2"}
    if graph.cut:
        notice = f"Cut at {len(graph.programs)} programs (max-nodes): the dashed ones go on."
        layout |= {"label": notice, "fontcolor": COLOURS["comment"]}
        alt += f" {notice}"
    drawing = Drawing(**layout)
    for number, program in enumerate(graph.programs):
        lines, look = label(program, number == 0), {}
        if number in graph.values:
            look = {"fillcolor": COLOURS["answer"], "color": COLOURS["literal"], "penwidth": "1.6"}
            alt += f" It reaches the value {' '.join(lines)[-120:]}."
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
