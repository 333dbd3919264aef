"""Where objects stand: a `cdr` on the right, a `car` below, and each where it stood before."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from trmdoc.views.diagrams.cells import downwards, edges, sideways
from trmdoc.views.diagrams.scene import Thing, reached

_PATIENCE = 2  # how many more arrows may bend for the sake of keeping objects in their places
_OVERHANG = 1.15  # a picture is shrunk this much before a list is broken


class Place(NamedTuple):
    left: int
    row: int


Objects = Mapping[int, Thing]
Places = dict[int, Place]


def shelved(
    pictures: Sequence[tuple[Objects, Sequence[int]]], least: Mapping[int, int], room: int, gap: int
) -> list[Places]:
    """For the objects of each picture, which has some roots. Some must have a `least` width.

    Either the first picture is the tidiest, as suits a list that is rewired, or the last, as suits
    one that is built from its end. The others keep its places if they can.
    """
    widths = dict(least)
    for objects, _ in pictures:
        widths |= {key: max(edges(thing)[-1], widths.get(key, 0)) for key, thing in objects.items()}
    forwards = _in_turn(pictures, widths, room, gap)
    backwards = _in_turn(pictures[::-1], widths, room, gap)[::-1] if pictures[1:] else forwards

    def untidiness(series: Sequence[Places]) -> int:
        moves = (now[k] != then[k] for then, now in pairwise(series) for k in now.keys() & then)
        return sum(map(_bends, (objects for objects, _ in pictures), series)) + sum(moves)

    return min(forwards, backwards, key=untidiness)


def _in_turn(
    pictures: Sequence[tuple[Objects, Sequence[int]]],
    widths: Mapping[int, int],
    room: int,
    gap: int,
) -> list[Places]:
    found: list[Places] = []
    for objects, roots in pictures:
        choices = [_Shelves(objects, widths, room, gap, {}).filled(roots)]
        if pinned := {k: p for last in found[-1:] for k, p in last.items() if k in objects}:
            choices.append(_Shelves(objects, widths, room, gap, pinned).filled(roots))
        is_tidy = _bends(objects, choices[-1]) <= _bends(objects, choices[0]) + _PATIENCE
        found.append(choices[-1] if is_tidy else choices[0])
    return found


def _bends(objects: Objects, places: Places) -> int:
    bends = 0
    for key, (left, row) in places.items():
        if (beside := places.get(sideways(objects[key]) or 0)) is not None:
            bends += beside.row != row or beside.left <= left
        below = ((places[k], x) for k, x in downwards(objects[key]) if k in places)
        bends += sum(place.left != left + x or place.row <= row for place, x in below)
    return bends


class _Shelves:
    """A list goes below all that stands above it, and lists in lists go from right to left.

    So nothing comes to stand under a `car` whose arrow is still to go down.
    """

    def __init__(
        self, objects: Objects, widths: Mapping[int, int], room: int, gap: int, pinned: Places
    ) -> None:
        self.objects, self.widths, self.room, self.gap = objects, widths, room, gap
        self.places = dict(pinned)
        self.spans = [(left, left + widths[key], row) for key, (left, row) in pinned.items()]

    def filled(self, roots: Sequence[int]) -> Places:
        self.follow(list(self.places))
        parts = {key: {*reached(self.objects, [key])} for key in (*roots, *self.objects)}
        inner = {part for key in parts for part in parts[key] if key not in parts[part]}
        # One that is part of another comes after that.
        for key in sorted(parts, key=inner.__contains__):
            if self.is_due(key):
                self.follow(self.shelve(key, 0, 0))
        return self.places

    def is_due(self, key: int | None) -> bool:
        return key in self.objects and key not in self.places

    def follow(self, placed: Sequence[int]) -> None:
        waiting = [*self.next_to(placed)]
        while waiting:
            key, left, row = waiting.pop()
            if self.is_due(key):
                is_off_the_page = left + self.widths[key] > self.room
                if is_off_the_page and left:
                    waiting.insert(0, (key, 0, row + 1))
                else:
                    waiting += self.next_to(self.shelve(key, left, row))

    def next_to(self, keys: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        """What they point to, and where that should stand. The last is placed first."""
        for key in keys:
            thing, (left, row) = self.objects[key], self.places[key]
            if (rest := sideways(thing)) is not None:
                yield rest, left + self.widths[key] + self.gap, row
            for target, offset in downwards(thing):
                yield target, left + offset, row + 1

    def shelve(self, first: int, left: int, row: int) -> list[int]:
        """As much of a list as fits on one row."""
        chain = self.chain(first)
        lefts = [left]
        for index, key in enumerate(chain):
            lefts.append(lefts[-1] + self.breadth(key, chain[index + 1 :]) + self.gap)
        if lefts[-1] - self.gap > self.room * _OVERHANG:
            fitting = sum(end - self.gap <= self.room for end in lefts[1:])
            chain = chain[: max(fitting, 1)]
        right = lefts[len(chain) - 1] + self.widths[chain[-1]]
        above = (
            r + 1
            for start, end, r in self.spans
            if start < right + self.gap and left < end + self.gap
        )
        row = max(row, *above, 0)
        self.spans.append((left, right, row))
        self.places |= {key: Place(x, row) for key, x in zip(chain, lefts, strict=False)}
        return chain

    def chain(self, first: int) -> list[int]:
        chain = [first]
        while self.is_due(rest := sideways(last := self.objects[chain[-1]])) and rest not in chain:
            assert rest is not None
            # As with the front and the rear of a queue: the list in the `car` stays in one piece.
            if any(rest in self.along(below, chain) for below, _ in downwards(last)):
                break
            chain.append(rest)
        return chain

    def along(self, key: int | None, until: Sequence[int]) -> list[int]:
        found: list[int] = []
        while key is not None and self.is_due(key) and key not in found and key not in until:
            found.append(key)
            key = sideways(self.objects[key])
        return found

    def breadth(self, key: int, later: Sequence[int]) -> int:
        """A pair is spaced out so that a plain object below it is on a level with the next."""
        below = [target for target, _ in downwards(self.objects[key]) if self.is_due(target)]
        is_plain = below and not self.objects[below[0]].targets
        is_followed = any(downwards(self.objects[each]) for each in later[:1])
        return max(self.widths[key], self.widths[below[0]] if is_plain and is_followed else 0)
