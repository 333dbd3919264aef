"""Finding garbage without tracing the whole program.

The forms still to be evaluated are the roots. We count their mentions of each name, and keep for
each name the definitions that mention it. Only a name that has lost a mention can have become
garbage; from such a suspect we search backwards for a root, which also finds cycles.

The way that a search finds is remembered: each name on it is held by the next. A name that is
still held needs no new search, so walking down a long list of named pairs takes linear time.
"""

from collections.abc import Iterable
from itertools import pairwise

from trmdoc.terms.nodes import Define, Term

_FEW = 8  # names


class References:
    def __init__(self) -> None:
        self._roots: dict[str, int] = {}
        self._mentions: dict[str, set[str]] = {}  # of each defined name: the names in its value
        self._referrers: dict[str, dict[str, None]] = {}  # the inverse, oldest first
        self._suspects: dict[str, None] = {}
        self._holders: dict[str, str] = {}  # following them never goes round in a circle

    def add_root(self, term: Term) -> None:
        roots = self._roots
        for name, count in term.free.items():
            roots[name] = roots.get(name, 0) + count

    def remove_root(self, term: Term) -> None:
        roots = self._roots
        for name, count in term.free.items():
            roots[name] = roots.get(name, 0) - count
            if roots[name] <= 0:
                del roots[name]
                self._suspects[name] = None

    def add_definition(self, definition: Define) -> None:
        """A name can have several, if it is going to be defined again."""
        name = definition.variable
        self._mentions.setdefault(name, set()).update(definition.init.free)
        for mentioned in definition.init.free:
            self._referrers.setdefault(mentioned, {})[name] = None
        self._suspects[name] = None

    def remove_definitions(self, name: str) -> None:
        for mentioned in self._mentions.pop(name, ()):
            del self._referrers[mentioned][name]
            if not self._referrers[mentioned]:
                del self._referrers[mentioned]
            self._suspects[mentioned] = None

    def take_garbage(self) -> list[str]:
        """Forget the names that no root can reach, and return them."""
        garbage: list[str] = []
        while self._suspects:
            suspect, _ = self._suspects.popitem()
            if suspect in self._holders:
                if suspect in self._mentions.get(self._holders[suspect], ()):
                    continue
                del self._holders[suspect]
            if suspect in self._mentions and suspect not in self._roots:
                for name in self._cut_off_with(suspect):
                    self.remove_definitions(name)
                    self._holders.pop(name, None)
                    garbage.append(name)
        return garbage

    def _cut_off_with(self, suspect: str) -> Iterable[str]:
        """The suspect and all that lead to it, or nothing if a root is among those."""
        found = {suspect}
        way = [suspect]
        # Newer definitions are nearer to the hole, so they are tried first.
        searches = [reversed(self._referrers.get(suspect, {}))]
        while searches:
            name = next(searches[-1], None)
            if name is None:
                searches.pop()
                way.pop()
            elif name in self._roots:
                if len(way) > 1:
                    self._holders.pop(name, None)  # it may have been held by one on the way
                    self._holders.update(pairwise([*way, name]))
                return ()
            elif name not in found:
                if name in self._holders and self._is_held_without(name, way):
                    self._holders.update(pairwise([*way, name]))
                    return ()
                found.add(name)
                way.append(name)
                searches.append(reversed(self._referrers.get(name, {})))
        return found

    def _is_held_without(self, name: str, others: list[str]) -> bool:
        """False also if the others hold too many names to tell quickly."""
        held = others[: _FEW + 1]
        for holder in held:  # it grows
            held += (n for n in self._mentions.get(holder, ()) if self._holders.get(n) == holder)
            if len(held) > _FEW:
                return False
        return name not in held
