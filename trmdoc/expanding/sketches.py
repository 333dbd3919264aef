"""What derived forms are written with."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from trmdoc.descent import Descent, descend, each
from trmdoc.expanding.scopes import Scopes
from trmdoc.reading import shapes
from trmdoc.reading.data import Constant, Datum, Group, StandardName, head_of
from trmdoc.terms.nodes import Const


class Expansion(NamedTuple):
    """What a derived form became, with the name of the rule and a sentence for its row."""

    result: Datum
    rule: str
    sentence: str
    quoted: Sequence[str] = ()  # for each {} in the sentence


Macro = Callable[[Group, Scopes], Expansion]
Piece = Datum | str | Const | Sequence["Piece"]


def build(form: Datum, piece: Piece) -> Datum:
    """A datum from a sketch: lists are lists, and strings are standard names."""
    if isinstance(piece, Datum):
        return piece
    if isinstance(piece, str):
        return StandardName(piece, form.position)
    if isinstance(piece, Const):
        return Constant(piece, form.position)
    return Group([build(form, item) for item in piece], form.position)


def led_by(keyword: str, form: Datum, rest: Sequence[Datum]) -> Group:
    """Like `build`, but without looking at each item: a long form is rebuilt at every step."""
    return Group([StandardName(keyword, form.position), *rest], form.position)


def in_sequence(expressions: Sequence[Piece]) -> Piece:
    return expressions[0] if len(expressions) == 1 else ["begin", *expressions]


def quotation(datum: Datum) -> Datum:
    return Group([StandardName("quote", datum.position), datum], datum.position, opener="'")


def is_generated(form: Group) -> bool:
    return bool(form.items) and isinstance(form.items[0], StandardName)


def starts_with(datum: Datum, keyword: str, scopes: Scopes) -> bool:
    return isinstance(datum, Group) and (
        head_of(datum) == keyword and scopes.is_keyword(datum.items[0], keyword)
    )


def spliced(forms: Sequence[Datum], scopes: Scopes) -> list[Datum]:
    """The forms of a body, with each `begin` that holds definitions opened up."""

    def opened(form: Datum) -> Descent[list[Datum]]:
        if isinstance(form, Group) and starts_with(form, "begin", scopes):
            nested = yield from each(opened, shapes.operands(form, 0))
            inner = [item for group in nested for item in group]
            if any(starts_with(item, "define", scopes) for item in inner):
                return inner
        return [form]

    return [item for form in forms for item in descend(opened(form))]


def procedure_define(form: Group, _: Scopes) -> Expansion:
    # (define (f . parameters) body) → (define f (lambda parameters body))
    header, *body = shapes.operands(form, 2)
    if not isinstance(header, Group) or not header.items or header.opener not in ("(", "["):
        raise shapes.misshapen(form, header)
    name, *fixed = header.items
    parameters: Piece = Group(fixed, header.position, header.tail) if fixed else header.tail or []
    result = build(form, ["define", name, ["lambda", parameters, *body]])
    return Expansion(result, "define", "Defining a procedure is defining a name as a `lambda`.")
