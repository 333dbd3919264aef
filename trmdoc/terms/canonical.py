"""Comparing terms and programs up to the choice of bound and defined names."""

from collections.abc import Callable, Iterator, Sequence

from trmdoc.terms.nodes import (
    NIL,
    Begin,
    Cond,
    Const,
    Define,
    Lambda,
    Letrec,
    Nil,
    Num,
    QuotedPair,
    Term,
    Var,
)
from trmdoc.terms.program import is_value_definition

Key = tuple[object, ...]


def _tokens(root: Term, free_name: Callable[[str], object]) -> Iterator[object]:
    """The nodes in order. A bound name is told by which binder came before it."""
    binders: dict[str, list[int]] = {}
    count = 0
    waiting: list[Term | tuple[bool, tuple[str, ...]]] = [root]
    while waiting:
        item = waiting.pop()
        if isinstance(item, tuple):
            entering, names = item
            for name in names:
                count += 1
                binders.setdefault(name, []).append(count) if entering else binders[name].pop()
        elif isinstance(item, Var):
            yield (
                ("bound", bound[-1]) if (bound := binders.get(item.name)) else free_name(item.name)
            )
        else:
            label, term = shape_of(item)
            yield label
            inside, outside = term.parts[term.scope_start :], term.parts[: term.scope_start]
            waiting += (False, term.binds), *inside[::-1], (True, term.binds), *outside[::-1]


def shape_of(term: Term) -> tuple[object, Term]:
    """What two nodes must have in common to be alike, and the node as it is compared."""
    term = NIL if isinstance(term, Nil) else term  # (list) is '()
    term = term if isinstance(term, QuotedPair) else term.as_written()
    return _label(term), term


def _label(term: Term) -> object:
    if isinstance(term, Num) and isinstance(term.value, float):
        return term.value.hex()  # 1.0 is not 1, -0.0 is not 0.0, and a NaN is itself
    if isinstance(term, Const):
        return type(term), term.value
    kind = next((kind for kind in (Begin, Letrec) if isinstance(term, kind)), type(term))
    clauses = tuple(clause.kind for clause in term.clauses) if isinstance(term, Cond) else ()
    variadic = isinstance(term, Lambda) and term.variadic
    return kind, term.name, len(term.parts), len(term.binds), variadic, clauses


def term_key(term: Term) -> Key:
    """Equal for terms that differ only in their bound names."""
    return tuple(_tokens(term, lambda name: name))


def program_key(forms: Sequence[Term], also: Sequence[str] = ()) -> Key:
    """Equal for programs that differ only in garbage, in names, and in where values are defined.

    The names in `also` do not count as garbage.
    """
    definitions: dict[str, list[Define]] = {}
    for form in forms:
        if isinstance(form, Define):
            definitions.setdefault(form.variable, []).append(form)
    numbers: dict[str, int] = {}
    # The order matters among forms that compute, and among definitions of one name.
    ordered = [
        form
        for form in forms
        if not is_value_definition(form) or len(definitions[form.variable]) > 1
    ]
    queue, placed = [*ordered, *map(Var, also)], set(ordered)

    def number(name: str) -> object:
        if name in definitions and name not in numbers:
            numbers[name] = len(numbers)
            queue.extend(form for form in definitions[name] if form not in placed)
        return numbers.get(name, name)

    key: list[object] = []
    for form in queue:  # it grows as names are met
        key.append(number(form.variable) if isinstance(form, Define) else None)
        key += _tokens(form, number)
    return tuple(key)
