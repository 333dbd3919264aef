"""Writing DOT in the tables' font and colours."""

from collections.abc import Sequence

import graphviz

from trmdoc.printing.layout import text_width
from trmdoc.reading.lexemes import visible
from trmdoc.views.figures.figure import Figure
from trmdoc.views.palette import CHARACTER_WIDTH, COLOURS, MONOSPACE

FONT_SIZE = 9
_POINTS_PER_INCH = 72


def label_width(lines: Sequence[str]) -> float:
    """In points."""
    return max(map(text_width, lines)) * FONT_SIZE * CHARACTER_WIDTH


class Drawing:
    def __init__(self, **layout: str) -> None:
        font = {"fontname": MONOSPACE, "fontsize": str(FONT_SIZE)}
        self._graph = graphviz.Digraph(
            graph_attr={"bgcolor": "transparent", "pad": "0.04", **font, **layout},
            node_attr={"shape": "box", "style": "rounded,filled", "fixedsize": "true", **font}
            | {"color": COLOURS["line"], "fillcolor": COLOURS["panel"], "penwidth": "0.7"}
            | {"fontcolor": COLOURS["plain"], "margin": "0.07,0"},
            edge_attr={"color": COLOURS["comment"], "penwidth": "0.6", "arrowhead": "none", **font},
        )

    def node(self, key: object, lines: Sequence[str], flush: bool = False, **look: str) -> None:
        """Its size is worked out here, so that it does not depend on the fonts of the machine."""
        ending = "\\l" if flush else "\\n"
        label = graphviz.nohtml("".join(_literal(line) + ending for line in lines))
        width, height = label_width(lines) + 10, len(lines) * FONT_SIZE * 1.2 + 6
        size = {
            "width": f"{width / _POINTS_PER_INCH:.3f}",
            "height": f"{height / _POINTS_PER_INCH:.3f}",
        }
        self._graph.node(str(key), label, **size | look)

    def edge(self, source: object, target: object, label: str = "", **look: str) -> None:
        self._graph.edge(str(source), str(target), _literal(label) if label else None, **look)

    def figure(self, alt: str) -> Figure:
        return Figure("graph", self._graph.source, alt)


def _literal(text: str) -> str:
    """Graphviz gives a meaning to backslashes and to entities such as &lt; in a label."""
    return str(graphviz.escape(visible(text).replace("&", "&amp;")))
