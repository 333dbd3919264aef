"""What a form's declaration uses to say which of its parts is evaluated next."""

from collections.abc import Callable, Iterable
from typing import Literal, Protocol

from trmdoc.terms.nodes import Term

# The operands of `and` and `or` that are evaluated in place: all but the last, all, or the first.
Connectives = Literal["tail", "in-place", "stepwise"]


class Evaluation(Protocol):
    values: set[object]  # a term is a value if its `standing` is among these
    operators: set[object]  # the same, for the operator of a call
    arguments_in_order: Callable[[int], Iterable[int]]  # those that are evaluated before binding
    connectives: Connectives

    def may_evaluate_in_place(self, binder: Term, index: int) -> bool:
        """Whether a part that sees the names of its binder can be evaluated where it stands."""


def first_unevaluated(term: Term, indexes: Iterable[int], evaluation: Evaluation) -> int | None:
    return next((i for i in indexes if term.parts[i].standing not in evaluation.values), None)


def first_part(term: Term, evaluation: Evaluation) -> int | None:
    return None if term.parts[0].standing in evaluation.values else 0
