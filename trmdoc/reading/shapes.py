"""Taking special forms apart, with a clear message when one has the wrong shape."""

from collections.abc import Sequence

from trmdoc.reading.data import Datum, Group, Name, head_of, names_in
from trmdoc.terms.special_forms import FORMS
from trmdoc.terms.teaching import structure_type


def misshapen(form: Group, culprit: Datum | None = None) -> Exception:
    keyword = head_of(form)
    usage = FORMS[keyword].usage if keyword in FORMS else f'({keyword} "file")'
    return (culprit or form).error(f"This {keyword} has the wrong shape. Expected {usage}.")


def operands(form: Group, least: int, most: int | None = None) -> Sequence[Datum]:
    """What follows the keyword."""
    return items(form, form, least + 1, None if most is None else most + 1)[1:]


def items(form: Group, part: Datum, least: int = 0, most: int | None = None) -> Sequence[Datum]:
    """The items of a part of the form that must be a list."""
    if not isinstance(part, Group) or part.is_vector or part.tail:
        raise misshapen(form, part)
    if len(part.items) < least or (most is not None and len(part.items) > most):
        raise misshapen(form, part)
    return part.items


def name(form: Group, part: Datum) -> Name:
    if not isinstance(part, Name):
        raise misshapen(form, part)
    return part


def bindings(form: Group, part: Datum) -> tuple[list[Name], list[Datum]]:
    """The names and the expressions of ((name expression) …)."""
    pairs = [items(form, binding, 2, 2) for binding in items(form, part)]
    return [name(form, pair[0]) for pair in pairs], [pair[1] for pair in pairs]


def parameters(form: Group, part: Datum) -> tuple[list[Name], bool]:
    """The parameters of a lambda, and whether the last takes the remaining arguments."""
    if isinstance(part, Name):
        return [part], True
    if not isinstance(part, Group) or part.opener not in ("(", "["):
        raise misshapen(form, part)
    written = [*part.items, part.tail] if part.tail else part.items
    return [name(form, parameter) for parameter in written], part.tail is not None


def is_named_let(form: Group) -> bool:
    return head_of(form) == "let" and len(form.items) > 1 and isinstance(form.items[1], Name)


def defined_name(form: Group) -> Name:
    """The name in (define name …), (define (name …) …) or (define ((name …) …) …)."""
    target = operands(form, 1)[0]
    while isinstance(target, Group) and target.items:
        target = target.items[0]
    return name(form, target)


def structure_names(form: Group) -> list[Name]:
    """The type, the constructor, the predicate and the selectors, if it has the usual shape."""
    match form.items[1:]:
        case [Name(text=title), Group(items=fields)] if all(isinstance(f, Name) for f in fields):
            kind = structure_type(title, [name(form, field).text for field in fields])
            texts = kind.title, *(operation.name for operation in kind.operations())
            return [Name(text, form.position) for text in texts]
    return []


def definitions_in(data: Sequence[Datum]) -> dict[str, Datum]:
    """The last top-level definition of each name."""
    forms = (form for form in data if isinstance(form, Group))
    return {name.text: form for form in forms for name in _defined_by(form)}


def _defined_by(form: Group) -> list[Name]:
    keyword, rest = head_of(form), form.items[1:]
    if keyword in ("define", "define-syntax", "define-syntax-rule"):
        return [defined_name(form)]
    if keyword == "define-values":
        return [*names_in(rest[:1])]
    if keyword == "define-struct":
        return structure_names(form)
    if keyword != "define-record-type":
        return []
    maker = [*names_in(rest[1:2])][-1:]
    procedures = (name for field in rest[3:] for name in [*names_in([field])][:-1])
    return [*names_in(rest[:1]), *maker, *names_in(rest[2:3]), *procedures]
