"""The library of the teaching languages, unfolded with nothing that those languages lack."""

from trmdoc.builtins import STANDARD
from trmdoc.builtins.racket import counts_of
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.rules.library import split
from trmdoc.rules.schemas import unfolding
from trmdoc.rules.unfoldings import NEXT_TESTED, NO_ITEM
from trmdoc.terms.nodes import FALSE, TRUE, And, App, Lambda, Or, Term, Var
from trmdoc.terms.substitution import Template
from trmdoc.terms.teaching import Predefined

_COUNTING = "The procedure is called on each number below {N}."
_SORTING = {
    "(quicksort '() F) → '()": NO_ITEM,
    "(quicksort (cons V L) F) → (append (quicksort (filter (lambda (x) (F x V)) L) F)"
    " (cons V (quicksort (filter (lambda (x) (not (F x V))) L) F)))": (
        "The items that come before {V} are sorted, and so are the others."
    ),
}

select = unfolding(
    "select",
    "These go through a list with a procedure, to find an item, sort them all or make a string.",
    {
        "(argmax F (cons V '())) → V": "{V} is the only item left.",
        "(argmax F (cons V (cons W L))) → (argmax F (cons (if (> (F W) (F V)) W V) L))": (
            "Of {V} and {W}, the better one goes on."
        ),
        "(argmin F (cons V '())) → V": "{V} is the only item left.",
        "(argmin F (cons V (cons W L))) → (argmin F (cons (if (< (F W) (F V)) W V) L))": (
            "Of {V} and {W}, the better one goes on."
        ),
        "(memf P '()) → #f": NO_ITEM,
        "(memf P (cons V L)) → (if (false? (P V)) (memf P L) (cons V L))": NEXT_TESTED,
        "(build-string N F) → (list->string (map F (range 0 N 1)))": _COUNTING,
        **_SORTING,
    },
)

unfold = unfolding(
    "unfold",
    "These are written with simpler functions, so that each call of the program's own shows.",
    {
        "(build-list N F) → (map F (range 0 N 1))": _COUNTING,
        **{schema.replace("quicksort", "sort"): sentence for schema, sentence in _SORTING.items()},
    },
)


@builtin_rule(
    "quantify",
    "(andmap P '()) → #true\n(andmap P (cons V L)) → (and (P V) (andmap P L))\n"
    "(ormap P '()) → #false\n(ormap P (cons V L)) → (or (P V) (ormap P L))",
    "andmap",
    "ormap",
)
def quantify(_: State, operator: Term, test: Term, *lists: Term) -> Rewrite:
    """`andmap` and `ormap` test one item after another, and stop when they have their answer."""
    firsts, rests = split(operator, lists)
    connective, neutral = (And, TRUE) if operator.name == "andmap" else (Or, FALSE)
    if not firsts:
        return Rewrite(neutral, NO_ITEM)
    return Rewrite(
        connective((App((test, *firsts)), App((operator, test, *rests)))), NEXT_TESTED, firsts
    )


LIBRARY = [quantify, unfold]


@builtin_rule("compose", "(compose F G) → (lambda (x) (F (G x)))", "compose")
def compose(state: State, _compose: Term, *functions: Term) -> Rewrite:
    """The composition of procedures calls each on the result of the next."""
    if len(functions) < 2:
        return Rewrite((*functions, STANDARD["identity"])[0], "There is nothing to compose.")
    least, most = counts_of(functions[-1], state)
    count = max(least, 1 if most is None else min(most, 1))
    names = ("x",) if count == 1 else tuple(f"x{n}" for n in range(1, count + 1))
    holes = [f"F{n}" for n in range(len(functions))]
    body = App((Var(holes[-1]), *map(Var, names)))
    for hole in reversed(holes[:-1]):
        body = App((Var(hole), body))
    result = Template(Lambda(names, (body,)), holes).fill(functions, state.supply)
    return Rewrite(
        state.heap.named(result), "The procedures become one, which calls them from right to left."
    )


@rule("constant", "pi → 3.141592653589793", Predefined)
def constant(redex: Predefined, _: State) -> Rewrite:
    """A name that the language defines is replaced by its value."""
    return Rewrite(redex.value, "{name} is defined as {value}.", redex, redex.value)
