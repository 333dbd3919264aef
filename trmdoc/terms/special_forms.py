"""What there is to say about a special form. The reader, printer and machine all look here."""

from collections.abc import Callable
from typing import Any, NamedTuple

from trmdoc.terms.nodes import Term

_Function = Callable[..., Any]  # of things from later layers, as the comments say


def nothing(_term: Term, _evaluation: object) -> None:
    return None


class SpecialForm(NamedTuple):
    keyword: str
    usage: str = ""
    term: type[Term] | None = None  # what it is parsed into, if it stays in a program
    operands: tuple[int, int | None] = (0, None)  # the least and the most
    # (expander, data) → term. By default the term's parts are the operands.
    parse: _Function | None = None
    # (data, scopes) → Expansion. It is used in a model that has no rule for the term.
    derive: _Function | None = None
    # (data, dialect) → a function like `derive`, for a shape that the term cannot hold.
    derive_first: _Function | None = None
    # (term, evaluation) → the index of the part to evaluate next, or None if a rule is due.
    evaluated: _Function = nothing
    # (printer, term) → what is printed after the keyword. By default, the parts.
    printed: _Function | None = None
    header: int = 0  # how many items stay on the first line, if the rest is indented as a body
    is_in_rows: bool = False  # a variable of this name is renamed. By default, if there is a term
    # (expander, data) → the form that takes its place, or None, where it stands among definitions.
    declare: _Function | None = None
    yields: bool = False  # to a top-level definition of its name, even in the forms before that
    needs: str = ""  # a kind of object. Unless the run names those, it is `lacking`
    lacking: str = ""  # the topic that it belongs to, if no model covers it


FORMS: dict[str, SpecialForm] = {}
FORM_OF: dict[type[Term], SpecialForm] = {}  # a class that is not here has the form of its base


def special_form(keywords: str, usage: str = "", **details: Any) -> None:
    """Declare a form. Of several keywords, rows are printed with the first."""
    first, *others = keywords.split()
    form = SpecialForm(first, usage, **details)
    is_in_rows = details.get("is_in_rows", bool(form.term and not form.needs))
    FORMS[first] = form._replace(is_in_rows=is_in_rows)
    FORMS.update({k: form._replace(keyword=k, usage=usage.replace(first, k)) for k in others})
    FORM_OF.update({form.term: form} if form.term else {})


def form_of(kind: type[Term]) -> SpecialForm:
    return FORM_OF.get(kind) or FORM_OF[kind.__mro__[1]]


def is_supported_keyword(name: str) -> bool:
    form = FORMS.get(name)
    return bool(form and (not form.lacking or form.needs or form.declare))
