"""Marking subterms, and shortening terms that are too large to show whole."""

from collections.abc import Iterable, Sequence

from trmdoc.descent import Descent, descend
from trmdoc.machine.context import Form, identity, path_of
from trmdoc.terms.nodes import (
    LEFT_OUT,
    Cond,
    Elided,
    Marked,
    Term,
)
from trmdoc.terms.objects import Declaration
from trmdoc.tracing.stepper import Snapshot

REDEX, NEW, STUCK = "redex", "new", "stuck"


def has_new_part(form: Form, row: Snapshot) -> bool:
    return row.produced is not None and identity(row.produced[0]) is identity(form.written)


def highlighted(
    form: Form,
    row: Snapshot,
    budget: int,
    marks_new: bool = True,
    also: Iterable[tuple[Sequence[int], str]] = (),
) -> Term:
    """A form with its redex and its new subterm marked, in about `budget` nodes."""
    term, path = form.term, []
    for place, mark in also:
        term = marked(term, place, mark)
    if marks_new and row.produced and has_new_part(form, row):
        term = marked(term, path := path_of(row.produced[1]), NEW)
    if form is row.forms[0] and row.has_redex:
        path = path_of(form.context)
        term = marked(term, path, STUCK if row.outcome == "stuck" else REDEX)
    return shortened(term, path, budget)


def _spine(term: Term, path: Sequence[int]) -> tuple[list[tuple[Term, int]], Term]:
    """The terms on the way down a path, each with the index taken, and the term at its end."""
    spine: list[tuple[Term, int]] = []
    for index in path:
        while isinstance(term, Marked):
            spine.append((term, 0))
            term = term.parts[0]
        term = term.as_written()
        spine.append((term, index))
        term = term.parts[index]
    return spine, term


def marked(term: Term, path: Sequence[int], mark: str) -> Term:
    spine, term = _spine(term, path)
    term = Marked(mark, term)
    for parent, index in reversed(spine):
        term = parent.replacing(index, term)
    return term


def shortened(whole: Term, path: Sequence[int], budget: int) -> Term:
    """About `budget` nodes of a term: those nearest to the end of the path, and the root."""
    if whole.size <= budget:
        return whole
    spine, term = _spine(whole, path)
    term = descend(_pruned(term, max(budget // 2, budget - 4 * len(spine))))
    while spine:
        parent, index = spine.pop()
        if term.size >= budget and spine:
            term, (parent, index), spine = Elided((term,)), spine[0], []
        room = max(budget - term.size, 4) // min(len(spine) + 1, 4)
        term = descend(_around(parent, index, term, room))
    return term


def _pruned(term: Term, budget: int) -> Descent[Term]:
    if term.size <= budget or not term.parts or isinstance(term, Declaration):
        return term
    if isinstance(term, Marked):
        return term.rebuild(((yield _pruned(term.parts[0], budget)),))
    if budget < 3:
        return LEFT_OUT
    return (yield from _around(term.as_written(), None, term, budget))


def _around(parent: Term, hole: int | None, kept: Term, budget: int) -> Descent[Term]:
    """The parent with `kept` in its hole, if it has one, and its other parts sharing the budget."""
    parts = dict(enumerate(parent.parts))
    most = max(budget // 2, 4)
    if len(parts) > most and not parent.binds and not isinstance(parent, Cond):
        start = max((hole or 0) - most // 2, 1)
        window = {0, *range(start, start + most - 1)}
        parts = {i: p if i in window else LEFT_OUT for i, p in parts.items() if {i, i - 1} & window}
    others = sorted(parts.keys() - {hole}, key=lambda index: parts[index].size)
    budget -= 1
    for done, index in enumerate(others):
        parts[index] = yield _pruned(parts[index], budget // (len(others) - done))
        budget -= parts[index].size
    return parent.rebuild(tuple(kept if index == hole else part for index, part in parts.items()))
