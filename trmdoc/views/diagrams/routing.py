"""Finding ways for arrows along the lattice, round every box and word."""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from trmdoc.views.diagrams.canvas import Area, Canvas, Ink, Point

RIGHT, DOWN, LEFT, UP = (1, 0), (0, 1), (-1, 0), (0, -1)
# What a step costs beyond its length. Only arrows to the same thing may share a line.
_BEND, _CROSSING, _SHARING, _CONFUSION = 3.0, 3.0, 1.0, 40.0
_HASTE = 1.1  # a way may be this much longer than the best, which is found several times faster
_MARGIN = 3  # units around the drawing that arrows may use

Lead = Sequence[Point]  # the corners of a way from a dot to the edge of its own box
Ports = Mapping[tuple[Point, Point], float]  # where and in which direction one may end, at a price


class Arrow(NamedTuple):
    leads: Sequence[tuple[float, Lead]]  # each at a price
    target: Area
    ports: Ports
    ink: Ink
    starts_at_edge: bool = False  # of its box, so that the first unit of its lead is not drawn


def ports_of(
    area: Area, left: float, top: float, bottom: float, right: float, drift: float = 0
) -> Ports:
    """All round a box, at these prices for each side, and so much more a unit from its left."""
    across, down = range(area.left + 1, area.right), range(area.top + 1, area.bottom)
    return {
        **{((area.left, y), RIGHT): left for y in down},
        **{((x, area.top), DOWN): top + (x - area.left) * drift for x in across},
        **{((x, area.bottom), UP): bottom + (x - area.left) * drift for x in across},
        **{((area.right, y), LEFT): right for y in down},
    }


def _heading(start: Point, end: Point) -> Point:
    return (end[0] > start[0]) - (end[0] < start[0]), (end[1] > start[1]) - (end[1] < start[1])


def _steps(corners: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    """Each point after the first, with the direction that it is reached in."""
    for point, end in pairwise(corners):
        way = _heading(point, end)
        while point != end:
            point = point[0] + way[0], point[1] + way[1]
            yield point, way


def _gap(point: Point, area: Area) -> tuple[int, int]:
    x, y = point
    across = area.left - x if x < area.left else area.right - x if x > area.right else 0
    return across, area.top - y if y < area.top else area.bottom - y if y > area.bottom else 0


def draw_arrows(canvas: Canvas, arrows: Sequence[Arrow], may_give_up: bool) -> bool:
    """It gives up if there is no room to keep them apart. Short ones go first, and so straight."""
    router = _Router(canvas)
    for arrow in sorted(arrows, key=_directness):
        corners = router.way_of(arrow)
        if not router.take(corners, arrow.target) and may_give_up:
            return False
        canvas.arrow(corners, arrow.ink, tail=-arrow.starts_at_edge)
    return True


def _directness(arrow: Arrow) -> tuple[int, int]:
    gaps = (_gap(lead[-1], arrow.target) for _, lead in arrow.leads)
    return min((bool(across and down), abs(across) + abs(down)) for across, down in gaps)


class _Router:
    def __init__(self, canvas: Canvas) -> None:
        left, top, right, bottom = canvas.extent
        self.bounds = Area(left - _MARGIN, top - _MARGIN, right + _MARGIN, bottom + _MARGIN)
        self.blocked = {
            (x, y)
            for area in canvas.solids
            for x in range(area.left, area.right + 1)
            for y in range(area.top, area.bottom + 1)
        }
        near = range(1, _MARGIN + 1)
        self.columns = {x for a in canvas.solids for n in near for x in (a.left - n, a.right + n)}
        self.rows = {y for a in canvas.solids for n in near for y in (a.top - n, a.bottom + n)}
        # The target of the arrow that passes each point, or turns there: across, and down.
        self.taken: tuple[dict[Point, Area], dict[Point, Area]] = {}, {}

    def take(self, corners: Sequence[Point], target: Area) -> bool:
        passed = [(point, abs(way[1])) for point, way in _steps(corners)]
        passed += ((corner, axis) for corner in corners[1:-1] for axis in (0, 1))
        return {self.taken[axis].setdefault(point, target) for point, axis in passed} == {target}

    def toll(self, point: Point, way: Point, target: Area) -> float:
        axis = abs(way[1])
        if along := self.taken[axis].get(point):
            return _SHARING if along == target else _CONFUSION
        return _CROSSING if point in self.taken[1 - axis] else 0

    def way_of(self, arrow: Arrow) -> list[Point]:
        """By A*. An entry of the queue has the corners so far; the last is where it has got to."""
        target, (left, top, right, bottom), order = arrow.target, self.bounds, count()
        queue: list[tuple[float, int, float, Point, tuple[Point, ...], bool]] = []
        cheapest: dict[tuple[Point, Point], float] = {}

        def push(cost: float, way: Point, corners: tuple[Point, ...], has_arrived: bool) -> None:
            if cost >= cheapest.get((corners[-1], way), math.inf):
                return
            cheapest[corners[-1], way] = cost
            across, down = _gap(corners[-1], target)
            ahead, aside = (across * way[0], down) if way[0] else (down * way[1], across)
            bends = 2 if ahead < 0 else aside != 0
            estimate = (abs(across) + abs(down) + _BEND * bends) * _HASTE
            heapq.heappush(queue, (cost + estimate, -next(order), cost, way, corners, has_arrived))

        for price, lead in arrow.leads:
            tolls = (1 + self.toll(point, way, target) for point, way in _steps(lead))
            cost = price + sum(tolls) + _BEND * (len(lead) - 2)
            push(cost, _heading(*lead[-2:]), tuple(lead), False)
        while True:  # boxes never touch, so there is a way
            _, _, cost, way, corners, has_arrived = heapq.heappop(queue)
            if has_arrived:
                return [*corners]
            if cost > cheapest[here := corners[-1], way]:
                continue
            # A turn is worth trying only beside a box, or onto a line that leads to the target.
            lanes, low, high = (
                (self.columns, target.left, target.right)
                if way[0]
                else (self.rows, target.top, target.bottom)
            )
            at = here[0] if way[0] else here[1]
            may_turn = (at in lanes or low < at < high) and here not in self.blocked
            turns = ((way[1], way[0]), (-way[1], -way[0])) if may_turn else ()
            for new in (*turns, way):
                there = here[0] + new[0], here[1] + new[1]
                total = cost + 1 + self.toll(there, new, target)
                if new != way:
                    total += _BEND + self.toll(here, new, target)
                further = (*corners[: -1 if new == way else None], there)
                if there not in self.blocked:
                    if left <= there[0] <= right and top <= there[1] <= bottom:
                        push(total, new, further, False)
                elif (there, new) in arrow.ports:
                    push(total + arrow.ports[there, new], new, further, True)
