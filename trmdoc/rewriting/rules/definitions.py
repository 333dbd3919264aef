"""Using, changing and dropping top-level definitions."""

from collections.abc import Sequence

from trmdoc.rewriting.machine import Machine
from trmdoc.rewriting.rule import Rewrite, Rule, rule
from trmdoc.syntax.substitution import rename_bound
from trmdoc.syntax.terms import UNASSIGNED, VOID, Define, Letrec, Set, Sym, Term, Var, titled

OUT_OF_REACH = "Nothing can reach {} any more."


@rule("instantiate", "x → V, given (define x V)", Var)
def instantiate(redex: Var, machine: Machine) -> Rewrite | None:
    """A variable is replaced by what it is defined as. This never happens inside a `lambda`."""
    definition = machine.store.definitions.get(redex.name)
    if definition and definition.init is not UNASSIGNED:
        return Rewrite(definition.init, "{} is defined as {}.", redex, definition.init)
    return None


def _assignment(result: Term, printed: str) -> Rule:
    @rule("assign", f"(set! x V) → {printed}, and x is now V", Set)
    def assign(redex: Set, machine: Machine) -> Rewrite | None:
        """An assignment changes what the variable is defined as."""
        variable, value = redex.parts
        if old := machine.store.definitions.get(variable.name):
            rewrite = Rewrite(result, "{} changes from {} to {}.", variable, old.init, value)
            return rewrite.assigning(old.rebuild((value,)))
        return None

    return assign


assign = _assignment(VOID, "(void)")
assign_and_report = _assignment(Sym("set!-done"), "'set!-done")


@rule("redefine", "(define x V) … (define x W) → (define x W) …", Define)
def redefine(redex: Define, _: Machine) -> Rewrite:
    """Defining a name again replaces its definition."""
    new = redex.rebuild((titled(redex.init, redex.variable),))
    return Rewrite(None, "The new definition of {} replaces the old.", redex.variable).assigning(
        new
    )


@rule("discard", "V A … → A …", Term)
def discard(value: Term, _: Machine) -> Rewrite:
    """A finished top-level expression is dropped, unless it is the last one."""
    return Rewrite(None, "That expression gave {}. On to the next.", value)


def lifted_from(
    letrec: Letrec, machine: Machine, beside: Sequence[str] = ()
) -> tuple[Term, list[Define]]:
    """The body, and the bindings as definitions that are safe at the top level."""
    renamed = rename_bound(letrec, machine.fresh_names(letrec.binds, beside))
    return renamed.body, list(map(Define, renamed.binds, renamed.parts))


@rule("lift", "(letrec ((x A) …) B) → B, with x … defined at the top", Letrec)
def lift(redex: Letrec, machine: Machine) -> Rewrite:
    """The bindings of an inner `letrec` move to the top level, renamed if their names are taken."""
    body, lifted = lifted_from(redex, machine)
    names = [definition.variable for definition in lifted]
    if not names:
        return Rewrite(body, "The `letrec` binds nothing, so its body remains.")
    template = "The binding of {} moves" if len(names) == 1 else "The bindings of {} move"
    return Rewrite(body, template + " to the top level.", names).defining(lifted=lifted)


@rule("garbage", "(define x V) A → A, if A cannot reach x")
def collect(garbage: list[str], _: Machine) -> Rewrite:
    """Definitions that the rest of the computation cannot reach are dropped."""
    return Rewrite(None, OUT_OF_REACH, garbage)
