"""An object as a row of cells."""

from collections.abc import Iterator, Mapping
from itertools import accumulate

from trmdoc.printing.layout import Span
from trmdoc.views.diagrams.canvas import CHANGED, SMALL, Area, Canvas, Ink, Point, ink_of, units
from trmdoc.views.diagrams.routing import Arrow, Lead, Ports, ports_of
from trmdoc.views.diagrams.scene import EMPTY_LIST, Scene, Slot, Thing

CELL = 2  # units, high and at least wide
_ROUNDING = {"pair": 2.5, "promise": 6, "forced": 6}


def _is_diagonal(slot: Slot) -> bool:
    return slot.text == EMPTY_LIST and not slot.name


def _width(slot: Slot) -> int:
    if slot.target is not None:
        return CELL + (units(slot.name, 1, SMALL) if slot.name else 0)
    text = f"{slot.name} {slot.text}".strip()
    return CELL if _is_diagonal(slot) else max(CELL, units(text, 5))


def edges(thing: Thing) -> list[int]:
    """Where each slot's cell starts, and where the last ends, from the left of the object."""
    if thing.kind == "atom":
        return [0, units(thing.slots[0].text, 8)]
    if thing.kind == "promise":  # its round end needs room
        title = units(thing.title, 4, SMALL)
        return [title, title + units(thing.slots[0].text, 11)]
    title = max(CELL, units(thing.title, 4, SMALL)) if thing.title else 0
    return [*accumulate(map(_width, thing.slots), initial=title)]


def sideways(thing: Thing) -> int | None:
    """What its last cell points to, if that belongs on its right."""
    return thing.slots[-1].target if thing.kind in ("pair", "forced") else None


def downwards(thing: Thing) -> list[tuple[int, int]]:
    """What its other cells point to, each with where it would stand to be straight below."""
    slots = thing.slots[:-1] if thing.kind in ("pair", "forced") else thing.slots
    ends = zip(slots, edges(thing)[1:], strict=False)
    return [(slot.target, end - CELL) for slot, end in ends if slot.target is not None]


def area_of(thing: Thing, corner: Point) -> Area:
    return Area(*corner, corner[0] + edges(thing)[-1], corner[1] + CELL)


def ports(thing: Thing, area: Area) -> Ports:
    if thing.kind == "procedure":  # at its two circles
        return ports_of(area._replace(right=area.left + CELL), 0, 0, 99, 99)
    return ports_of(area, left=0, top=0.5, bottom=1, right=20, drift=1.1)


def arrow_ink(thing: Thing, slot: Slot) -> Ink:
    return CHANGED if slot.is_changed else ink_of(thing)


def draw_object(canvas: Canvas, thing: Thing, area: Area) -> None:
    ink, middle = ink_of(thing), area.top + 1
    starts = [area.left + edge for edge in edges(thing)]
    if thing.kind == "atom":
        canvas.solids.append(area)
    else:
        canvas.box(area, ink, _ROUNDING.get(thing.kind, 0), dashed=thing.kind == "promise")
    if thing.title:
        title = [Span(thing.title, "comment")]
        canvas.words((area.left + starts[0]) / 2, middle, title, ink, SMALL, "middle")
    for slot, left, right in zip(thing.slots, starts, starts[1:], strict=False):
        if slot.is_changed:
            canvas.tint(left, area.top, right, area.bottom, "changed")
        if left > area.left:
            canvas.line((left, area.top), (left, area.bottom), ink._replace(weight=0.5))
        name = [Span(f"{slot.name} ", "comment")] if slot.name else []
        if slot.target is not None:
            canvas.dot((right - 1, middle), arrow_ink(thing, slot))
            if name:
                canvas.words(left + 0.4, middle, [Span(slot.name, "comment")], ink, SMALL)
        elif _is_diagonal(slot) and thing.kind != "atom":
            canvas.line((left + 0.1, area.bottom - 0.1), (right - 0.1, area.top + 0.1), ink)
        else:
            text = [*name, Span(slot.text, slot.style)]
            canvas.words((left + right) / 2, middle, text, ink, anchor="middle")


def arrows_from(key: int, scene: Scene, areas: Mapping[int, Area]) -> Iterator[Arrow]:
    thing, area = scene.things[key], areas[key]
    for index, (slot, end) in enumerate(zip(thing.slots, edges(thing)[1:], strict=True), 1):
        if slot.target is None:
            continue
        x, y = dot = area.left + end - 1, area.top + 1
        leads: list[tuple[float, Lead]] = [(0, [dot, (x, area.bottom)]), (2, [dot, (x, area.top)])]
        if index == len(thing.slots):
            leads.append((-2 if sideways(thing) is not None else 0, [dot, (area.right, y)]))
        target = areas[slot.target]
        yield Arrow(leads, target, ports(scene.things[slot.target], target), arrow_ink(thing, slot))
