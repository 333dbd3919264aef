"""What a diagram shows, as plain data: things, and the slots by which they point to each other."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Literal, NamedTuple

from trmdoc.printing.layout import Line, Span, Style

GLOBAL = 0  # the key of the global frame
EMPTY_LIST, FOLDED = "'()", "…"
_MOST_CELLS = 12


class Slot(NamedTuple):
    """A variable, or a cell of an object. It holds a text or an arrow."""

    name: str
    text: str = ""
    style: Style = "plain"
    target: int | None = None
    is_changed: bool = False


class Thing(NamedTuple):
    kind: Literal["frame", "procedure", "pair", "vector", "record", "promise", "forced", "atom"]
    title: str = ""
    slots: Sequence[Slot] = ()
    frame: int | None = None  # that it was made in; for a frame, its parent
    # A procedure's code, or what a frame is a call of: in full, and ever more briefly.
    captions: Sequence[Sequence[Line]] = ((),)
    rank: tuple[int, ...] = ()  # among its neighbours
    is_new: bool = False
    is_dead: bool = False

    @property
    def targets(self) -> list[int]:
        return [slot.target for slot in self.slots if slot.target is not None]

    @property
    def links(self) -> list[int]:
        """All that its arrows point to."""
        return self.targets if self.frame is None else [*self.targets, self.frame]

    @property
    def caption(self) -> Sequence[Line]:
        return self.captions[0]

    @property
    def is_data(self) -> bool:
        return self.kind not in ("frame", "procedure")


class Scene(NamedTuple):
    things: Mapping[int, Thing]  # a key stands for the same thing at every step of a run
    roots: Sequence[Slot] = ()  # the arrows that come from no thing
    current: int | None = None  # frame
    left_out: int = 0


def reached(things: Mapping[int, Thing], starts: Iterable[int]) -> Iterator[int]:
    """All that arrows lead to, nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for key in found:  # it grows
        yield key
        for other in things[key].links:
            if other in things and other not in seen:
                seen.add(other)
                found.append(other)


def with_changes(now: Scene, before: Mapping[int, Thing], marks_new: bool) -> Scene:
    """What is new since the step before is marked, and so is each slot that holds another value."""

    def marked(slots: Sequence[Slot], old: Sequence[Slot]) -> list[Slot]:
        places = zip(slots, [*old, *[None] * len(slots)], strict=False)
        return [s._replace(is_changed=s not in old if s.name else s != was) for s, was in places]

    things = {
        key: thing._replace(slots=marked(thing.slots, before[key].slots))
        if key in before
        else thing._replace(is_new=marks_new)
        for key, thing in now.things.items()
    }
    return now._replace(things=things)


def folded(scene: Scene, most: int) -> Scene:
    """At most so many things, and so many variables in a frame: those nearest to the action."""
    order = _by_distance(scene)
    kept = set(order[:most])
    left_out = len(order) - len(kept)
    things = {}
    for key, thing in scene.things.items():
        if key in kept:
            slots = _some(thing.slots, most if thing.kind == "frame" else _MOST_CELLS, kept)
            left_out += len({*thing.slots} - {*slots}) * (len(slots) < len(thing.slots))
            things[key] = thing._replace(slots=[_within(slot, kept) for slot in slots])
            if thing.frame is not None and thing.frame not in kept:
                home = [Span(f"↑ {scene.things[thing.frame].title}", "comment")]
                captions = [[*lines, home] for lines in thing.captions]
                things[key] = things[key]._replace(frame=None, captions=captions)
    roots = [root for root in scene.roots if root.target in kept]
    return Scene(things, roots, scene.current, left_out)


def _by_distance(scene: Scene) -> list[int]:
    things = scene.things
    neighbours = {key: thing.links for key, thing in things.items()}
    for key, thing in sorted(things.items(), key=lambda item: item[1].rank, reverse=True):
        for other in thing.links:
            neighbours[other].append(key)
    changed = [k for k, t in things.items() if t.is_new or any(s.is_changed for s in t.slots)]
    roots = [root.target for root in scene.roots if root.target is not None]
    action = [key for key in (GLOBAL, scene.current) if key in things] + changed[:3] + roots
    order: list[int] = []
    seen: set[int] = set()
    for starts in (action, things):
        wave = [key for key in dict.fromkeys(starts) if key is not None and key not in seen]
        seen.update(wave)
        for key in wave:  # it grows
            wave += (near := [o for o in dict.fromkeys(neighbours[key]) if o not in seen])
            seen.update(near)
        order += wave
    return order


def _some(slots: Sequence[Slot], most: int, kept: Set[int]) -> Sequence[Slot]:
    """With one folded slot for each run of those that are left out."""
    if len(slots) <= most:
        return slots
    ranked = sorted(
        range(len(slots)),
        key=lambda i: (not slots[i].is_changed, slots[i].target not in kept, i < len(slots) - 1),
    )
    chosen = set(ranked[: most - 2])
    return [
        slot if index in chosen else Slot("", FOLDED, "comment")
        for index, slot in enumerate(slots)
        if {index, index - 1} & chosen or not index
    ]


def _within(slot: Slot, kept: Set[int]) -> Slot:
    is_cut = slot.target is not None and slot.target not in kept
    return slot._replace(text=FOLDED, style="comment", target=None) if is_cut else slot
