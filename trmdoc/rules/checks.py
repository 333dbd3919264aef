"""`check-expect` and its kin. A check gives true or false, and the machine notes each failure."""

from trmdoc.builtins.kinds import NUMBER, STRING, Kind
from trmdoc.builtins.table import ProgramError, StuckError, UnsupportedError, wrong_kind
from trmdoc.builtins.teaching import TOLERANCE, is_near
from trmdoc.forms.teaching import CHECKS
from trmdoc.machine.context import innermost, plug
from trmdoc.machine.rule import Rewrite, State, rule
from trmdoc.terms.nodes import FALSE, TRUE, App, Num, Number, Term, subterms
from trmdoc.terms.special_forms import form_of
from trmdoc.terms.teaching import Check
from trmdoc.wording import message


def _unwrapped(kind: Kind, redex: Check, index: int, state: State) -> Number:
    if not kind.accepts(value := redex.parts[index]):
        raise wrong_kind(form_of(type(redex)).keyword, kind, value, index, state)
    return kind.unwrap(value)  # type: ignore[no-any-return]


def _is_same(actual: Term, expected: Term, state: State) -> bool:
    numbers = (term.value for term in subterms(actual, expected) if isinstance(term, Num))
    if state.spelling.is_teaching and any(isinstance(number, float) for number in numbers):
        raise StuckError("Inexact numbers cannot be compared exactly. Use `check-within`.")
    return is_near(state, actual, expected, 0)


@rule(
    "check",
    "(check-expect V V) → #t\n(check-expect V W) → #f\n"
    "(check-satisfied V P) → (check-expect (P V) #t)",
    *CHECKS.values(),
)
def check(redex: Check, state: State) -> Rewrite:
    """A check whose parts have their values is true if it passes."""
    actual, *expected = redex.parts
    match form_of(type(redex)).keyword:
        case "check-satisfied":
            asked = CHECKS["check-expect"]((App((expected[0], actual)), TRUE), redex.position)
            return Rewrite(asked, "The predicate must be true of {value}.", actual)
        case "check-error":
            failure = Rewrite(FALSE, "The check fails: it gets {actual}, and no error.", actual)
            return failure.failing(redex.position)
        case "check-within":
            passes = is_near(state, actual, expected[0], _unwrapped(TOLERANCE, redex, 2, state))
            failure = Rewrite(
                FALSE, "The check fails: {actual} is not near {expected}.", actual, expected[0]
            )
        case "check-range":
            number, low, high = (_unwrapped(NUMBER, redex, index, state) for index in range(3))
            passes = low <= number <= high
            failure = Rewrite(
                FALSE, "The check fails: {actual} is not between {low} and {high}.", *redex.parts
            )
        case _:
            passes = any(_is_same(actual, each, state) for each in expected)
            failure = Rewrite(
                FALSE,
                "The check fails: {actual} is not among {expected}."
                if expected[1:]
                else "The check fails: it gets {actual}, but expects {expected}.",
                actual,
                expected,
            )
    return Rewrite(TRUE, "The check passes.") if passes else failure.failing(redex.position)


def giving_up_check(step: Rewrite, outcome: Term, state: State) -> Rewrite:
    """The step, extended to put an outcome in place of the check that is under way."""
    index, frame = innermost(Check, state.unfinished)
    assert frame
    later = (form.term for form in state.unfinished[index + 1 :])
    return step.continuing_with(plug(frame[2], outcome), *later)


@rule("catch", "(check-error R[A]) → #t, if A is stuck", StuckError)
def catch(error: StuckError, state: State) -> Rewrite | None:
    """An error inside `check-error` is what that check expects."""
    _, frame = innermost(Check, state.unfinished)
    if not frame or frame[1] or isinstance(error, UnsupportedError):
        return None
    if not isinstance(redex := frame[0], CHECKS["check-error"]):
        return None
    # Only the program's own messages are known word for word.
    wanted = [STRING.accepts(each) and STRING.unwrap(each) for each in redex.parts[1:]]
    if isinstance(error, ProgramError) and wanted not in ([], [error.text]):
        sentence = message("The check fails: it expects the message {message}. {reason}")
        failure = Rewrite(None, sentence, redex.parts[1], error.reason)
        return giving_up_check(failure.failing(redex.position), FALSE, state)
    step = Rewrite(None, "The check passes, since there is an error. {reason}", error.reason)
    return giving_up_check(step, TRUE, state)
