"""Evaluation contexts: persistent stacks of frames, and forms that are cut open at a hole."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from trmdoc.terms.nodes import Begin, Define, Receive, Term

# A term, the index of the part that is being evaluated, and the context of that term. The part
# itself may be out of date: plugging the hole replaces it.
Context: TypeAlias = "tuple[Term, int, Context] | None"


def plug(context: Context, term: Term) -> Term:
    while context is not None:
        parent, index, context = context
        term = parent.replacing(index, term)
    return term


def path_of(context: Context) -> list[int]:
    """The indexes that lead from the root to the hole."""
    path = []
    while context is not None:
        _, index, context = context
        path.append(index)
    return path[::-1]


class Form(NamedTuple):
    """A top-level form that is not finished."""

    written: Term  # as it was before any step; it tells one form from another
    context: Context
    focus: Term

    @property
    def term(self) -> Term:
        return plug(self.context, self.focus)


def identity(written: Term) -> Term:
    """What stays the same about a top-level form from step to step."""
    return written.original if isinstance(written, Define) else written


def unstarted(term: Term) -> Form:
    return Form(term, None, term)


def innermost(kind: type[Term], unfinished: Iterable[Form]) -> tuple[int, Context]:
    """The nearest frame of this kind that waits for the redex, and the index of its form."""
    for index, form in enumerate(unfinished):
        frame = form.context
        while frame and not isinstance(frame[0], kind):
            frame = frame[2]
        if frame:
            return index, frame
    return 0, None


def takes_several(context: Context) -> bool:
    """Whether the hole may be filled with any number of values."""
    return context is None or (isinstance(context[0], Receive | Begin) and context[1] == 0)
