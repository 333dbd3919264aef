"""`quote`, `quasiquote`, and the forms that are kept as they were written."""

from functools import partial

from trmdoc.descent import Descent, descend, each
from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.expander import Expander, misplaced, value_of
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion, Macro, build, quotation
from trmdoc.reading import shapes
from trmdoc.reading.data import Constant, Datum, Group, Name, head_of, within
from trmdoc.terms.nodes import Complex, Foreign, Term, Var
from trmdoc.terms.special_forms import special_form

_LEVEL_CHANGE = {"quasiquote": 1, "unquote": -1, "unquote-splicing": -1}


def _parse_quote(expander: Expander, form: Group) -> Descent[Term]:
    return expander.constant((yield value_of(shapes.operands(form, 1, 1)[0])))


def parse_foreign(expander: Expander, datum: Datum) -> Descent[Term]:
    if isinstance(datum, Name):
        return Var(
            expander.scopes.spelling(datum) if expander.scopes.is_bound(datum) else datum.text
        )
    if not isinstance(datum, Group) or datum.is_vector or datum.tail:
        return expander.constant((yield value_of(datum)))
    if head_of(datum) == "quote" and len(datum.items) == 2:
        return expander.constant((yield value_of(datum.items[1])))
    return Foreign(tuple((yield from each(partial(parse_foreign, expander), datum.items))))


def _quasiquote(form: Group, _: Scopes) -> Expansion:
    (template,) = shapes.operands(form, 1, 1)
    result = descend(_construct(template, 1))
    return Expansion(result, "quasiquote", "The template becomes the calls that build it.")


def _inside(datum: Datum, keyword: str) -> Datum | None:
    """The X of (keyword X)."""
    if isinstance(datum, Group) and head_of(datum) == keyword and len(datum.items) == 2:
        return None if datum.tail else datum.items[1]
    return None


def _construct(template: Datum, level: int) -> Descent[Datum]:
    """The expression that builds a template, inside `level` quasiquotes."""
    if isinstance(template, Constant):
        return template
    if not isinstance(template, Group) or not (template.items or template.is_vector):
        return quotation(template)
    if level == 1 and (expression := _inside(template, "unquote")):
        return expression
    if level == 1 and _inside(template, "unquote-splicing"):
        raise template.error(",@ can only stand for some of the items of a list.")
    items, tail = list(template.items), template.tail
    if template.is_vector:
        if any(_inside(item, "unquote-splicing") for item in items):
            listed = yield _construct(Group(items, template.position), level)
            return build(template, ["list->vector", listed])
        elements = yield from each(lambda item: _construct(item, level), items)
        return build(template, ["vector", *elements])
    if _inside(template, head_of(template)):
        level += _LEVEL_CHANGE.get(head_of(template), 0)
    elif not tail and len(items) > 2 and head_of(build(template, items[-2:])) in _LEVEL_CHANGE:
        items, tail = items[:-2], build(template, items[-2:])  # (a unquote b) is (a . ,b)
    tail = tail or Group([], template.position)
    result: Datum = (level == 1 and _inside(tail, "unquote-splicing")) or (
        yield _construct(tail, level)
    )
    for item in reversed(items):
        if level == 1 and (expression := _inside(item, "unquote-splicing")):
            result = build(item, ["append", expression, result])
        else:
            result = build(item, ["cons", (yield _construct(item, level)), result])
    return result


def _if_complex(form: Group, _: Dialect) -> Macro | None:
    """A complex number is no value, so data that hold one are built until the run reaches it."""
    constants = (atom.constant for atom in within(form) if isinstance(atom, Constant))
    return _quasiquote if any(isinstance(each, Complex) for each in constants) else None


special_form(
    "quote", "(quote datum)", parse=_parse_quote, derive_first=_if_complex, is_in_rows=True
)
special_form("quasiquote", "(quasiquote template)", derive=_quasiquote)
special_form(
    "unquote",
    parse=misplaced("A comma belongs inside a quasiquote. Arguments are separated by spaces."),
)
special_form("unquote-splicing", parse=misplaced(",@ belongs inside a quasiquote."))
