"""Drawing a chart with matplotlib. Importing this is slow, so it waits until one is needed."""

import io
import json
import math
import warnings
from itertools import cycle, pairwise
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from trmdoc.views.palette import COLOURS, LINES, MONOSPACE

_STYLE = {
    "font.family": MONOSPACE,
    "font.size": 8,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "trmdoc",  # or the ids in the file differ from run to run
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": COLOURS["line"],
    "grid.linewidth": 0.5,
    "figure.constrained_layout.wspace": 0.08,
    "legend.frameon": False,
    "legend.handlelength": 3,
    **dict.fromkeys(["text.color", "axes.labelcolor"], COLOURS["plain"]),
    **dict.fromkeys(["axes.edgecolor", "xtick.color", "ytick.color"], COLOURS["comment"]),
}


def plot(description: str) -> str:
    chart = json.loads(description)
    labels = [label for label, _ in next(iter(chart["panels"].values()))]
    columns = max(1, min(len(labels), 76 // (max(map(len, labels)) + 8)))
    legend_rows = -(-len(labels) // columns) if any(labels) else 0
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The text stays text in the SVG, so the reader's fonts can supply what ours lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(5.7, 2.5 + 0.18 * legend_rows), layout="constrained")
        for index, (upwards, lines) in enumerate(chart["panels"].items(), 1):
            axes = figure.add_subplot(1, len(chart["panels"]), index)
            axes.set(xlabel=chart["across"], ylabel=upwards)
            _draw(axes, lines, chart["log"], chart["thousands"])
        if legend_rows:
            figure.legend(axes.get_lines(), labels, loc="outside upper center", ncols=columns)
        svg = io.StringIO()
        figure.savefig(
            svg, format="svg", transparent=True, metadata={"Date": None, "Creator": None}
        )
    return svg.getvalue()


def _draw(axes: Axes, lines: list[Any], is_logarithmic: bool, thousands: str) -> None:
    is_sparse = all(len(points) <= 30 for _, points in lines)
    pieces = [set(pairwise(map(tuple, points))) for _, points in lines]
    for index, ((_, points), (colour, dashes), marker) in enumerate(
        zip(lines, cycle(LINES), cycle("os^Dv<"))
    ):
        # One that later lines will cover is drawn wider and paler, so that it shows on both sides.
        own, later = pieces[index], pieces[index + 1 :]
        covers = min(sum(len(own & other) > len(own) / 4 for other in later), 3)
        xs, ys = [x for x, _ in points], [y for _, y in points]
        look: dict[str, Any] = (
            {"marker": marker, "markersize": 3 + 2.5 * covers} if is_sparse else {}
        )
        look |= {"linewidth": 1.3 + 1.5 * covers, "alpha": 0.55 if covers else 1}
        axes.plot(xs, ys, color=colour, linestyle=dashes, **look)
    if is_logarithmic and (positive := [y for _, points in lines for _, y in points if y > 0]):
        axes.set_yscale("log")
        bottom = 10 ** math.floor(math.log10(min(positive)))
        axes.set_ylim(bottom, max(10 * bottom, 1.2 * max(positive)))
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(0, max(1, axes.get_ylim()[1]))
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_locator(
        MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )
    axes.margins(x=0.02)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda x, _: f"{x:,.0f}".replace(",", thousands))
