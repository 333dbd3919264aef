"""`call/cc` and `abort`, in the `letrec` model."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import with_effect
from trmdoc.machine.context import plug
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.terms.nodes import UNASSIGNED, App, Begin, Define, Lambda, Set, Sym, Term, Var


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
    rewrite = Rewrite(None, "A continuation must be able to give {} a value again.", names)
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
    continuation = Lambda((name,), (App((STANDARD["abort"], rest)),))
    return Rewrite(App((receiver, continuation)), "The rest, {}, becomes a procedure.", rest)


@builtin_rule("abort", "R[(abort V)] → V", "abort")
def abort(_: State, _abort: Term, value: Term) -> Rewrite:
    """The rest of the computation is thrown away. The outer `letrec` stays."""
    return Rewrite(None, "All that was waiting is dropped, leaving {}.", value).continuing_with(
        value
    )
