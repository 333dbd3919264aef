"""Calling a compound procedure: the step on which the three models differ most."""

from collections.abc import Sequence

from trmdoc.builtins import STANDARD
from trmdoc.builtins.table import StuckError
from trmdoc.rewriting.machine import Machine
from trmdoc.rewriting.rule import Rewrite, rule
from trmdoc.rewriting.rules.definitions import lifted_from
from trmdoc.syntax.phrase import Quoted
from trmdoc.syntax.substitution import Template, rename_bound
from trmdoc.syntax.terms import NIL, App, Binder, Body, Define, Lambda, Let, Term, make_list

_MOST_TEMPLATES = 1000


def _callee(redex: App, machine: Machine) -> Lambda | None:
    """The operator's lambda, if it takes this many arguments."""
    procedure = machine.named_by(redex.parts[0])
    fits = isinstance(procedure, Lambda) and procedure.accepts(len(redex.parts) - 1)
    return procedure if fits else None  # type: ignore[return-value]


def _arguments(procedure: Lambda, operands: Sequence[Term], machine: Machine) -> Sequence[Term]:
    """One for each parameter: those that are left over make a list."""
    if not procedure.variadic:
        return operands
    fixed = len(procedure.binds) - 1
    rest: Term = NIL
    if all(map(machine.is_value, operands[fixed:])):
        rest = machine.model.dialect.notate(make_list(operands[fixed:]))
    else:  # in normal order, the list is built when it is needed
        for operand in reversed(operands[fixed:]):
            rest = App((STANDARD["cons"], operand, rest))
    return [*operands[:fixed], rest]


def _listing(template: str, pairs: Sequence[tuple[Quoted, Quoted]]) -> tuple[str, list[Quoted]]:
    """One clause for each pair, as in "`a` as `1` and `b` as `2`", and what the clauses quote."""
    clauses = [template] * min(len(pairs), 4) + ["so on"] * (len(pairs) > 4)
    joined = " and ".join(filter(None, [", ".join(clauses[:-1]), *clauses[-1:]]))
    return joined, [thing for pair in pairs[:4] for thing in pair]


def _entering(
    body: Term, machine: Machine, template: str, quoted: list[Quoted], beside: Sequence[str] = ()
) -> Rewrite:
    """The step into a body, whose internal definitions are lifted."""
    if not isinstance(body, Body):
        return Rewrite(body, template, *quoted)
    expression, lifted = lifted_from(body, machine, beside)
    template += " {} is lifted out." if len(lifted) == 1 else " {} are lifted out."
    names = [definition.variable for definition in lifted]
    return Rewrite(expression, template, *quoted, names).defining(lifted=lifted)


def _renamings(fresh: dict[str, str]) -> tuple[str, list[Quoted]]:
    if not fresh:
        return "", []
    return " The name {} is taken." if len(fresh) == 1 else " The names {} are taken.", [[*fresh]]


@rule("lambda", "((lambda (x …) B) V …) → B, adding (define x V) …", Lambda)
def define_parameters(redex: App, machine: Machine) -> Rewrite | None:
    """A call becomes the procedure's body, with a new definition for each parameter.

    Internal definitions are lifted out with them. A name that is taken gives way to a fresh one.
    """
    if not (procedure := _callee(redex, machine)):
        return None
    arguments = _arguments(procedure, redex.parts[1:], machine)
    fresh = machine.fresh_names(procedure.binds)
    renamed = rename_bound(procedure, fresh)
    if arguments:
        listing, quoted = _listing("{} as {}", list(zip(renamed.binds, arguments, strict=True)))
        note, taken = _renamings(fresh)
        template, quoted = f"The call defines {listing}.{note}", quoted + taken
    else:
        template, quoted = "With no parameters, the call becomes the body.", []
    rewrite = _entering(renamed.body, machine, template, quoted, beside=renamed.binds)
    bound = list(map(Define, renamed.binds, arguments))
    return rewrite.defining(bound, rewrite.lifted).calling(procedure.title)


@rule(
    "bind",
    "((lambda (x y …) B) V W …) → ((lambda (y …) B) W …), binding x to V\n"
    "((lambda x B) V …) → B, binding x to (list V …)",
    Lambda,
)
def bind_one_argument(redex: App, machine: Machine) -> Rewrite | None:
    """The first parameter and its argument move into the outer `letrec`, renamed if need be."""
    if not (procedure := _callee(redex, machine)) or not procedure.binds:
        return None
    fresh = machine.fresh_names(procedure.binds[:1])
    renamed = rename_bound(procedure, fresh)
    name, *others = renamed.binds
    argument = _arguments(procedure, redex.parts[1:], machine)[0]
    result = renamed.body
    if others or not procedure.variadic:
        result = App((Lambda(tuple(others), renamed.parts, procedure.variadic), *redex.parts[2:]))
    note, taken = _renamings(fresh)
    rewrite = Rewrite(result, "{} is bound to {}." + note, name, argument, *taken)
    return rewrite.defining([Define(name, argument)]).calling(procedure.title)


@rule("enter", "((lambda () B)) → B", Lambda)
def enter_body(redex: App, machine: Machine) -> Rewrite | None:
    """A procedure with no parameters left to bind gives way to its body."""
    if not (procedure := _callee(redex, machine)) or procedure.binds:
        return None
    rewrite = Rewrite(procedure.body, "No parameter is left, so the body remains.")
    return rewrite.calling(procedure.title)


def _substituted(binder: Binder, arguments: Sequence[Term], machine: Machine) -> Term:
    template = machine.templates.get(binder)
    if template is None:
        if len(machine.templates) > _MOST_TEMPLATES:
            machine.templates.clear()
        template = machine.templates[binder] = Template(binder.body, binder.binds)
    if template.assigned:
        raise StuckError(
            "`set!` changes {}, but substitution leaves no variable to change."
            " Use the `trm` or `letrec` model.",
            template.assigned[0],
        )
    return template.fill(arguments, machine.supply if machine.renaming else None)


def _substitution(binder: Binder, arguments: Sequence[Term], machine: Machine) -> Rewrite:
    body = _substituted(binder, arguments, machine)
    if not arguments:
        return _entering(body, machine, "There is nothing to substitute in the body.", [])
    listing, quoted = _listing("{} for {}", list(zip(arguments, binder.binds, strict=True)))
    return _entering(body, machine, f"The body, with {listing}.", quoted)


@rule("substitute", "(f V …) → B with V … for x …, given (define (f x …) B)", Lambda)
def substitute(redex: App, machine: Machine) -> Rewrite | None:
    """A call becomes the procedure's body, with the arguments in place of the parameters.

    Internal definitions are lifted to the top level.
    """
    if not (procedure := _callee(redex, machine)):
        return None
    arguments = _arguments(procedure, redex.parts[1:], machine)
    return _substitution(procedure, arguments, machine).calling(procedure.title)


@rule("let", "(let ((x V) …) B) → B with V … for x …", Let)
def let(redex: Let, machine: Machine) -> Rewrite:
    """A `let` becomes its body, with the values in place of the names."""
    return _substitution(redex, redex.parts[:-1], machine)
