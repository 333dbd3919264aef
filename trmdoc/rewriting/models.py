"""The three models."""

from trmdoc.builtins import BRINGS, STANDARD
from trmdoc.rewriting.model import Constructor, Model
from trmdoc.rewriting.rules import (
    calls,
    conditionals,
    continuations,
    definitions,
    library,
    primitives,
)
from trmdoc.syntax.dialect import Dialect
from trmdoc.syntax.macros import MACROS, letrec_by_definition
from trmdoc.syntax.terms import (
    VOID,
    EmptyListCall,
    ListPair,
    Pair,
    Term,
    Vector,
    list_length,
    make_list,
)

_SHARED_RULES = [
    primitives.primitive,
    conditionals.if_true,
    conditionals.if_false,
    conditionals.or_,
    conditionals.begin,
    primitives.car,
    primitives.cdr,
    primitives.is_pair,
    primitives.is_null,
    primitives.is_equal,
    library.apply,
    library.map_,
    library.for_each,
    library.filter_,
    library.fold_left,
    library.fold_right,
    library.reduce,
    primitives.output,
]
_NESTED_PAIRS: dict[str, Constructor] = {
    "cons": lambda parts: Pair(parts) if len(parts) == 2 else None,
    "vector": Vector,
    "void": lambda parts: None if parts else VOID,
}
# Where (list …) is a value, a builtin that makes pairs can bring that name too.
_BRINGS_LISTS = {
    name: ("cons", "list") if "cons" in brought else brought for name, brought in BRINGS.items()
} | {"list": ()}


def _pair_that_is_no_list(parts: tuple[Term, ...]) -> Term | None:
    return Pair(parts) if len(parts) == 2 and list_length(parts[1]) is None else None


def _list(items: tuple[Term, ...]) -> Term:
    return make_list(items, pair=ListPair) if items else EmptyListCall(None)


def _dialect(*kept: str, **style: bool) -> Dialect:
    """The derived forms in `kept` stay in the program, because the model has rules for them."""
    macros = MACROS | {"letrec": letrec_by_definition, "letrec*": letrec_by_definition}
    return Dialect(STANDARD, BRINGS, {k: m for k, m in macros.items() if k not in kept}, **style)


TRM = Model(
    "trm",
    rules=[
        definitions.instantiate,
        calls.define_parameters,
        definitions.collect,
        *_SHARED_RULES,
        library.unfold_list,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
    ],
    dialect=_dialect(),
    constructors=_NESTED_PAIRS,
    orders=["applicative", "right-to-left", "normal"],
    rewrites_anywhere=True,
)

LETREC = Model(
    "letrec",
    rules=[
        definitions.instantiate,
        calls.bind_one_argument,
        calls.enter_body,
        definitions.lift,
        definitions.assign_and_report,
        definitions.collect,
        continuations.defer_bindings,
        continuations.call_cc,
        continuations.abort,
        *_SHARED_RULES,
        library.cons_onto_list,
    ],
    dialect=_dialect("letrec", "letrec*", letrec_style=True)._replace(brings=_BRINGS_LISTS),
    constructors=_NESTED_PAIRS | {"cons": _pair_that_is_no_list, "list": _list},
    orders=["applicative", "right-to-left"],
)

SUBSTITUTION = Model(
    "substitution",
    rules=[
        calls.substitute,
        definitions.instantiate,
        conditionals.cond_else,
        conditionals.cond_false,
        conditionals.cond_true,
        conditionals.and_,
        calls.let,
        definitions.lift,
        *_SHARED_RULES,
        library.unfold_list,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
    ],
    dialect=_dialect("cond", "and", "let", "letrec", "letrec*", keeps_shorthand=True),
    constructors=_NESTED_PAIRS,
    orders=["applicative", "right-to-left", "normal"],
    names_are_values=True,
    rewrites_anywhere=True,
)

MODELS = {model.name: model for model in (TRM, LETREC, SUBSTITUTION)}
CORE = Dialect(STANDARD, BRINGS, MACROS)  # every derived form expanded, `letrec` by `set!`
