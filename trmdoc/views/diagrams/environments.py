"""Environment diagrams: frames, and procedures as two circles."""

from collections.abc import Iterator, Mapping, Sequence

from trmdoc.printing.layout import Span
from trmdoc.views.diagrams.canvas import CURRENT, SMALL, Area, Canvas, ink_of
from trmdoc.views.diagrams.cells import CELL, arrow_ink, arrows_from, draw_object, ports
from trmdoc.views.diagrams.nesting import (
    LINE,
    binding_width,
    code_area,
    dot_column,
    heading,
    nested,
)
from trmdoc.views.diagrams.routing import Arrow, Lead, ports_of
from trmdoc.views.diagrams.scene import Scene, Slot, Thing

_REACH = 7  # units to either side of its target, within which an arrow may leave a frame


def environment_diagrams(scenes: Sequence[Scene], gap: int) -> Iterator[tuple[Canvas, list[Arrow]]]:
    scenes, placed = nested(scenes, gap)
    for time, scene in enumerate(scenes):
        canvas, arrows = Canvas(), list[Arrow]()
        areas = {key: placed[time, key] for key in scene.things}
        for key, thing in scene.things.items():
            if thing.kind == "frame":
                arrows += _frame(canvas, key, scene, areas)
            elif thing.kind == "procedure":
                _procedure(canvas, thing, areas[key])
            else:
                draw_object(canvas, thing, areas[key])
                arrows += arrows_from(key, scene, areas)
            if thing.frame is not None:
                arrows.append(_to_its_frame(thing, areas[key], areas[thing.frame]))
        yield canvas, arrows


def _frame(canvas: Canvas, key: int, scene: Scene, areas: Mapping[int, Area]) -> Iterator[Arrow]:
    frame, area = scene.things[key], areas[key]
    ink = CURRENT if key == scene.current else ink_of(frame)
    canvas.box(
        area, ink, 0, "current" if key == scene.current else "" if frame.is_dead else "panel"
    )
    canvas.words(area.left + 0.5, area.top + 1, heading(frame), ink, SMALL)

    def rank(slot: Slot) -> tuple[int, ...]:
        """The arrow that goes furthest starts highest, so that none crosses another."""
        target = None if slot.target is None else areas[slot.target]
        return (1, -target.left, target.top) if target else (0,)

    for index, slot in enumerate(sorted(frame.slots, key=rank), 1):
        y, column = area.top + CELL * index + 1, area.left + dot_column(frame)
        if slot.is_changed:
            end = column + 1 if slot.target is not None else area.left + binding_width(slot)
            canvas.tint(area.left + 0.1, y - 0.9, end - 0.1, y + 0.9, "changed")
        name = [Span(f"{slot.name}: " if slot.text else f"{slot.name}:")] if slot.name else []
        canvas.words(area.left + 0.5, y, [*name, Span(slot.text, slot.style)], ink)
        if slot.target is not None:
            target = areas[slot.target]
            canvas.dot((column, y), arrow_ink(frame, slot))
            leads = _leads(area, column, y, target)
            yield Arrow(
                leads, target, ports(scene.things[slot.target], target), arrow_ink(frame, slot)
            )


def _leads(frame: Area, column: int, y: int, target: Area) -> list[tuple[float, Lead]]:
    """From a dot to the right edge, or to the right and then down. Only dots are below a dot."""
    near = min(max(target.left, column + 1), frame.right - 1)
    drops = range(max(near - _REACH, column + 1), min(near + _REACH + 1, frame.right))
    leads: list[tuple[float, Lead]] = [(0, [(column, y), (x, y), (x, frame.bottom)]) for x in drops]
    return [*leads, (0, [(column, y), (frame.right, y)])]


def _procedure(canvas: Canvas, procedure: Thing, circles: Area) -> None:
    ink, (left, top, _, _), code = ink_of(procedure), circles, code_area(procedure, circles)
    for x in (left + 1, left + 3):
        canvas.ring((x, top + 1), ink)
        canvas.dot((x, top + 1), ink)
    canvas.arrow([(left + 1, top + 1), (left + 1, code.top)], ink)
    for index, line in enumerate(procedure.caption):
        canvas.words(code.left, code.top + (index + 0.6) * LINE, line, ink, SMALL)
    canvas.solids += [circles._replace(bottom=code.top), code]


def _to_its_frame(thing: Thing, area: Area, frame: Area) -> Arrow:
    leads: list[tuple[float, Lead]]
    if thing.kind == "procedure":
        x, y = area.left + 3, area.top + 1
        leads = [(0, [(x, y), (x, area.top)]), (0, [(x, y), (area.right, y)])]
    else:
        starts = range(area.left + 1, area.right)
        middle = (area.left + min(area.right, frame.right)) // 2
        leads = [(abs(x - middle) / 20, [(x, area.top + 1), (x, area.top)]) for x in starts]
    ports_ = ports_of(frame, left=4, top=12, bottom=0, right=1)
    return Arrow(leads, frame, ports_, ink_of(thing), starts_at_edge=thing.kind != "procedure")
