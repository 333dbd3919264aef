"""Which names are bound during expansion, and which bindings are in the way.

When a form needs a keyword or a builtin where the user has bound that name, the binding is noted as
a captor. `hygiene.py` then expands again, with the captors renamed.
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import contextmanager

from trmdoc.reading.data import Datum, Name, StandardName
from trmdoc.terms.names import NameSupply
from trmdoc.terms.special_forms import FORMS


class Scopes:
    def __init__(self, in_use: Set[str], renamed: Mapping[Name, str]) -> None:
        self._in_use = in_use
        self._renamed = renamed
        self._binders: dict[str, list[Name]] = {}  # of each name, innermost last
        self._globals: dict[str, Name] = {}
        self.captors: dict[Name, None] = {}
        self.needed: set[str] = set()  # the standard names that some row may mention
        self.spellings: dict[Name, str] = {}  # for each occurrence of a renamed variable
        self.temporaries: dict[str, str] = {}

    def declare_global(self, name: Name) -> None:
        if name.text not in self._globals:
            self._globals[name.text] = name
            self._bind(name)

    @contextmanager
    def binding(self, names: Sequence[Name]) -> Iterator[tuple[str, ...]]:
        """A scope, which gives the names as they will be spelled."""
        seen = set()
        for name in names:
            if name.text in seen:
                raise name.error(f"The name {name.text} is bound twice here.")
            seen.add(name.text)
        yield tuple(self._bind(name) for name in names)
        for name in names:
            self._binders[name.text].pop()

    def _bind(self, name: Name) -> str:
        self._binders.setdefault(name.text, []).append(name)
        if name.text in FORMS and FORMS[name.text].is_in_rows:
            self._note_captor(name)
        return self.spelling(name)

    def is_bound(self, name: Name) -> bool:
        return bool(self._binders.get(name.text)) and not isinstance(name, StandardName)

    def is_keyword(self, datum: Datum, keyword: str) -> bool:
        """Whether the datum is this keyword, and not a variable that looks like it."""
        return isinstance(datum, Name) and datum.text == keyword and not self.is_bound(datum)

    def spelling(self, name: Name) -> str:
        if (binder := self._binders[name.text][-1]) in self._renamed:
            self.spellings[name] = self._renamed[binder]
        return self._renamed.get(binder, name.text)

    def temporary(self, name: str, near: Datum) -> Name:
        """A name for an expansion's own use, which the program does not have."""
        if name not in self.temporaries:
            is_taken = name in self._in_use
            self.temporaries[name] = NameSupply(self._in_use).fresh(name) if is_taken else name
        return Name(self.temporaries[name], near.position)

    def need_here(self, standard: str) -> None:
        """The standard meaning of this name is about to be printed at this place."""
        for binder in self._binders.get(standard, ()):
            self._note_captor(binder)
        self.needed.add(standard)

    def need_later(self, *standard: str) -> None:
        """A step may bring these builtins into a row, where top-level names are in scope."""
        for name in standard:
            if name in self._globals:
                self._note_captor(self._globals[name])
            self.needed.add(name)

    def _note_captor(self, binder: Name) -> None:
        if binder not in self._renamed:
            self.captors[binder] = None
