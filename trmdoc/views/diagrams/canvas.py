"""A drawing on a lattice, written as SVG. Boxes and arrows stand on the lattice's points."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from trmdoc.printing.layout import Span, text_width
from trmdoc.views.diagrams.scene import Thing
from trmdoc.views.palette import CHARACTER_WIDTH, COLOURS, MONOSPACE

UNIT = 8  # points
PAGE_WIDTH = 56  # units
NORMAL, SMALL = 9.0, 7.5  # sizes of type
_HEAD_LENGTH, _HEAD_WIDTH, _CORNER = 4.6, 2.1, 3.0  # points

Point = tuple[int, int]


class Area(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int


class Ink(NamedTuple):
    """They differ in weight as well as colour, so that they can be told apart in grey."""

    colour: str
    weight: float
    is_faint: bool = False

    @property
    def stroke(self) -> str:
        return f'stroke="{self.colour}" stroke-width="{self.weight}"'


USUAL, CHANGED = Ink(COLOURS["plain"], 0.7), Ink(COLOURS["new"], 1.4)
CURRENT, DEAD = Ink(COLOURS["redexedge"], 1.6), Ink(COLOURS["faint"], 0.6, is_faint=True)


def ink_of(thing: Thing) -> Ink:
    return DEAD if thing.is_dead else CHANGED if thing.is_new else USUAL


def units(text: str, padding: float = 0, size: float = NORMAL) -> int:
    """How wide a box must be for the text and so many more points."""
    return math.ceil((text_width(text) * size * CHARACTER_WIDTH + padding) / UNIT)


def _numbers(**lengths: float) -> str:
    return " ".join(f'{name}="{length * UNIT:g}"' for name, length in lengths.items())


class Canvas:
    def __init__(self) -> None:
        self.shapes: list[str] = []
        self.solids: list[Area] = []  # no arrow passes through one
        self._reached: list[Point] = []

    @property
    def extent(self) -> Area:
        corners = [corner for area in self.solids for corner in (area[:2], area[2:])]
        xs, ys = zip(*(corners + self._reached or [(0, 0)]), strict=True)
        return Area(min(xs), min(ys), max(xs), max(ys))

    def box(
        self, area: Area, ink: Ink, rounding: float, fill: str = "", dashed: bool = False
    ) -> None:
        dashes = ' stroke-dasharray="2.6 1.8"' * dashed
        look = f'rx="{rounding}" fill="{COLOURS.get(fill, "none")}" {ink.stroke}{dashes}'
        self.shapes.append(f"<rect {self._place(*area)} {look}/>")
        self.solids.append(area)

    def tint(self, left: float, top: float, right: float, bottom: float, fill: str) -> None:
        place = self._place(left + 0.1, top + 0.1, right - 0.1, bottom - 0.1)
        self.shapes.append(f'<rect {place} rx="1.5" fill="{COLOURS[fill]}"/>')

    @staticmethod
    def _place(left: float, top: float, right: float, bottom: float) -> str:
        return _numbers(x=left, y=top, width=right - left, height=bottom - top)

    def line(self, start: tuple[float, float], end: tuple[float, float], ink: Ink) -> None:
        ends = _numbers(x1=start[0], y1=start[1], x2=end[0], y2=end[1])
        self.shapes.append(f"<line {ends} {ink.stroke}/>")

    def ring(self, centre: Point, ink: Ink) -> None:
        place = _numbers(cx=centre[0], cy=centre[1], r=1)
        self.shapes.append(f'<circle {place} fill="none" {ink.stroke}/>')

    def dot(self, centre: Point, ink: Ink) -> None:
        place = _numbers(cx=centre[0], cy=centre[1], r=0.24)
        self.shapes.append(f'<circle {place} fill="{ink.colour}"/>')

    def words(
        self,
        x: float,
        y: float,
        spans: Sequence[Span],
        ink: Ink = USUAL,
        size: float = NORMAL,
        anchor: str = "start",
    ) -> None:
        """`y` is the middle of the line."""
        colours = (ink.colour if ink.is_faint else COLOURS[span.style] for span in spans)
        runs = (
            f'<tspan fill="{c}">{escape(s.text)}</tspan>'
            for s, c in zip(spans, colours, strict=True)
        )
        place = _numbers(x=round(x, 3), y=round(y + 0.3 * size / UNIT, 3))
        look = f'font-size="{size:g}" text-anchor="{anchor}" xml:space="preserve"'
        self.shapes.append(f"<text {place} {look}>{''.join(runs)}</text>")

    def arrow(self, corners: Sequence[Point], ink: Ink, tail: float = 0) -> None:
        """It starts so many units before its first corner."""
        self._reached += corners
        points = [complex(*corner) * UNIT for corner in corners]
        tip, way = points[-1], _direction(points[-2], points[-1])
        base = tip - way * _HEAD_LENGTH
        path = f"M{_pair(points[0] - _direction(*points[:2]) * tail * UNIT)}"
        for before, corner, after in zip(points, points[1:], points[2:], strict=False):
            entry = corner - _direction(before, corner) * _CORNER
            exit_ = corner + _direction(corner, after) * _CORNER
            path += f" L{_pair(entry)} Q{_pair(corner)} {_pair(exit_)}"
        self.shapes.append(f'<path d="{path} L{_pair(base)}" fill="none" {ink.stroke}/>')
        head = (tip - way * 0.3, base + way * 1j * _HEAD_WIDTH, base - way * 1j * _HEAD_WIDTH)
        self.shapes.append(f'<polygon points="{" ".join(map(_pair, head))}" fill="{ink.colour}"/>')

    def svg(self, view: Area) -> str:
        margin = 3
        left, top = view.left * UNIT - margin, view.top * UNIT - margin
        width = (view.right - view.left) * UNIT + 2 * margin
        height = (view.bottom - view.top) * UNIT + 2 * margin
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt"'
            f' viewBox="{left} {top} {width} {height}" font-family="{MONOSPACE}">\n'
            + "\n".join(self.shapes)
            + "\n</svg>\n"
        )


def _direction(start: complex, end: complex) -> complex:
    return (end - start) / abs(end - start)


def _pair(point: complex) -> str:
    return f"{round(point.real, 2) + 0:g},{round(point.imag, 2) + 0:g}"
