"""Where a written program differs from the one that was expected."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from trmdoc.terms.canonical import shape_of
from trmdoc.terms.nodes import Define, Term, Var
from trmdoc.terms.program import Program, inits_in, is_value_definition


class Difference(NamedTuple):
    expected: Term
    written: Term
    inside: str  # the name of the value definition that it is in, if any


def differences(expected: Program, written: Program) -> list[Difference] | None:
    """The largest subterms that differ, up to names. None if the forms cannot be paired."""
    return _Comparison(expected.forms, written.forms).differences()


class _Comparison:
    def __init__(self, expected: Sequence[Term], written: Sequence[Term]) -> None:
        self.inits = inits_in(expected), inits_in(written)
        self.partners: dict[str, str] = {}  # for each defined name, the one that the student chose
        self.unfinished = [
            *zip_longest(
                *([f for f in forms if not is_value_definition(f)] for forms in (expected, written))
            )
        ]
        self.waiting: list[tuple[Term, Term, Mapping[str, str], str]] = []

    def differences(self) -> list[Difference] | None:
        for expected, written in reversed(self.unfinished):
            if expected is None or written is None:
                return None
            if isinstance(expected, Define) and isinstance(written, Define):
                self.partners[expected.variable] = written.variable
            self.waiting.append((expected, written, {}, ""))
        return [*self.walk()]

    def walk(self) -> Iterator[Difference]:
        while self.waiting:
            expected, written, bound, inside = self.waiting.pop()
            if isinstance(expected, Var) and isinstance(written, Var):
                if not self.are_partners(expected.name, written.name, bound):
                    yield Difference(expected, written, inside)
                continue
            (label, ours), (other, theirs) = shape_of(expected), shape_of(written)
            if label != other:
                yield Difference(expected, written, inside)
                continue
            inner = {**bound, **dict(zip(ours.binds, theirs.binds, strict=True))}
            for index in reversed(range(len(ours.parts))):
                scope = bound if index < ours.scope_start else inner
                self.waiting.append((ours.parts[index], theirs.parts[index], scope, inside))

    def are_partners(self, expected: str, written: str, bound: Mapping[str, str]) -> bool:
        if expected in bound or written in bound.values():
            return bound.get(expected) == written
        ours, theirs = self.inits[0].get(expected), self.inits[1].get(written)
        if not ours or not theirs:
            return expected == written
        if expected not in self.partners:
            is_taken = written in self.partners.values() or written in self.inits[0]
            if is_taken and expected != written:
                return False
            self.partners[expected] = written
            self.waiting.insert(0, (ours[-1], theirs[-1], {}, written))
        return self.partners[expected] == written


def weight(found: Sequence[Difference]) -> int:
    return sum(each.expected.size + each.written.size for each in found)
