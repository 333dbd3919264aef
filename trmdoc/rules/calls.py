"""Calling a compound procedure: the step on which the models differ most."""

from collections.abc import Sequence
from functools import lru_cache

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import StuckError
from trmdoc.machine.rule import Rewrite, State, rule
from trmdoc.printing.phrase import Each, Phrase
from trmdoc.rules.definitions import lifted_from
from trmdoc.terms.nodes import NIL, App, Binder, Body, Define, Lambda, Let, Term, make_list
from trmdoc.terms.substitution import Template, rename_bound
from trmdoc.wording import Plural


def _callee(redex: App, state: State) -> Lambda | None:
    """The operator's lambda, if it takes this many arguments."""
    procedure = state.named_by(redex.parts[0])
    if isinstance(procedure, Lambda) and procedure.accepts(len(redex.parts) - 1):
        return procedure
    return None


def _arguments(procedure: Lambda, operands: Sequence[Term], state: State) -> Sequence[Term]:
    """One for each parameter: those that are left over make a list."""
    if not procedure.variadic:
        return operands
    fixed = len(procedure.binds) - 1
    rest: Term = NIL
    if all(map(state.is_value, operands[fixed:])):
        rest = state.heap.named(state.dialect.notate(make_list(operands[fixed:])))
    else:  # in normal order, the list is built when it is needed
        for operand in reversed(operands[fixed:]):
            rest = App((STANDARD["cons"], operand, rest))
    return [*operands[:fixed], rest]


def _with_lifting(step: Rewrite, state: State, beside: Sequence[str] = ()) -> Rewrite:
    """The step into a body, extended to lift the body's internal definitions, if it has any."""
    if not isinstance(step.term, Body):
        return step
    step.term, lifted = lifted_from(step.term, state, beside)
    names = [definition.variable for definition in lifted]
    sentence = Phrase(
        Plural("{names} is lifted out.", "{names} are lifted out.", len(names)), names
    )
    return step.adding(sentence).defining(lifted=lifted)


def _with_renaming(step: Rewrite, fresh: dict[str, str]) -> Rewrite:
    if not fresh:
        return step
    taken = Plural("The name {names} is taken.", "The names {names} are taken.", len(fresh))
    return step.adding(Phrase(taken, [*fresh]))


@rule("lambda", "((lambda (x …) B) V …) → B, adding (define x V) …", Lambda)
def define_parameters(redex: App, state: State) -> Rewrite | None:
    """A call becomes the procedure's body, with a new definition for each parameter.

    Internal definitions are lifted out with them. A name that is taken gives way to a fresh one.
    """
    if not (procedure := _callee(redex, state)):
        return None
    arguments = _arguments(procedure, redex.parts[1:], state)
    fresh = state.fresh_names(procedure.binds)
    renamed = rename_bound(procedure, fresh)
    definitions = Each("{name} as {value}", renamed.binds, arguments)
    rewrite = _with_renaming(
        Rewrite(renamed.body, "The call defines {definitions}.", definitions), fresh
    )
    if not arguments:
        rewrite = Rewrite(renamed.body, "With no parameters, the call becomes the body.")
    rewrite = _with_lifting(rewrite, state, beside=renamed.binds)
    bound = list(map(Define, renamed.binds, arguments))
    return rewrite.defining(bound, rewrite.lifted).calling(procedure.title)


@rule(
    "bind",
    "((lambda (x y …) B) V W …) → ((lambda (y …) B) W …), binding x to V\n"
    "((lambda x B) V …) → B, binding x to (list V …)",
    Lambda,
)
def bind_one_argument(redex: App, state: State) -> Rewrite | None:
    """The first parameter and its argument move into the outer `letrec`, renamed if need be."""
    if not (procedure := _callee(redex, state)) or not procedure.binds:
        return None
    fresh = state.fresh_names(procedure.binds[:1])
    renamed = rename_bound(procedure, fresh)
    name, *others = renamed.binds
    is_rest = procedure.variadic and not others
    argument = _arguments(procedure, redex.parts[1:], state)[0] if is_rest else redex.parts[1]
    result = renamed.body
    if not is_rest:
        result = App((Lambda(tuple(others), renamed.parts, procedure.variadic), *redex.parts[2:]))
    rewrite = _with_renaming(Rewrite(result, "{name} is bound to {value}.", name, argument), fresh)
    return rewrite.defining([Define(name, argument)]).calling(procedure.title)


@rule("enter", "((lambda () B)) → B", Lambda)
def enter_body(redex: App, state: State) -> Rewrite | None:
    """A procedure with no parameters left to bind gives way to its body."""
    if not (procedure := _callee(redex, state)) or procedure.binds:
        return None
    rewrite = Rewrite(procedure.body, "No parameter is left, so the body remains.")
    return rewrite.calling(procedure.title)


@lru_cache(maxsize=1000)
def _template_of(binder: Binder) -> Template:
    return Template(binder.body, binder.binds)


def _substitution(binder: Binder, arguments: Sequence[Term], state: State) -> Rewrite:
    template = _template_of(binder)
    if template.assigned:
        raise StuckError(
            "`set!` changes {name}, but substitution leaves no variable to change."
            " Use the `trm` or `letrec` model.",
            template.assigned[0],
        )
    # Even with renaming off, a builtin stays a builtin, so no parameter may seem to capture it.
    is_careful = state.renaming or template.would_capture(arguments) & state.analysis.reserved
    body = template.fill(arguments, state.supply if is_careful else None)
    if not arguments:
        return _with_lifting(Rewrite(body, "There is nothing to substitute in the body."), state)
    replacements = Each("{value} for {name}", arguments, binder.binds)
    return _with_lifting(Rewrite(body, "The body, with {replacements}.", replacements), state)


@rule("substitute", "(f V …) → B with V … for x …, given (define (f x …) B)", Lambda)
def substitute(redex: App, state: State) -> Rewrite | None:
    """A call becomes the procedure's body, with the arguments in place of the parameters.

    Internal definitions are lifted to the top level.
    """
    if not (procedure := _callee(redex, state)):
        return None
    arguments = _arguments(procedure, redex.parts[1:], state)
    return _substitution(procedure, arguments, state).calling(procedure.title)


@rule("let", "(let ((x V) …) B) → B with V … for x …", Let)
def let(redex: Let, state: State) -> Rewrite:
    """A `let` becomes its body, with the values in place of the names."""
    return _substitution(redex, redex.parts[:-1], state)
