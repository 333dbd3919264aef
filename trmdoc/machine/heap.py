"""Objects that have names. Each is a definition in the store, so a row shows all of them."""

from collections.abc import Mapping
from functools import cached_property

from trmdoc.descent import Descent, descend, each
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import App, Begin, Define, If, Or, Pair, Term, Vector, list_length
from trmdoc.terms.objects import Ref, Stream, noun_for

_DATA = frozenset({"pair", "vector"})
_BUILT_BY_RULES = (App, If, Begin, Or, Stream)


class Heap:
    def __init__(
        self, kinds: frozenset[str], definitions: Mapping[str, Define], supply: NameSupply
    ) -> None:
        self.kinds = kinds
        self.has_data = bool(kinds & _DATA)
        self.definitions = definitions
        self.new: list[Define] = []  # of the step that is being worked out
        self._supply = supply

    def named(self, value: Term) -> Term:
        """A new value, with a name for each new object in it whose kind gets names."""
        if value.object_kind in self.kinds - _DATA:
            return self._add(self._supply.fresh(noun_for(value)), value)
        return self.closed(value)

    def _add(self, name: str, content: Term) -> Ref:
        self.new.append(Define(name, content))
        return Ref(name)

    def opened(self, value: Term) -> Term:
        """A named pair or vector, in a shape that a builtin can walk like any other."""
        if type(value) is Ref:
            content = self.definitions[value.name].init
            if view := _VIEWS.get(content.object_kind):
                return view(value, content, self)
        return value

    def closed(self, result: Term) -> Term:
        """What a builtin made of opened values, with names in place of all pairs and vectors."""
        if isinstance(result, _Opened):
            return result.ref
        has_objects = self.has_data and (result.parts or result.object_kind)
        return descend(self._closed(result)) if has_objects else result

    def _closed(self, term: Term) -> Descent[Term]:
        if isinstance(term, _Opened):
            return term.ref
        if term.object_kind not in _DATA and type(term) not in _BUILT_BY_RULES:
            return term
        name = term.object_kind in self.kinds and self._supply.fresh(term.object_kind)
        parts = tuple((yield from each(self._closed, term.parts)))
        term = term if parts == term.parts else term.rebuild(parts)
        return self._add(name, term) if name else term


class _Opened(Term):
    """It looks at the store only as far as it is walked, so it may be part of a cycle."""

    def __init__(self, ref: Ref, content: Term, heap: Heap) -> None:
        self.ref, self.name, self.content, self.heap = ref, ref.name, content, heap

    @cached_property
    def parts(self) -> tuple[Term, ...]:  # type: ignore[override]
        return tuple(map(self.heap.opened, self.content.parts))

    def as_written(self) -> Term:
        return self.ref


class _OpenedVector(_Opened, Vector):
    pass


class _OpenedPair(_Opened, Pair):
    @property
    def car(self) -> Term:  # type: ignore[override]
        return self.parts[0]

    @property
    def cdr(self) -> Term:  # type: ignore[override]
        return self.parts[1]

    @cached_property
    def length(self) -> int | None:  # type: ignore[override]
        seen, rest = set[str](), self.ref.as_written()
        while type(rest) is Ref and rest.name not in seen:
            if not isinstance(content := self.heap.definitions[rest.name].init, Pair):
                return None
            seen.add(rest.name)
            rest = content.cdr
        return len(seen) if list_length(rest) == 0 else None


_VIEWS: dict[str, type[_Opened]] = {"pair": _OpenedPair, "vector": _OpenedVector}
