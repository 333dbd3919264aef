"""Lists and the higher-order library. These unfold one item a step, so that their calls show."""

from collections.abc import Sequence

from trmdoc.builtins import STANDARD
from trmdoc.builtins.kinds import LIST
from trmdoc.builtins.table import StuckError, wrong_kind
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.terms.nodes import (
    NIL,
    VOID,
    App,
    Begin,
    If,
    ListPair,
    Pair,
    Receive,
    Several,
    Term,
    list_items,
    list_length,
    make_list,
)
from trmdoc.wording import Plural


def _call(*parts: Term) -> App:
    return App(parts)


def _cons(first: Term, rest: Term) -> App:
    return _call(STANDARD["cons"], first, rest)


def split(operator: Term, lists: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    """The first item of each list and the rest of each, or nothing if the lists are empty."""
    if len({list_length(items) for items in lists}) > 1:  # Schemes disagree on what this means
        raise StuckError("{name} expects lists of the same length.", operator)
    pairs = [items for items in lists if isinstance(items, Pair)]
    return [pair.car for pair in pairs], [pair.cdr for pair in pairs]


@builtin_rule("list", "(list) → '()\n(list V W …) → (cons V (list W …))", "list")
def unfold_list(_: State, list_: Term, *items: Term) -> Rewrite:
    """A call of `list` becomes nested pairs, one `cons` a step."""
    if not items:
        return Rewrite(NIL, "A list of nothing is the empty list.")
    result = _cons(items[0], _call(list_, *items[1:]))
    return Rewrite(result, "{value} goes into the first pair.", items[0])


@builtin_rule("cons", "(cons V (list W …)) → (list V W …)", "cons")
def cons_onto_list(_: State, _cons: Term, first: Term, rest: Term) -> Rewrite:
    """Putting a value before a list makes a longer list."""
    return Rewrite(ListPair((first, rest)), "{value} joins the front of the list.", first)


@builtin_rule("cons", "(cons V '(D …)) → '(V D …)", "cons")
def cons_onto_quotation(state: State, _cons: Term, first: Term, rest: Term) -> Rewrite:
    """Putting a value before a list makes a longer list. It is quoted, if all of it can be."""
    result = state.dialect.notate(Pair((first, rest)))
    if list_length(result):
        return Rewrite(result, "{value} joins the front of the list.", first)
    return Rewrite(result, "{first} and {second} make a pair.", first, rest)


@builtin_rule("list", "(list V …) → '(V …)", "list")
def quote_list(state: State, _list: Term, *items: Term) -> Rewrite:
    """A list of data is written as a quotation."""
    return Rewrite(state.dialect.notate(make_list(items)), "The values make a list.")


@rule("receive", "(call-with-values (lambda () (values V …)) F) → (F V …)", Receive)
def receive(redex: Receive, _: State) -> Rewrite:
    """The values that the first procedure gives are the arguments of the second."""
    given, consumer = redex.parts
    values = given.parts if isinstance(given, Several) else (given,)
    sentence = Plural(
        "The consumer gets {count} value.", "The consumer gets {count} values.", len(values)
    )
    return Rewrite(_call(consumer, *values), sentence)


@builtin_rule("apply", "(apply F (list V …)) → (F V …)", "apply")
def apply(state: State, _apply: Term, procedure: Term, *operands: Term) -> Rewrite:
    """`apply` calls a procedure with the items of a list as its arguments."""
    if not LIST.accepts(operands[-1]):
        raise wrong_kind("apply", LIST, operands[-1], len(operands), state)
    items = list_items(operands[-1])
    result = _call(procedure, *operands[:-1], *items)
    return Rewrite(
        result,
        Plural(
            "The list is spread into {count} operand.",
            "The list is spread into {count} operands.",
            len(items),
        ),
    )


@builtin_rule("map", "(map F '()) → '()\n(map F (cons V L)) → (cons (F V) (map F L))", "map")
def map_(_: State, operator: Term, procedure: Term, *lists: Term) -> Rewrite:
    """`map` calls a procedure on the first item of each list, and goes on with the rest."""
    firsts, rests = split(operator, lists)
    if not firsts:
        return Rewrite(NIL, "No item is left to map.")
    result = _cons(_call(procedure, *firsts), _call(operator, procedure, *rests))
    return Rewrite(result, "The procedure is called on {items}, then mapped over the rest.", firsts)


@builtin_rule(
    "for-each",
    "(for-each F '()) → (void)\n(for-each F (cons V L)) → (begin (F V) (for-each F L))",
    "for-each",
)
def for_each(_: State, operator: Term, procedure: Term, *lists: Term) -> Rewrite:
    """`for-each` calls a procedure on each item in turn, for its effects."""
    firsts, rests = split(operator, lists)
    if not firsts:
        return Rewrite(VOID, "No item is left.")
    result = Begin((_call(procedure, *firsts), _call(operator, procedure, *rests)))
    return Rewrite(result, "The procedure is called on {items}, then on the rest.", firsts)


@builtin_rule(
    "filter",
    "(filter P '()) → '()\n(filter P (cons V L)) → (if (P V) (cons V (filter P L)) (filter P L))",
    "filter",
)
def filter_(_: State, operator: Term, test: Term, items: Term) -> Rewrite:
    """`filter` keeps the first item if it passes the test, and goes on with the rest."""
    if not isinstance(items, Pair):
        return Rewrite(NIL, "No item is left to test.")
    rest = _call(operator, test, items.cdr)
    result = If((_call(test, items.car), _cons(items.car, rest), rest))
    return Rewrite(result, "{item} is kept if it passes the test.", items.car)


@builtin_rule(
    "fold-left",
    "(fold-left F I '()) → I\n(fold-left F I (cons V L)) → (fold-left F (F I V) L)\n"
    "(foldl F I (cons V L)) → (foldl F (F V I) L)",
    "fold-left",
    "foldl",
    "fold",
)
def fold_left(_: State, operator: Term, procedure: Term, so_far: Term, *lists: Term) -> Rewrite:
    """A left fold combines the first item with the result so far. `foldl` passes the item first."""
    firsts, rests = split(operator, lists)
    if not firsts:
        return Rewrite(so_far, "No item is left, so the result is {value}.", so_far)
    operands = [so_far, *firsts] if operator.name == "fold-left" else [*firsts, so_far]
    result = _call(operator, procedure, _call(procedure, *operands), *rests)
    return Rewrite(result, "The result so far is combined with {items}.", firsts)


@builtin_rule(
    "fold-right",
    "(fold-right F I '()) → I\n(fold-right F I (cons V L)) → (F V (fold-right F I L))",
    "fold-right",
    "foldr",
)
def fold_right(_: State, operator: Term, procedure: Term, start: Term, *lists: Term) -> Rewrite:
    """A right fold, also named `foldr`, combines the first item with the fold of the rest."""
    firsts, rests = split(operator, lists)
    if not firsts:
        return Rewrite(start, "No item is left, so the result is {value}.", start)
    result = _call(procedure, *firsts, _call(operator, procedure, start, *rests))
    return Rewrite(result, "The fold of the rest will be combined with {items}.", firsts)


@builtin_rule(
    "reduce",
    "(reduce F I '()) → I\n(reduce F I (cons V '())) → V\n"
    "(reduce F I (cons V (cons W L))) → (reduce F I (cons (F W V) L))",
    "reduce",
)
def reduce(_: State, operator: Term, procedure: Term, default: Term, items: Term) -> Rewrite:
    """`reduce` combines the first two items, the second first, until one is left."""
    if not isinstance(items, Pair):
        return Rewrite(default, "The list is empty, so the result is {value}.", default)
    if not isinstance(rest := items.cdr, Pair):
        return Rewrite(items.car, "One item is left, so the result is {value}.", items.car)
    combined = _cons(_call(procedure, rest.car, items.car), rest.cdr)
    result = _call(operator, procedure, default, combined)
    return Rewrite(result, "{second} is combined with {first}.", rest.car, items.car)
