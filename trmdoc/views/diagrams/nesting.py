"""Where the things of an environment diagram stand: each under the frame that it was made in.

All the steps are laid out together, so nothing moves. Things that are never there at the same time
take turns in one place.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from trmdoc.descent import Descent, descend
from trmdoc.printing.layout import Line, Span, line_text
from trmdoc.views.diagrams.canvas import PAGE_WIDTH, SMALL, Area, units
from trmdoc.views.diagrams.cells import CELL, area_of
from trmdoc.views.diagrams.scene import GLOBAL, Scene, Slot, Thing
from trmdoc.views.diagrams.shelving import shelved

LINE = 1.25  # units, in a procedure's code
CODE_BELOW = CELL + 2  # from the top of its circles
_WIDEST = int(PAGE_WIDTH * 1.2)  # beyond that, shrinking it to the page would make it illegible
_BREVITIES = 2
_NARROWEST = 24  # units that a frame's children get, however deep it is

Placed = dict[tuple[int, int], Area]  # by the picture's index and the thing's key


class _Cluster(NamedTuple):
    width: int
    height: int
    anchors: tuple[int, int]  # between these, arrows go up to the frame above or come from it
    areas: Placed


def code_area(procedure: Thing, circles: Area) -> Area:
    width, height, indent = _code_size(procedure)
    left, top = circles.left - indent, circles.top + CODE_BELOW
    return Area(left, top, left + width, top + height)


def _code_size(procedure: Thing) -> tuple[int, int, int]:
    lines = [*map(line_text, procedure.caption)]
    width = max(units(line.rstrip(), 0, SMALL) for line in lines)
    return width, int(len(lines) * LINE + 0.9), min(width // 2 - CELL, 4)


def heading(frame: Thing) -> Line:
    words = (span._replace(text=f" {span.text}") for line in frame.caption for span in line)
    return [Span(frame.title, "builtin"), *(span for span in words if span.text.strip())]


def binding_width(slot: Slot) -> int:
    """For one that holds an arrow, as far as its dot."""
    return units(f"{slot.name}: {slot.text}".strip(), 10)


def dot_column(frame: Thing) -> int:
    return max((binding_width(slot) for slot in frame.slots if slot.target is not None), default=0)


def nested(scenes: Sequence[Scene], gap: int) -> tuple[Sequence[Scene], Placed]:
    """With the fullest captions that let each frame have its children side by side."""
    times = range(len(scenes))
    for _ in range(_BREVITIES):
        whole = descend(_Nesting(scenes, gap).frame(GLOBAL, times, 10**6))
        if whole.width <= PAGE_WIDTH * 1.1:
            return scenes, whole.areas
        scenes = [_briefer(scene) for scene in scenes]
    return scenes, descend(_Nesting(scenes, gap).frame(GLOBAL, times, _WIDEST)).areas


def _briefer(scene: Scene) -> Scene:
    things = {k: t._replace(captions=t.captions[1:] or t.captions) for k, t in scene.things.items()}
    return scene._replace(things=things)


def _moved(areas: Placed, x: int, y: int) -> Placed:
    return {k: Area(a.left + x, a.top + y, a.right + x, a.bottom + y) for k, a in areas.items()}


class _Nesting:
    def __init__(self, scenes: Sequence[Scene], gap: int) -> None:
        self.scenes, self.gap = scenes, gap
        self.owners: dict[int, int] = {}  # the frame that each object stands under
        for scene in reversed(scenes):
            self.owners = dict(_owners(scene)) | self.owners

    def frame(self, key: int, times: Sequence[int], room: int) -> Descent[_Cluster]:
        versions = [self.scenes[time].things[key] for time in times]
        headings = (units(line_text(heading(each)), 8, SMALL) for each in versions)
        widths = (binding_width(s) + (s.target is not None) for v in versions for s in v.slots)
        width, height = max(*headings, *widths, 4), CELL * (1 + max(len(v.slots) for v in versions))
        children = yield from self.children(key, times, max(room, _NARROWEST))
        column = max(map(dot_column, versions))
        areas: Placed = {}
        x = max(column + 1 - children[0].anchors[0], 0) if children and column else 0
        top = first_top = height + self.gap + 1
        right, bottom = width, height
        for child in children:
            if areas and x + child.width > room:
                x, top = 1, bottom + self.gap + 1
            areas |= _moved(child.areas, x, top)
            width = max(width, x + child.anchors[1] + 1) if top == first_top else width
            right, bottom = max(right, x + child.width), max(bottom, top + child.height)
            x += child.width + self.gap
        box = Area(0, 0, max(width, right) if key == GLOBAL else width, height)
        return _Cluster(
            max(right, width), bottom, (1, 3), areas | {(time, key): box for time in times}
        )

    def children(self, home: int, times: Sequence[int], room: int) -> Descent[list[_Cluster]]:
        lives: dict[int, list[int]] = {}
        for time in times:
            for key, thing in self.scenes[time].things.items():
                if not thing.is_data and key != GLOBAL and (thing.frame or GLOBAL) == home:
                    lives.setdefault(key, []).append(time)
        procedures, frames = list[_Cluster](), list[_Cluster]()
        first = {key: self.scenes[life[0]].things[key] for key, life in lives.items()}
        for key, life in sorted(lives.items(), key=lambda item: first[item[0]].rank):
            if first[key].kind == "frame":
                _share_a_place(frames, (yield self.frame(key, life, room - 1)))
            else:
                _share_a_place(procedures, self.procedure(key, life))
        return [*procedures, *self.data(home, times, room), *frames]

    def procedure(self, key: int, times: Sequence[int]) -> _Cluster:
        sizes = {time: _code_size(self.scenes[time].things[key]) for time in times}
        width, height, indent = map(max, zip(*sizes.values(), strict=True))
        areas = {(time, key): Area(x, 0, x + 2 * CELL, CELL) for time, (*_, x) in sizes.items()}
        return _Cluster(width, CODE_BELOW + height, (indent + 1, indent + 3), areas)

    def data(self, home: int, times: Sequence[int], room: int) -> Iterator[_Cluster]:
        pictures = []
        for scene in (self.scenes[time] for time in times):
            own = {
                k: t for k, t in scene.things.items() if t.is_data and self.owner(k, scene) == home
            }
            pictures.append((own, [key for key in scene.things[home].targets if key in own]))
        # Arrows from above come down on the left.
        lanes = min(max(1, *(len(roots) for _, roots in pictures)), 8) - 1
        areas = {
            (time, key): area_of(objects[key], (lanes + left, row * (CELL + self.gap)))
            for time, (objects, _), places in zip(
                times,
                pictures,
                shelved(pictures, {}, min(room, PAGE_WIDTH) - lanes, self.gap),
                strict=True,
            )
            for key, (left, row) in places.items()
        }
        if areas:
            _, _, width, height = map(max, zip(*areas.values(), strict=True))
            yield _Cluster(width, height, (0, lanes + 2), areas)

    def owner(self, key: int, scene: Scene) -> int:
        return self.owners[key] if self.owners[key] in scene.things else GLOBAL


def _owners(scene: Scene) -> Mapping[int, int]:
    """The oldest frame that leads to each object without passing another frame."""
    owners: dict[int, int] = {}
    for home, frame in scene.things.items():
        found = [*frame.targets] if frame.kind == "frame" else []
        for key in found:  # it grows
            if scene.things[key].is_data and key not in owners:
                owners[key] = home
                found += scene.things[key].targets
    return dict.fromkeys(scene.things, GLOBAL) | owners


def _share_a_place(blocks: list[_Cluster], new: _Cluster) -> None:
    times = {time for time, _ in new.areas}
    for index, old in enumerate(blocks):
        if times.isdisjoint(time for time, _ in old.areas):
            width, height = max(old.width, new.width), max(old.height, new.height)
            blocks[index] = _Cluster(
                width, height, max(old.anchors, new.anchors), old.areas | new.areas
            )
            return
    blocks.append(new)
