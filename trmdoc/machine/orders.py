"""Orders of evaluation. They differ in how they go through the operands of a call."""

from collections.abc import Callable, Container, Iterable
from typing import Any

from trmdoc.forms.evaluation import Evaluation, first_unevaluated
from trmdoc.machine.context import Context
from trmdoc.terms.nodes import App, Builtin, Complex, Foreign, LongCall, Term, Var
from trmdoc.terms.special_forms import form_of, nothing
from trmdoc.terms.teaching import Predefined

NextPart = Callable[[Any, Evaluation], int | None]  # see `SpecialForm.evaluated`


class Order(dict[type[Term], NextPart]):
    """For each class of term, the function that says which part is evaluated next."""

    def __init__(
        self,
        name: str,
        in_call: NextPart,
        arguments: Callable[[int], Iterable[int]] | None,
        shares_arguments: bool = False,  # one that was deferred is evaluated in its definition
    ) -> None:
        super().__init__(
            {App: in_call, Var: nothing, Foreign: nothing, Complex: nothing, Predefined: nothing}
        )
        self.name = name
        self.shares_arguments = shares_arguments
        self.arguments = arguments or (lambda _: ())
        self.defers_arguments = arguments is None  # a definition may then hold any expression

    def after(
        self, index: int, call: LongCall, context: Context, values: Container[object]
    ) -> tuple[Term, Context]:
        """The next operand that needs evaluating, in its context; or else the whole call."""
        operands = call.call.parts
        onwards = (
            range(index - 1, 0, -1)
            if self[App] is _operator_last
            else range(index + 1, len(operands))
        )
        for later in onwards:
            if operands[later].standing not in values:
                return operands[later], (call, later, context)
        return App(call.parts), context

    def __missing__(self, kind: type[Term]) -> NextPart:
        return self.setdefault(kind, form_of(kind).evaluated)


def _operator_first(call: App, evaluation: Evaluation) -> int | None:
    index, values = 0, evaluation.operators
    for part in call.parts:
        if part.standing not in values:
            return index
        index, values = index + 1, evaluation.values
    return None


def _operator_last(call: App, evaluation: Evaluation) -> int | None:
    operand = first_unevaluated(call, range(len(call.parts) - 1, 0, -1), evaluation)
    return operand or _operator_first(call, evaluation)


def _operands_for_builtins_only(call: App, evaluation: Evaluation) -> int | None:
    index = _operator_first(call, evaluation)
    return index if index == 0 or isinstance(call.parts[0], Builtin) else None


APPLICATIVE = Order("applicative", _operator_first, range)
RIGHT_TO_LEFT = Order("right-to-left", _operator_last, lambda count: reversed(range(count)))
NORMAL = Order("normal", _operands_for_builtins_only, None)
LAZY = Order("lazy", _operands_for_builtins_only, None, shares_arguments=True)
ORDERS = {order.name: order for order in (APPLICATIVE, RIGHT_TO_LEFT, NORMAL, LAZY)}
