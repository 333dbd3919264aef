"""Using, changing and dropping top-level definitions."""

from collections.abc import Sequence

from trmdoc.machine.rule import Rewrite, Rule, State, rule
from trmdoc.terms.nodes import UNASSIGNED, VOID, Define, Letrec, Set, Sym, Term, Var, titled
from trmdoc.terms.substitution import rename_bound
from trmdoc.wording import Plural, message

OUT_OF_REACH = message("Nothing can reach {names} any more.")


@rule("instantiate", "x → V, given (define x V)", Var)
def instantiate(redex: Var, state: State) -> Rewrite | None:
    """A variable is replaced by what it is defined as. This never happens inside a `lambda`."""
    definition = state.definition_of(redex.name)
    if definition and definition.init is not UNASSIGNED:
        return Rewrite(definition.init, "{name} is defined as {value}.", redex, definition.init)
    return None


def _assignment(result: Term, printed: str) -> Rule:
    @rule("assign", f"(set! x V) → {printed}, and x is now V", Set)
    def assign(redex: Set, state: State) -> Rewrite | None:
        """An assignment changes what the variable is defined as."""
        variable, value = redex.parts
        if old := state.definition_of(variable.name):
            rewrite = Rewrite(
                result, "{name} changes from {old} to {new}.", variable, old.init, value
            )
            return rewrite.assigning(old.rebuild((value,)))
        return None

    return assign


assign = _assignment(VOID, "(void)")
assign_and_report = _assignment(Sym("set!-done"), "'set!-done")


@rule("redefine", "(define x V) … (define x W) → (define x W) …", Define)
def redefine(redex: Define, _: State) -> Rewrite:
    """Defining a name again replaces its definition."""
    new = redex.rebuild((titled(redex.init, redex.variable),))
    return Rewrite(
        None, "The new definition of {name} replaces the old.", redex.variable
    ).assigning(new)


@rule("discard", "V A … → A …", Term)
def discard(value: Term, _: State) -> Rewrite:
    """A finished top-level expression is dropped, unless it is the last one."""
    return Rewrite(None, "That expression gave {value}. On to the next.", value)


def lifted_from(
    letrec: Letrec, state: State, beside: Sequence[str] = ()
) -> tuple[Term, list[Define]]:
    """The body, and the bindings as definitions that are safe at the top level."""
    renamed = rename_bound(letrec, state.fresh_names(letrec.binds, beside))
    return renamed.body, list(map(Define, renamed.binds, renamed.parts))


@rule("lift", "(letrec ((x A) …) B) → B, with x … defined at the top", Letrec)
def lift(redex: Letrec, state: State) -> Rewrite:
    """The bindings of an inner `letrec` move to the top level, renamed if their names are taken."""
    body, lifted = lifted_from(redex, state)
    names = [definition.variable for definition in lifted]
    if not names:
        return Rewrite(body, "The `letrec` binds nothing, so its body remains.")
    sentence = Plural(
        "The binding of {names} moves to the top level.",
        "The bindings of {names} move to the top level.",
        len(names),
    )
    return Rewrite(body, sentence, names).defining(lifted=lifted)


@rule("garbage", "(define x V) A → A, if A cannot reach x")
def collect(garbage: list[str], _: State) -> Rewrite:
    """Definitions that the rest of the computation cannot reach are dropped."""
    return Rewrite(None, OUT_OF_REACH, garbage)
