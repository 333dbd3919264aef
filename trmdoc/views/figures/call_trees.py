"""Trees of procedure calls: drawn downwards if they are narrow, and as an outline if not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trmdoc.errors import OptionError
from trmdoc.printing.printer import Printer
from trmdoc.printing.values import write
from trmdoc.terms.nodes import App, Builtin, Lambda, Pair, Term, Var, subterms
from trmdoc.terms.objects import Record, Ref
from trmdoc.tracing.callees import Call, call_tree
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.figures.dot import Drawing, label_width
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.views.palette import COLOURS
from trmdoc.wording import Plural, say

_LEGIBLE = 60  # calls: as many lines as a page holds
_PAGE_WIDTH, _LINE, _INDENT = 470, 11.5, 13  # in points


class _Node(NamedTuple):
    parent: int | None
    depth: int
    call: str
    result: str = ""
    is_leaf: bool = True


def calls_of(job: Job) -> Figure:
    run = Stepper(job.program, job.settings)
    tree = call_tree(run, job.options.of)
    job.judge(run)
    if not tree.size:
        raise OptionError("there is no call to draw: check the program and the option of")
    nodes = list(_nodes(tree.roots, job.options.max_nodes or _LEGIBLE, job.settings.printer()))
    width = sum(label_width([node.call, node.result]) + 16 for node in nodes if node.is_leaf)
    is_narrow = width <= _PAGE_WIDTH and max(node.depth for node in nodes) < 12
    layout = job.options.layout or ("tree" if is_narrow else "outline")
    drawing = _downwards(nodes) if layout == "tree" else _outline(nodes)
    start = f"{nodes[0].call} {nodes[0].result}".strip()
    alt = Plural(
        "A tree of {count} call, starting with {call}.",
        "A tree of {count} calls, starting with {call}.",
        tree.size,
    )
    return drawing.figure(say(alt, call=start))


def _nodes(roots: Sequence[Call], most: int, printer: Printer) -> Iterator[_Node]:
    """Parents first. If there are too many calls, the deepest are summed up."""
    shown = list(roots[:most])
    for call in shown:
        shown += call.children[: most - len(shown)]
    is_shown = set(shown)
    top = Call("", ())
    top.children = list(roots)
    waiting: list[tuple[Call | int, int | None, int]] = []

    def expect(parent: Call, number: int | None, depth: int) -> None:
        hidden = [child for child in parent.children if child not in is_shown]
        for child in hidden:
            hidden += child.children
        waiting.extend([(len(hidden), number, depth)] if hidden else [])
        waiting.extend((c, number, depth) for c in reversed(parent.children) if c in is_shown)

    expect(top, None, 0)
    number = 0
    while waiting:
        item, parent, depth = waiting.pop()
        if isinstance(item, int):
            yield _Node(
                parent, depth, say(Plural("… {count} more call", "… {count} more calls", item))
            )
        else:
            operands = [as_data(argument, printer) for argument in item.arguments]
            text = printer.brief(App((Var(item.name), *operands)), 44)
            result = f"= {printer.brief(as_data(item.result, printer))}" if item.result else ""
            yield _Node(parent, depth, text, result, not item.children)
            expect(item, number, depth + 1)
        number += 1


def as_data(value: Term, printer: Printer) -> Term:
    """A list as a quotation, and a named procedure by its name: shorter than their terms."""
    is_short = isinstance(value, Pair) and value.size < 200 and len(printer.text(value)) < 2000
    if is_short and not any(isinstance(part, Ref | Record) for part in subterms(value)):
        spelling = printer.spelling._replace(abbreviates_lists=True)
        return Builtin("'" * (not spelling.is_teaching) + write(value, 10**4, spelling=spelling))
    return Builtin(value.title) if isinstance(value, Lambda) and value.title else value


def _downwards(nodes: Sequence[_Node]) -> Drawing:
    drawing = Drawing(ordering="out", nodesep="0.08", ranksep="0.22", splines="line")
    for number, node in enumerate(nodes):
        look = {"fillcolor": COLOURS["answer"]} if node.is_leaf and node.result else {}
        drawing.node(
            number, [node.call, node.result] if node.result else [node.call], False, **look
        )
        if node.parent is not None:
            drawing.edge(node.parent, number)
    return drawing


def _outline(nodes: Sequence[_Node]) -> Drawing:
    drawing = Drawing(layout="nop2")
    indent = min(_INDENT, 220 / (1 + max(node.depth for node in nodes)))
    for number, node in enumerate(nodes):
        text = f"{node.call} {node.result}".strip()
        left, y = node.depth * indent, -number * _LINE
        colour = COLOURS["literal" if node.is_leaf and node.result else "plain"]
        place = f"{left + label_width([text]) / 2 + 5:.1f},{y}"
        drawing.node(number, [text], True, pos=place, shape="none", style="", fontcolor=colour)
        if node.parent is not None:
            x = left - indent + 8
            top, corner, end = f"{x},{-node.parent * _LINE - 6}", f"{x},{y}", f"{left + 3},{y}"
            drawing.edge(
                node.parent, number, pos=" ".join([top, top, corner, corner, corner, end, end])
            )
    return drawing
