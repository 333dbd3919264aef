"""Box-and-pointer diagrams."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from trmdoc.printing.layout import Span
from trmdoc.views.diagrams.canvas import PAGE_WIDTH, USUAL, Area, Canvas, units
from trmdoc.views.diagrams.cells import CELL, area_of, arrows_from, draw_object
from trmdoc.views.diagrams.routing import Arrow
from trmdoc.views.diagrams.scene import Scene
from trmdoc.views.diagrams.shelving import Places, shelved

_LABEL_ARROW = 2  # units


def _names(scene: Scene) -> dict[int, list[str]]:
    """Of the variables that point to each object. A value that has none gets an empty one."""
    names: dict[int, list[str]] = {}
    for root in scene.roots:
        if root.target is not None:
            names.setdefault(root.target, []).append(root.name)
    return {key: [*filter(None, own)] or [""] for key, own in names.items()}


def _labels(scene: Scene, places: Places) -> Iterator[tuple[int, str, bool]]:
    """Each with whether it stands above its object. The first name at the left edge does not."""
    for key, names in _names(scene).items():
        is_at_edge = not places[key].left
        if is_at_edge:
            yield key, names[0], False
        if others := ", ".join(names[is_at_edge:]):
            yield key, others, True


def box_diagrams(scenes: Sequence[Scene], gap: int) -> Iterator[tuple[Canvas, list[Arrow]]]:
    pictures = [(scene.things, [*_names(scene)]) for scene in scenes]
    names = (root.name for scene in scenes for root in scene.roots)
    room = PAGE_WIDTH - _LABEL_ARROW - max(map(units, names), default=0)
    least: dict[int, int] = {}  # so that a label above an object has room
    while True:
        layouts = shelved(pictures, least, room, gap)
        labels = [[*_labels(*pair)] for pair in zip(scenes, layouts, strict=True)]
        needs = [
            (key, CELL + units(text, 1))
            for own in labels
            for key, text, is_above in own
            if is_above
        ]
        if not (more := {k: need for k, need in sorted(needs) if need > least.get(k, 0)}):
            break
        least |= more
    labelled = {
        places[key].row
        for places, own in zip(layouts, labels, strict=True)
        for key, _, is_above in own
        if is_above
    }
    rows = range(1 + max((place.row for each in layouts for place in each.values()), default=0))
    tops = [*accumulate(CELL + gap + (CELL + _LABEL_ARROW - 1) * (row in labelled) for row in rows)]
    for scene, places, own in zip(scenes, layouts, labels, strict=True):
        canvas = Canvas()
        areas = {k: area_of(scene.things[k], (x, tops[row])) for k, (x, row) in places.items()}
        for key, area in areas.items():
            draw_object(canvas, scene.things[key], area)
        for key, text, is_above in own:
            draw_label(canvas, text, areas[key], is_above)
        yield canvas, [arrow for key in areas for arrow in arrows_from(key, scene, areas)]


def draw_label(canvas: Canvas, text: str, area: Area, is_above: bool = False) -> None:
    """With its arrow. One above leaves room on its left for the arrow of a `car`."""
    left, top = area[:2]
    if is_above:
        x = min(left + CELL + 1, area.right - 1)
        canvas.words(x - 0.4, top - _LABEL_ARROW - 0.4, [Span(text)])
        canvas.arrow([(x, top - 1), (x, top)], USUAL, tail=0.6)
        canvas.solids += [
            Area(x, top - 3, x + units(text) - 1, top - 2),
            Area(x, top - 1, x, top - 1),
        ]
    else:
        start = left - _LABEL_ARROW
        canvas.words(start - 0.3, top + 1, [Span(text)], anchor="end")
        canvas.arrow([(start, top + 1), (left, top + 1)], USUAL)
        canvas.solids.append(Area(start - units(text, 2), top + 1, left, top + 1))
