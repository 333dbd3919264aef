"""Choosing, where a question must be a Boolean; and `and` and `or` an operand at a time."""

from trmdoc.builtins.table import StuckError
from trmdoc.forms.choices import not_neutral
from trmdoc.machine.rule import Rewrite, Rule, State, rule
from trmdoc.terms.nodes import FALSE, TRUE, VOID, And, Bool, Cond, If, Or, Term


def _is_true(question: Term) -> bool:
    if not isinstance(question, Bool):
        raise StuckError("A question must be true or false, but this one is {value}.", question)
    return question.value


@rule("if-true", "(if #true A B) → A", If)
def if_true(redex: If, _: State) -> Rewrite | None:
    """A true question chooses the first answer."""
    if not _is_true(redex.parts[0]):
        return None
    return Rewrite(redex.parts[1], "The question is true, so the first answer remains.")


@rule("if-false", "(if #false A B) → B", If)
def if_false(redex: If, _: State) -> Rewrite | None:
    """A false question chooses the second answer."""
    if _is_true(redex.parts[0]):
        return None
    answer = (*redex.parts, VOID)[2]
    return Rewrite(answer, "The question is false, so the second answer remains.")


@rule("cond-else", "(cond [else A]) → A", Cond)
def cond_else(redex: Cond, _: State) -> Rewrite | None:
    """An `else` clause that has come first gives its answer."""
    if redex.clauses[0].kind != "else":
        return None
    return Rewrite(redex.parts[0], "Only the `else` clause is left, so its answer remains.")


@rule("cond-false", "(cond [#false A] C …) → (cond C …)", Cond)
def cond_false(redex: Cond, _: State) -> Rewrite | None:
    """A first clause whose question is false is dropped. It is an error if none is left."""
    if redex.clauses[0].kind == "else" or _is_true(redex.parts[0]):
        return None
    if len(redex.clauses) == 1:
        raise StuckError("All the questions are false, so there is no answer.")
    rest = Cond(redex.clauses[1:], redex.parts[redex.clauses[0].width :])
    return Rewrite(rest, "The first question is false, so its clause is dropped.")


@rule("cond-true", "(cond [#true A] C …) → A", Cond)
def cond_true(redex: Cond, _: State) -> Rewrite:
    """A first clause whose question is true gives its answer."""
    if redex.clauses[0].kind != "plain":
        raise StuckError("A clause must have a question and an answer.")
    return Rewrite(redex.parts[1], "The first question is true, so its answer remains.")


@rule("and", "(and #true … #false A …) → #false\n(and #true …) → #true", And)
def and_(redex: And, _: State) -> Rewrite:
    """The questions are evaluated where they stand, until one is false or all are true."""
    if any(not _is_true(redex.parts[index]) for index in not_neutral(redex)[:1]):
        return Rewrite(FALSE, "A question is false, so the `and` is false.")
    return Rewrite(TRUE, "Every question is true, so the `and` is true.")


@rule("or", "(or #false … #true A …) → #true\n(or #false …) → #false", Or)
def or_(redex: Or, _: State) -> Rewrite:
    """The questions are evaluated where they stand, until one is true or all are false."""
    if any(_is_true(redex.parts[index]) for index in not_neutral(redex)[:1]):
        return Rewrite(TRUE, "A question is true, so the `or` is true.")
    return Rewrite(FALSE, "Every question is false, so the `or` is false.")


def _first(redex: And | Or, state: State) -> Term:
    if state.spelling.is_teaching:
        _is_true(redex.parts[0])
    return redex.parts[0]


@rule("and", "(and) → #true\n(and #false A …) → #false\n(and #true A …) → (and A …)", And)
def and_stepwise(redex: And, state: State) -> Rewrite:
    """A true operand is dropped, and a false one decides."""
    if not redex.parts:
        return Rewrite(TRUE, "With nothing to test, `and` is true.")
    if (first := _first(redex, state)) is FALSE:
        return Rewrite(FALSE, "An operand is false, so the `and` is false.")
    if first is not TRUE and not redex.parts[1:]:
        return Rewrite(first, "No earlier operand is false, so the last one remains.")
    return Rewrite(And(redex.parts[1:]), "The first operand is true, so it is dropped.")


@rule("or", "(or) → #false\n(or #true A …) → #true\n(or #false A …) → (or A …)", Or)
def or_stepwise(redex: Or, state: State) -> Rewrite:
    """A false operand is dropped, and a true one decides."""
    if not redex.parts:
        return Rewrite(FALSE, "With nothing to test, `or` is false.")
    if (first := _first(redex, state)) is not FALSE:
        return Rewrite(first, "The first operand is true, so it is the result.")
    return Rewrite(Or(redex.parts[1:]), "The first operand is false, so it is dropped.")


STRICT: list[Rule] = [if_true, if_false, cond_else, cond_false, cond_true, and_, or_]
STEPWISE: list[Rule] = [and_stepwise, or_stepwise]
