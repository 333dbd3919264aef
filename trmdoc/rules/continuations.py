"""`call/cc` and `abort`, in the `letrec` model."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import with_effect
from trmdoc.machine.context import plug
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.terms.nodes import UNASSIGNED, App, Begin, Builtin, Define, Lambda, Set, Sym, Term, Var
from trmdoc.wording import message


@rule(
    "drop",
    "R[(abort S[(call/cc V)])] → S[(call/cc V)]\n"
    "R[(abort S[(K V)])] → S[(K V)], if K is a continuation",
    Lambda,
    *with_effect("capture"),
)
def drop_dead_context(redex: App, state: State) -> Rewrite | None:
    """What waits around an `abort` will never run. It goes before a continuation could copy it."""
    if not state.analysis.captures_continuations:
        return None
    operator = state.named_by(redex.parts[0])
    is_continuation = isinstance(operator, Lambda) and _is_abort(operator.body) and operator.binds
    if not is_continuation and type(operator) is not Builtin:
        return None
    inner: Term = redex
    context = state.context
    while context and not _is_abort(context[0]):
        parent, index, context = context
        inner = parent.replacing(index, inner)
    sentence = message("What waits around the `abort` can never run, so it is dropped.")
    return Rewrite(None, sentence).continuing_with(inner) if context else None


def _is_abort(term: Term) -> bool:
    is_call = isinstance(term, App) and len(term.parts) == 2
    return is_call and type(term.parts[0]) is Builtin and term.parts[0].name == "abort"


@rule(
    "defer",
    "(letrec ((x R[(call/cc V)])) B)"
    " → (letrec ((x 'unassigned)) (begin (set! x R[(call/cc V)]) B))",
    *with_effect("capture"),
)
def defer_bindings(_: App, state: State) -> Rewrite | None:
    """Before `call/cc`, unfinished bindings become assignments that a continuation can hold."""
    *pending, body = (form.term for form in state.unfinished)
    unfinished = [form for form in pending if isinstance(form, Define)]
    if not unfinished:
        return None
    names = [definition.variable for definition in unfinished]
    assignments = [Set((Var(form.variable), form.init)) for form in unfinished]
    rewrite = Rewrite(None, "A continuation must be able to give {names} a value again.", names)
    rewrite.defining([Define(name, UNASSIGNED) for name in names])
    return rewrite.continuing_with(Begin((*assignments, body)))


@builtin_rule(
    "call/cc", "R[(call/cc V)] → R[(V (lambda (v) (abort R[v])))]", *with_effect("capture")
)
def call_cc(state: State, _: Term, receiver: Term) -> Rewrite:
    """The rest of the computation, R, is made into a procedure and passed on."""
    is_taken = "v" in plug(state.context, Sym("hole")).free
    name = state.supply.fresh("v") if is_taken else "v"
    rest = plug(state.context, Var(name))
    continuation = state.heap.named(Lambda((name,), (App((STANDARD["abort"], rest)),)))
    return Rewrite(App((receiver, continuation)), "The rest, {context}, becomes a procedure.", rest)


@builtin_rule("abort", "R[(abort V)] → V", "abort")
def abort(_: State, _abort: Term, value: Term) -> Rewrite:
    """The rest of the computation is thrown away. The outer `letrec` stays."""
    return Rewrite(
        None, "All that was waiting is dropped, leaving {value}.", value
    ).continuing_with(value)
