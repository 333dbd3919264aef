"""The expander: data to terms. `scopes.py` keeps it hygienic."""

from collections.abc import Callable, Sequence
from typing import cast

from trmdoc.descent import Descent, descend, each
from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import (
    Expansion,
    Macro,
    is_generated,
    procedure_define,
    spliced,
    starts_with,
)
from trmdoc.limits import Limits
from trmdoc.reading import shapes
from trmdoc.reading.data import Constant, Datum, Group, Name, head_of
from trmdoc.terms.nodes import (
    NIL,
    App,
    Builtin,
    Define,
    Lambda,
    Sym,
    Term,
    Var,
    Vector,
    make_list,
    sequence,
    titled,
)
from trmdoc.terms.special_forms import FORMS, SpecialForm, is_supported_keyword


class Expander:
    def __init__(self, dialect: Dialect, limits: Limits, scopes: Scopes) -> None:
        self.dialect = dialect
        self.limits = limits
        self.scopes = scopes
        self.assigned_builtins: set[str] = set()
        self.log: dict[Datum, list[tuple[Datum, Expansion]]] = {}  # by top-level form

    def program(self, data: Sequence[Datum]) -> list[Term]:
        definitions = {
            form: shapes.defined_name(form)
            for form in data
            if isinstance(form, Group) and head_of(form) == "define"
        }
        # A definition hides a builtin everywhere, but a keyword only from there on.
        for name in definitions.values():
            if not is_supported_keyword(name.text):
                self.scopes.declare_global(name)
        forms: list[Term] = []
        for form in data:
            self.log[form] = []
            if isinstance(form, Group) and starts_with(form, "define", self.scopes):
                self.scopes.declare_global(definitions[form])
                forms.append(Define(*descend(self._definition(form))))
            else:
                forms.append(descend(self.expression(form)))
        return forms

    # Expressions

    def variable(self, name: Name) -> Term:
        if self.scopes.is_bound(name):
            return Var(self.scopes.spelling(name))
        if is_supported_keyword(name.text):
            raise name.error(f"{name.text} is a keyword, so it cannot be used as a value.")
        meaning = self.dialect.standard.get(name.text) or Var(name.text)
        if isinstance(meaning, Builtin):
            self.scopes.need_here(name.text)
            self.scopes.need_later(*self.dialect.brings[name.text])
        return meaning

    def expression(self, datum: Datum) -> Descent[Term]:
        while isinstance(datum, Group) and (macro := self._macro_for(datum)):
            datum = self._expand(datum, macro)
        if isinstance(datum, Name):
            return self.variable(datum)
        if not isinstance(datum, Group) or datum.is_vector or not datum.items:
            return self.constant((yield value_of(datum)))
        if not (form := self._form_of(datum)):
            return (yield from self._application(datum))
        if form.parse:
            return cast(Term, (yield from form.parse(self, datum)))
        assert form.term
        return form.term((yield from self.expressions(shapes.operands(datum, *form.operands))))

    def _form_of(self, datum: Group) -> SpecialForm | None:
        keyword = head_of(datum)
        if keyword not in FORMS or not self.scopes.is_keyword(datum.items[0], keyword):
            return None
        self.scopes.need_here(keyword)
        return FORMS[keyword]

    def _macro_for(self, datum: Group) -> Macro | None:
        if not (form := self._form_of(datum)):
            return None
        first = form.derive_first(datum, self.dialect) if form.derive_first else None
        return first or self.dialect.macros.get(form.keyword)

    def _expand(self, form: Group, macro: Macro) -> Datum:
        if _nesting_of(form) > self.limits.max_depth:
            raise form.error(self.limits.passed("max_depth"))
        expansion = macro(form, self.scopes)
        next(reversed(self.log.values())).append((form, expansion))
        return expansion.result

    def expressions(self, data: Sequence[Datum]) -> Descent[tuple[Term, ...]]:
        return tuple((yield from each(self.expression, data)))

    def constant(self, value: Term) -> Term:
        value = self.dialect.notate(value)
        for name in value.free:
            self.scopes.need_here(name)
        return value

    def _application(self, form: Group) -> Descent[Term]:
        if form.tail:
            raise form.error("A dotted list is not an expression.")
        operator, *operands = yield from self.expressions(form.items)
        written = form.items[0]
        is_let = isinstance(written, Group) and is_generated(written)
        if is_let and isinstance(operator, Lambda):
            operands = list(map(titled, operands, operator.binds))
        return App((operator, *operands))

    # Bodies

    def sequence(self, data: Sequence[Datum]) -> Descent[Term]:
        parts = yield from self.expressions(data)
        return parts[0] if len(parts) == 1 else self.dialect.sequence(parts)

    def _definition(self, form: Group) -> Descent[tuple[str, Term]]:
        while not isinstance(shapes.operands(form, 2)[0], Name):
            form = cast(Group, self._expand(form, procedure_define))
        name = shapes.defined_name(form)
        init = yield self.expression(shapes.operands(form, 2, 2)[1])
        return self.scopes.spelling(name), titled(init, name.text)

    def body(self, written: Sequence[Datum]) -> Descent[Term]:
        forms = spliced(written, self.scopes)
        definitions = [
            form
            for form in forms
            if isinstance(form, Group) and starts_with(form, "define", self.scopes)
        ]
        if not definitions:
            return (yield from self.sequence(forms))
        if forms[-1] is definitions[-1]:
            raise forms[-1].error("A body must end with an expression, not a definition.")
        end, is_definition = forms.index(definitions[-1]) + 1, set(definitions)
        inits: list[Term] = []
        before: list[Term] = []  # expressions between definitions run before the next one
        with self.scopes.binding([shapes.defined_name(form) for form in definitions]) as binds:
            for form in forms[:end]:
                if isinstance(form, Group) and form in is_definition:
                    inits.append(sequence([*before, (yield self._definition(form))[1]]))
                    before = []
                else:
                    before.append((yield self.expression(form)))
            rest = yield from self.sequence(forms[end:])
        return self.dialect.body(binds, (*inits, rest))


def value_of(datum: Datum) -> Descent[Term]:
    """The value of a quoted datum."""
    if isinstance(datum, Name):
        return Sym(datum.text)
    if isinstance(datum, Constant):
        return datum.constant
    assert isinstance(datum, Group)
    items = yield from each(value_of, datum.items)
    if datum.is_vector:
        return Vector(tuple(items))
    return make_list(items, (yield value_of(datum.tail)) if datum.tail else NIL)


def misplaced(message: str) -> Callable[[Expander, Group], Descent[Term]]:
    """The parser of a keyword that has a meaning only inside another form."""

    def parse(_: Expander, form: Group) -> Descent[Term]:
        raise form.error(message)

    return parse


def _nesting_of(form: Group) -> int:
    """How deep a flat form will be once it is expanded."""
    keyword, rest = head_of(form), form.items[1:2]
    if keyword == "let*" and rest and isinstance(rest[0], Group):
        return len(rest[0].items)
    return len(form.items) if keyword in ("and", "cond", "case") else 0
