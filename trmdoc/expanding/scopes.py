"""Which names are bound during expansion, and which bindings are in the way.

When a form needs a keyword, a builtin or a macro's variable where the user has bound that name, the
binding is noted as a captor. `hygiene.py` then expands again, with the captors renamed.
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from itertools import takewhile
from typing import NamedTuple

from trmdoc.reading.data import Alias, Datum, Name, StandardName
from trmdoc.terms.names import NameSupply
from trmdoc.terms.special_forms import FORMS


class Bound(NamedTuple):
    name: Name
    depth: int  # of its scope; 0 is the top level
    meaning: object = None  # a macro, or a part of a record type. None is a variable


class Scopes:
    def __init__(
        self,
        in_use: Set[str],
        renamed: Mapping[Name, str],
        named: Set[str] = frozenset(),
        words: Set[str] = frozenset(),
    ) -> None:
        self._in_use = in_use
        self._renamed = renamed
        self._named = named  # kinds of object
        self._words = words  # see `Dialect`
        self._bindings: dict[str, list[Bound]] = {}  # of each text, innermost last
        self._open: list[list[Name]] = []  # what each local scope binds
        self.captors: dict[Name, None] = {}
        self.needed: set[str] = set()  # the standard names that some row may mention
        self.spellings: dict[Name, str] = {}  # for each occurrence of a renamed variable
        self.temporaries: dict[str, str] = {}

    @property
    def depth(self) -> int:
        return len(self._open)

    def declare_global(self, name: Name) -> None:
        known = self._own(name, 0)
        if not known or callable(known.meaning):
            self.bind(name)
        elif known.meaning:
            raise name.error(
                f"{name.text} belongs to a record type, so it cannot be defined again."
            )

    @contextmanager
    def binding(self, names: Sequence[Name] = ()) -> Iterator[tuple[str, ...]]:
        """A scope, which gives the names as they will be spelled."""
        self._open.append([])
        yield tuple(map(self.bind, names))
        for name in self._open.pop():
            self._bindings[name.text].pop()

    def bind(self, name: Name, meaning: object = None) -> str:
        """In the innermost scope."""
        others = self._bindings.setdefault(name.text, [])
        for other in takewhile(lambda other: other.depth == self.depth, reversed(others)):
            if other.name.alias is name.alias and self._open:
                raise name.error(f"The name {name.text} is bound twice here.")
            if other.name.alias is not name.alias and not callable(meaning):
                self._note_captor(Bound(name, 0) if name.alias else other)
        others.append(Bound(name, self.depth, meaning))
        if self._open:
            self._open[-1].append(name)
        form = FORMS.get(name.text)
        if name.text in self._words or (form and (form.is_in_rows or form.needs in self._named)):
            self._note_captor(others[-1])
        return self.spelling(name)

    def _own(self, name: Name, depth: int) -> Bound | None:
        for bound in reversed(self._bindings.get(name.text, ())):
            if bound.name.alias is name.alias and bound.depth <= depth:
                return bound
        return None

    def lookup(self, name: Name) -> Bound | None:
        depth = self.depth
        while self._bindings.get(name.text) and not isinstance(name, StandardName):
            if (bound := self._own(name, depth)) or not isinstance(name, Alias):
                return bound
            depth = min(depth, name.depth)
            name = name.original
        return None

    def is_bound(self, name: Name) -> bool:
        return self.lookup(name) is not None

    def is_keyword(self, datum: Datum, keyword: str) -> bool:
        """Whether the datum is this keyword, and not a variable that looks like it."""
        return isinstance(datum, Name) and datum.text == keyword and not self.is_bound(datum)

    def spelling(self, name: Name) -> str:
        """Of a variable that is about to be printed here. Any binding that hides it is a captor."""
        meant = self.lookup(name)
        for bound in takewhile(
            lambda b: b is not meant, reversed(self._bindings.get(name.text, ()))
        ):
            if not meant or bound.depth > meant.depth:
                self._note_captor(bound)
        if meant and meant.name in self._renamed:
            self.spellings[name] = self._renamed[meant.name]
            return self.spellings[name]
        return name.text

    def temporary(self, name: str, near: Datum) -> Name:
        """A name for an expansion's own use, which the program does not have."""
        if name not in self.temporaries:
            is_taken = name in self._in_use
            self.temporaries[name] = NameSupply(self._in_use).fresh(name) if is_taken else name
        return Name(self.temporaries[name], near.position)

    def need_here(self, standard: str) -> None:
        """The standard meaning of this name is about to be printed at this place."""
        for bound in self._bindings.get(standard, ()):
            self._note_captor(bound)
        self.needed.add(standard)

    def need_later(self, *standard: str) -> None:
        """A step may bring these builtins into a row, where top-level names are in scope."""
        for name in standard:
            for bound in takewhile(lambda bound: not bound.depth, self._bindings.get(name, ())):
                self._note_captor(bound)
            self.needed.add(name)

    def _note_captor(self, bound: Bound) -> None:
        if bound.name not in self._renamed and not callable(bound.meaning):  # no row has a macro
            self.captors[bound.name] = None
