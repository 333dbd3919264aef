"""Choosing and sequencing: `if`, `cond`, `and`, `or` and `begin`."""

from trmdoc.forms.choices import decisive_operand
from trmdoc.machine.rule import Rewrite, State, rule
from trmdoc.terms.nodes import FALSE, TRUE, VOID, And, App, Begin, Cond, If, ImplicitBegin, Or


@rule("if-true", "(if V A B) → A", If)
def if_true(redex: If, _: State) -> Rewrite | None:
    """Any value but `#f` counts as true, and chooses the consequent."""
    test, consequent = redex.parts[:2]
    if test is TRUE:
        return Rewrite(consequent, "The test is true, so the consequent remains.")
    if test is not FALSE:
        return Rewrite(consequent, "{value} is not `#f`, so the consequent remains.", test)
    return None


@rule("if-false", "(if #f A B) → B", If)
def if_false(redex: If, _: State) -> Rewrite | None:
    """A false test chooses the alternative, or `(void)` if there is none."""
    if redex.parts[0] is not FALSE:
        return None
    if len(redex.parts) == 2:
        return Rewrite(VOID, "The test is false, and there is no alternative.")
    return Rewrite(redex.parts[2], "The test is false, so the alternative remains.")


@rule("cond-else", "(cond [else A]) → A", Cond)
def cond_else(redex: Cond, _: State) -> Rewrite | None:
    """An `else` clause that has come first is chosen."""
    if redex.clauses[0].kind == "else":
        return Rewrite(redex.parts[0], "Only the `else` clause is left, so it is chosen.")
    return None


@rule("cond-false", "(cond [#f A] C …) → (cond C …)", Cond)
def cond_false(redex: Cond, _: State) -> Rewrite | None:
    """A first clause whose test is false is dropped. When none is left, the result is `(void)`."""
    if redex.parts[0] is not FALSE:
        return None
    if len(redex.clauses) == 1:
        return Rewrite(VOID, "The last test is false, so no clause is chosen.")
    rest = Cond(redex.clauses[1:], redex.parts[redex.clauses[0].width :])
    return Rewrite(rest, "The first test is false, so its clause is dropped.")


@rule("cond-true", "(cond [V A] C …) → A\n(cond [V => F] C …) → (F V)", Cond)
def cond_true(redex: Cond, _: State) -> Rewrite:
    """A first clause whose test is not false is chosen."""
    test, kind = redex.parts[0], redex.clauses[0].kind
    if kind == "test":
        return Rewrite(test, "The first test gives {value}, which is the result.", test)
    if kind == "arrow":
        return Rewrite(
            App((redex.parts[1], test)), "The test gives {value}, which is passed on.", test
        )
    return Rewrite(redex.parts[1], "The first test holds, so its clause is chosen.")


@rule("and", "(and V … #f A …) → #f\n(and V … A) → A", And)
def and_(redex: And, state: State) -> Rewrite:
    """A false operand makes `and` false. If all before the last are true, the last remains."""
    if not redex.parts:
        return Rewrite(TRUE, "With nothing to test, `and` is true.")
    operand = redex.parts[decisive_operand(redex, state)]
    if operand is FALSE:
        return Rewrite(FALSE, "An operand is false, so the `and` is false.")
    return Rewrite(operand, "No earlier operand is false, so the last one remains.")


@rule("or", "(or #f … V A …) → V, if V is not #f\n(or #f … A) → A", Or)
def or_(redex: Or, state: State) -> Rewrite:
    """The first value that is not false is the result. Failing that, the last operand remains."""
    if not redex.parts:
        return Rewrite(FALSE, "With nothing to test, `or` is false.")
    index = decisive_operand(redex, state)
    operand = redex.parts[index]
    if index < len(redex.parts) - 1:
        return Rewrite(operand, "{value} is not `#f`, so it is the result.", operand)
    return Rewrite(operand, "No earlier operand is true, so the last one remains.")


@rule("begin", "(begin V A B …) → (begin A B …)\n(begin A) → A", Begin, ImplicitBegin)
def begin(redex: Begin, _: State) -> Rewrite:
    """A sequence drops the value of each expression but the last."""
    first, *rest = redex.parts
    if rest:
        return Rewrite(Begin(tuple(rest)), "The value {value} is not needed.", first)
    return Rewrite(first, "One expression is left in the sequence.")
