"""Putting a row's definitions in an order that a real Scheme can run, and tying its cycles."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from trmdoc.terms.nodes import FALSE, App, Builtin, Define, Num, Pair, Term, Var, Vector
from trmdoc.terms.objects import KeptPromise, Promise, Record, Ref


class Tie(NamedTuple):
    """A part of an object that is filled in after all the definitions."""

    definition: Define
    part: int

    @property
    def command(self) -> Term | None:
        """None if the part cannot be changed."""
        content, ref = self.definition.init, Ref(self.definition.variable)
        value = content.parts[self.part]
        match content:
            case Pair():
                return App((Builtin(("set-car!", "set-cdr!")[self.part]), ref, value))
            case Vector():
                return App((Builtin("vector-set!"), ref, Num(self.part), value))
            case KeptPromise():
                return App((Builtin("remember!"), ref, value))
            case Record():
                setters = (each for each in content.of.operations() if each.role == "set")
                return next((App((s, ref, value)) for s in setters if s.part == self.part), None)
        return None


def loosened(content: Term, part: int) -> Term:
    """The content as it is before that part is tied."""
    return Promise((FALSE,)) if content.object_kind == "promise" else content.replacing(part, FALSE)


@lru_cache(maxsize=2**14)
def _needs(init: Term) -> Sequence[tuple[int, str]]:
    """The names that must be defined before a value is built, each with the part that it is in."""
    if isinstance(init, Var):
        return [(0, init.name)]
    found = []
    waiting = [*enumerate(init.parts)] if _is_data(init) else []
    for part, term in waiting:  # it grows
        if isinstance(term, Var):
            found.append((part, term.name))
        elif _is_data(term) and not term.free.keys() <= {"cons", "list"}:
            waiting += ((part, inner) for inner in term.parts)
    return found


def _is_data(term: Term) -> bool:
    return isinstance(term, Pair | Vector | KeptPromise | Record)


def runnable(
    definitions: Sequence[Define], kinds: frozenset[str]
) -> tuple[list[Define], list[Tie]]:
    """Each after those that it needs, and otherwise as it was. These kinds may be tied."""
    by_name = {definition.variable: definition for definition in definitions}
    placed: dict[Define, None] = {}
    ties: dict[Tie, None] = {}
    # The way down from the definition that is due: the part that leads on, and what is left to do.
    way: dict[Define, tuple[int, Iterator[tuple[int, str]]]] = {}
    for due in definitions:
        if due not in placed:
            way[due] = 0, iter(_needs(due.init))
        while way:
            definition, (_, needs) = next(reversed(way.items()))
            part, name = next(needs, (None, ""))
            if part is None:
                placed[way.popitem()[0]] = None
                continue
            needed = by_name.get(name)
            if not needed or needed in placed or Tie(definition, part) in ties:
                continue
            way[definition] = part, needs
            if needed not in way:
                way[needed] = 0, iter(_needs(needed.init))
                continue
            # A cycle was made by changing a part, so one of its links can be tied afterwards.
            links = (Tie(each, way[each][0]) for each in reversed(way))
            tie = next(t for t in links if t.definition.init.object_kind in kinds and t.command)
            ties[tie] = None
            while next(reversed(way)) is not tie.definition:
                way.popitem()
    return [*placed], [*ties]
