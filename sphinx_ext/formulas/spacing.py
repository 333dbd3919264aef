"""The gaps between atoms, and where a long formula may break."""

import re
from collections.abc import Iterator

from .shapes import Atom, Atoms, Braced, Kern, Kind, Prose, Size

THIN, MEDIUM, THICK = 3 / 18, 4 / 18, 5 / 18
Placed = tuple[float, Atom]  # with the gap before it


def spaced(atoms: Atoms, size: Size) -> Iterator[Placed]:
    """Each atom with the gap before it, by the rules of chapter 18 of The TeXbook."""
    previous: Kind | None = None
    for index, atom in enumerate(atoms):
        if atom.kind == "bin":
            later = (atoms[i].kind for i in range(index + 1, len(atoms)))
            following = next((kind for kind in later if kind != "space"), "close")
            is_between = previous in ("ord", "close", "inner")
            if not is_between or following in ("rel", "close", "punct"):
                atom = atom._replace(kind="ord")
        if atom.kind == "space":
            yield 0, atom
            continue
        yield _gap(previous, atom.kind, "script" in size) if previous else 0, atom
        previous = atom.kind


def _gap(left: Kind, right: Kind, is_script: bool) -> float:
    if (left, right) in (("op", "ord"), ("op", "op")) or (
        right == "op" and left in ("ord", "close", "inner")
    ):
        return THIN
    if is_script or left == "open":
        return 0
    if left == "punct":
        return THIN
    if "bin" in (left, right):
        return MEDIUM
    if "rel" in (left, right):
        return 0 if left == right or right in ("close", "punct") else THICK
    return THIN if "inner" in (left, right) and right != "close" else 0


def pieces(atoms: Atoms, size: Size) -> list[list[Placed]]:
    """Cut after each operator, comma, word and wide space. A piece ends with the gap after it."""
    found: list[list[Placed]] = [[]]
    may_cut = False
    for gap, atom in _unbraced(atoms, size):
        if may_cut and atom.kind not in ("rel", "punct", "space", "close"):
            found[-1].append((0, Atom(Kern(gap), "space")))
            found.append([])
            gap = 0
        found[-1].append((gap, atom))
        match atom.shape:
            case Prose(text):
                may_cut = text.endswith(" ")
            case Kern(width):
                may_cut |= width >= 0.3
            case _:
                may_cut = atom.kind in ("rel", "bin", "punct")
    return found


def _unbraced(atoms: Atoms, size: Size) -> Iterator[Placed]:
    for gap, atom in spaced(atoms, size):
        match atom:
            case Atom(Braced([_, *_] as body), "ord"):
                (_, first), *others = _unbraced(body, size)
                yield from [(gap, first), *others]
            case Atom(Prose(text, faces)):
                for index, word in enumerate(re.findall("[^ ]+ *| +", text)):
                    yield 0 if index else gap, Atom(Prose(word, faces))
            case _:
                yield gap, atom
