"""Call by need: definitions that are evaluated where they stand, when they are first used."""

import math
from collections.abc import Iterable, Sequence
from itertools import count

from trmdoc.machine.context import Form, unstarted
from trmdoc.terms.nodes import Define


class Demands:
    """Keeps the order of the row: what is defined for the sake of another stands just before it."""

    def __init__(self) -> None:
        self.under_way: dict[str, Define] = {}  # the innermost is last
        self._places: dict[str, tuple[int, ...]] = {}
        self._numbers = count()

    def place(self, name: str) -> None:
        served = self._places[next(reversed(self.under_way))] if self.under_way else ()
        self._places[name] = (*served, next(self._numbers))

    def in_order(self, definitions: Iterable[Define], unfinished: Sequence[Form]) -> list[Form]:
        forms = {each.variable: unstarted(each) for each in definitions}
        later = []
        for form in unfinished:
            name = form.written.variable if isinstance(form.written, Define) else ""
            if self.under_way.get(name) is form.written:
                forms[name] = form
            else:
                later.append(form)
        names = sorted(forms, key=lambda name: (*self._places[name], math.inf))
        return [*map(forms.__getitem__, names), *later]
