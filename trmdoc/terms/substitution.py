"""Replacing free variables by terms, without capture."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from trmdoc.descent import Descent, descend
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import Binder, Set, Term, Var


class Template:
    """A term prepared for having the same names replaced many times, as a procedure's body is.

    Only the nodes above an occurrence are rebuilt. They are listed children first, each with the
    slots that its parts come from, so filling the template in is one loop.
    """

    def __init__(self, term: Term, names: Sequence[str]) -> None:
        self.term = term
        self.names = names
        self.assigned: list[str] = []  # those of the names that `set!` changes
        self._binders: set[str] = set()  # names bound around an occurrence
        self._slots: list[Term] = [term] * len(names)  # the first ones will hold the replacements
        self._steps: list[tuple[int, Callable[[Any], Term], Callable[[list[Term]], Any]]] = []
        self._result = descend(self._plan(term, {name: slot for slot, name in enumerate(names)}))

    def _plan(self, term: Term, slots: Mapping[str, int]) -> Descent[int]:
        if isinstance(term, Var) and term.name in slots:
            return slots[term.name]
        if not term.parts or slots.keys().isdisjoint(term.free.keys()):
            return self._keep(term)
        if isinstance(term, Set) and term.parts[0].name in slots:
            self.assigned.append(term.parts[0].name)
        self._binders.update(term.binds)
        inner = _without(slots, term.binds)
        sources = []
        for index, part in enumerate(term.parts):
            sources.append((yield self._plan(part, slots if index < term.scope_start else inner)))
        first = sources[0]
        pick = itemgetter(*sources) if len(sources) > 1 else lambda filled: (filled[first],)
        rebuild = type(term) if type(term).rebuild is Term.rebuild else term.rebuild  # a call less
        self._steps.append((self._keep(term), rebuild, pick))
        return self._steps[-1][0]

    def _keep(self, term: Term) -> int:
        self._slots.append(term)
        return len(self._slots) - 1

    def would_capture(self, replacements: Sequence[Term]) -> set[str]:
        """The bound names that are also free in a replacement."""
        return {name for name in self._binders for term in replacements if name in term.free}

    def fill(self, replacements: Sequence[Term], supply: NameSupply | None) -> Term:
        """Without a supply of fresh names, nothing is done about capture."""
        if self._binders and supply and self.would_capture(replacements):
            incoming = dict(zip(self.names, replacements, strict=True))
            safe = descend(_rename_captors(self.term, incoming, supply))
            return Template(safe, self.names).fill(replacements, None)
        slots = self._slots.copy()
        slots[: len(replacements)] = replacements
        for slot, rebuild, pick in self._steps:
            slots[slot] = rebuild(pick(slots))
        return slots[self._result]


def _without(mapping: Mapping[str, Any], names: Iterable[str]) -> Mapping[str, Any]:
    hidden = mapping.keys() & names
    return {key: item for key, item in mapping.items() if key not in hidden} if hidden else mapping


def _rename_captors(term: Term, incoming: Mapping[str, Term], supply: NameSupply) -> Descent[Term]:
    """Rename each bound name that would capture a name in a term that is coming in."""
    if not term.parts or incoming.keys().isdisjoint(term.free.keys()):
        return term
    inner = _without(incoming, term.binds)
    if isinstance(term, Binder):
        scope = term.parts[term.scope_start :]
        arriving = [new for name, new in inner.items() if any(name in part.free for part in scope)]
        captors = [name for name in term.binds if any(name in new.free for new in arriving)]
        term = rename_bound(term, {name: supply.fresh(name) for name in captors})
    parts = []
    for index, part in enumerate(term.parts):
        visible = incoming if index < term.scope_start else inner
        parts.append((yield _rename_captors(part, visible, supply)))
    return term.rebuild(tuple(parts))


def rename_bound(binder: Binder, fresh: Mapping[str, str]) -> Binder:
    """The same form with some of the names it binds replaced by fresh ones."""
    if not fresh:
        return binder
    start, variables = binder.scope_start, [Var(name) for name in fresh.values()]
    scope = Template(Term(binder.parts[start:]), list(fresh)).fill(variables, None)
    binds = tuple(fresh.get(name, name) for name in binder.binds)
    return binder.rebinding(binds, binder.parts[:start] + scope.parts)
