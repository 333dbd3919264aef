"""The steps of DrRacket's stepper, for the languages of *How to Design Programs*."""

from trmdoc.builtins.kinds import PROCEDURE
from trmdoc.builtins.table import PROCEDURES
from trmdoc.machine.model import Language, Model, Notation, Values
from trmdoc.machine.orders import APPLICATIVE
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.models.languages import INTERMEDIATE
from trmdoc.models.notations import CONS, LIST
from trmdoc.models.transcript import Lifting, NamesOfFunctions, Transcript
from trmdoc.rules import (
    calls,
    conditionals,
    definitions,
    library,
    objects,
    primitives,
    records,
    teaching,
)
from trmdoc.rules.shared import TEACHING_RULES
from trmdoc.terms.nodes import NIL, App, Builtin, Define, Let, Letrec, Term, make_list
from trmdoc.terms.substitution import rename_bound
from trmdoc.terms.teaching import LaterBinding, LetStar, Local

_HIGHER_ORDER = [name for name, each in PROCEDURES.items() if PROCEDURE in each.kinds[: each.least]]


@rule(
    "lift",
    "(local [(define x A) …] B) → B, with x_0 … defined at the top",
    Local,
    Let,
    LetStar,
    Letrec,
)
def lift(redex: Let | Letrec, state: State) -> Rewrite:
    """The definitions of a `local` or `let` move to the top, under names with a new number."""
    renamed = rename_bound(redex, state.supply.numbered(redex.binds))
    body, names = renamed.body, [*renamed.binds]
    if not names:
        return Rewrite(body, "Nothing is defined, so the body remains.")
    lifted = [*map(Define, names, renamed.parts)]
    for definition in lifted:
        definition.lifted_with = names
    body = LetStar(body.binds, body.parts) if isinstance(body, LaterBinding) else body
    return Rewrite(body, "Lifted to the top level: {names}.", names).defining(lifted=lifted)


@rule("library", "(map add1 (list 1 2)) → (list 2 3)", *_HIGHER_ORDER)
def in_one_step(redex: App, state: State) -> Rewrite | None:
    """A library function that is given only builtins has no steps to show."""
    functions = [part for part in redex.parts[1:] if PROCEDURE.accepts(state.named_by(part))]
    if state.is_aside or state.heap.kinds or not all(map(_is_plain_builtin, functions)):
        return None
    result = state.value_aside(redex)
    return Rewrite(result, "{call} is {value}.", redex, result).calling(redex.parts[0].name)


def _is_plain_builtin(function: Term) -> bool:
    is_printer = function.name in PROCEDURES and PROCEDURES[function.name].effect == "output"
    return isinstance(function, Builtin) and function.name not in _HIGHER_ORDER and not is_printer


@builtin_rule("list", "(list V W) → (cons V (cons W '()))", "list")
def all_pairs(_: State, _list: Term, *items: Term) -> Rewrite:
    """For a beginner, `list` is short for nested calls of `cons`."""
    return Rewrite(make_list(items), "The values make a list.")


@builtin_rule("list", "(list) → '()", "list")
def no_items(_: State, _list: Term) -> Rewrite:
    """A list of nothing is the empty list."""
    return Rewrite(NIL, "A list of nothing is the empty list.")


_NESTED = CONS._replace(rules=[all_pairs])
_ABBREVIATED = LIST._replace(
    constructors={
        **LIST.constructors,
        "list": lambda items: LIST.constructors["list"](items) if items else None,
    },
    rules=[library.cons_onto_list, no_items],
)


def _at_level(language: Language) -> tuple[Values, Notation]:
    values = Lifting() if language.has_lambda else NamesOfFunctions()
    return values, _ABBREVIATED if language.abbreviates_lists else _NESTED


HTDP = Model(
    "htdp",
    rules=[
        calls.substitute,
        definitions.instantiate,
        primitives.primitive,
        conditionals.if_true,
        conditionals.if_false,
        conditionals.cond_else,
        conditionals.cond_false,
        conditionals.cond_true,
        conditionals.and_,
        conditionals.or_,
        lift,
        objects.make,
        records.use_record,
        *_ABBREVIATED.rules,
        in_one_step,
        library.apply,
        library.map_,
        library.filter_,
        library.fold_left,
        library.fold_right,
        *teaching.LIBRARY,
        library.for_each,
        conditionals.begin,
        primitives.output,
        *TEACHING_RULES,
    ],
    top_level=Transcript(),
    values=NamesOfFunctions(),
    lists=_ABBREVIATED,
    orders=[APPLICATIVE],
    language=INTERMEDIATE,
    by_language=_at_level,
    rewrites_anywhere=True,
    evaluates_inits=False,
    keeps_shorthand=True,
    moves_declarations=False,
)
