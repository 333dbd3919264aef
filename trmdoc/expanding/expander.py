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
    starts_with,
)
from trmdoc.limits import Limits
from trmdoc.reading import shapes
from trmdoc.reading.data import Constant, Datum, Group, Name, head_of
from trmdoc.terms.nodes import (
    NIL,
    App,
    Body,
    Builtin,
    Define,
    Lambda,
    Receive,
    Sym,
    Term,
    Var,
    Vector,
    make_list,
    sequence,
    titled,
)
from trmdoc.terms.special_forms import FORMS, SpecialForm, is_supported_keyword

_COST_OF_A_USE = 100  # in nodes, so that a macro that loops without growing is stopped too


class Findings:
    """What one attempt at expanding a program leaves for the next."""

    def __init__(self) -> None:
        self.renamed: dict[Name, str] = {}
        self.made_globals: dict[Name, None] = {}  # those that macros define
        self.declarations: dict[Group, None] = {}  # of record types
        # Each attempt must meet the very names that the last one found to be in the way.
        self.expansions: dict[object, Expansion] = {}


class Expander:
    def __init__(self, dialect: Dialect, limits: Limits, scopes: Scopes, found: Findings) -> None:
        self.dialect = dialect
        self.limits = limits
        self.scopes = scopes
        self.found = found
        self.assigned_builtins: set[str] = set()
        self.declared: dict[Datum, Term] = {}
        self.log: dict[Datum, dict[Datum, Expansion]] = {}  # by top-level form
        self._sizes: dict[Datum, int] = {}
        self._macro_budget = 10 * limits.max_size

    def program(self, data: Sequence[Datum]) -> dict[Datum, list[Term]]:
        """The terms that each form gives."""
        for declaration in self.found.declarations:
            self._declare(declaration)
        written = (f for f in data if isinstance(f, Group) and head_of(f) == "define")
        # A definition hides a builtin everywhere, but a keyword only from there on.
        for name in (*map(shapes.defined_name, written), *self.found.made_globals):
            if not is_supported_keyword(name.text) or FORMS[name.text].yields:
                self.scopes.declare_global(name)
        terms = {}
        for datum in data:
            self.log[datum] = {}
            terms[datum] = [self._top_level(form, datum) for form in descend(self._opened(datum))]
        return terms

    def _top_level(self, form: Datum, written: Datum) -> Term:
        if form in self.declared:
            return self.declared[form]
        if not isinstance(form, Group) or not starts_with(form, "define", self.scopes):
            return descend(self.expression(form))
        name = shapes.defined_name(form)
        self.found.made_globals.update({} if form is written else {name: None})
        self.scopes.declare_global(name)
        return Define(*descend(self._definition(form)))

    def _opened(self, form: Datum) -> Descent[list[Datum]]:
        """A form that stands among definitions, with any that it makes laid open."""
        while isinstance(form, Group) and (macro := self._own_macro(form)):
            form = self.expand(form, macro)
        if not isinstance(form, Group) or form in self.declared:
            return [form]
        if starts_with(form, "begin", self.scopes) and form.items[1:]:
            groups = yield from each(self._opened, shapes.operands(form, 0))
            inner = [item for group in groups for item in group]
            defines = (f in self.declared or starts_with(f, "define", self.scopes) for f in inner)
            return inner if not all(groups) or any(defines) else [form]
        if (special := self._form_of(form)) and special.declare:
            if (result := self._declare(form)) is not form and result:
                return cast(list[Datum], (yield self._opened(result)))
            return [result] if result else []
        return [form]

    def _declare(self, form: Group) -> Datum | None:
        declare = FORMS[head_of(form)].declare
        assert declare
        return cast(Datum | None, declare(self, form))

    # Macros

    def remembered(self, macro: Macro, *key: object) -> Macro:
        """For a macro that makes aliases: it gives the same ones in every attempt."""

        def expand(form: Group, scopes: Scopes) -> Expansion:
            known = self.found.expansions
            if (form, *key) not in known:
                known[form, *key] = macro(form, scopes)
            size = descend(self._size(known[form, *key].result))
            self._macro_budget -= size + _COST_OF_A_USE
            if self._macro_budget < 0 or size > self.limits.max_size:
                raise form.error(
                    f"The expansion of {head_of(form)} does not end, or is too large."
                    " The option max-size allows more."
                )
            return known[form, *key]

        return expand

    def _size(self, datum: Datum) -> Descent[int]:
        if isinstance(datum, Group) and datum not in self._sizes:
            inside = [*datum.items, datum.tail] if datum.tail else datum.items
            self._sizes[datum] = 1 + sum((yield from each(self._size, inside)))
        return self._sizes.get(datum, 1)

    def _own_macro(self, form: Group) -> Macro | None:
        bound = self.scopes.lookup(cast(Name, form.items[0])) if head_of(form) else None
        return cast(Macro, bound.meaning) if bound and callable(bound.meaning) else None

    # Expressions

    def variable(self, name: Name) -> Term:
        if bound := self.scopes.lookup(name):
            spelling = self.scopes.spelling(name)
            if bound.meaning and not isinstance(bound.meaning, Builtin):
                what = "a macro" if callable(bound.meaning) else "a record type"
                raise name.error(f"{name.text} is {what}, so it cannot be used as a value.")
            return cast(Term | None, bound.meaning) or Var(spelling)
        if is_supported_keyword(name.text):
            raise name.error(f"{name.text} is a keyword, so it cannot be used as a value.")
        meaning = self.dialect.standard.get(name.text) or Var(self.scopes.spelling(name))
        if isinstance(meaning, Builtin):
            self.scopes.need_here(name.text)
            self.scopes.need_later(*self.dialect.brings.get(name.text, ()))
        return meaning

    def expression(self, datum: Datum) -> Descent[Term]:
        while isinstance(datum, Group) and (macro := self._macro_for(datum)):
            datum = self.expand(datum, macro)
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
            return self._own_macro(datum)
        first = form.derive_first(datum, self.dialect) if form.derive_first else None
        return first or self.dialect.macros.get(form.keyword)

    def expand(self, form: Group, macro: Macro) -> Datum:
        if _nesting_of(form) > self.limits.max_depth:
            raise form.error(self.limits.passed("max_depth"))
        expansion = macro(form, self.scopes)
        next(reversed(self.log.values()))[form] = expansion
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
        if receive := _as_receive(operator, operands):
            return receive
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
            form = cast(Group, self.expand(form, procedure_define))
        name = shapes.defined_name(form)
        init = yield self.expression(shapes.operands(form, 2, 2)[1])
        return self.scopes.spelling(name), titled(init, name.text)

    def body(self, written: Sequence[Datum]) -> Descent[Term]:
        with self.scopes.binding():
            forms: list[Datum] = []
            names: dict[Datum, str] = {}  # of the definitions
            for datum in written:
                for form in (yield self._opened(datum)):
                    forms.append(form)
                    if starts_with(form, "define", self.scopes):
                        names[form] = self.scopes.bind(shapes.defined_name(form))
            if not forms or forms[-1] in names:
                last = (forms or written)[-1]
                raise last.error("A body must end with an expression, not a definition.")
            end = forms.index(next(reversed(names))) + 1 if names else 0
            inits: list[Term] = []
            before: list[Term] = []  # expressions between definitions run before the next one
            for form in forms[:end]:
                if isinstance(form, Group) and form in names:
                    inits.append(sequence([*before, (yield self._definition(form))[1]]))
                    before = []
                else:
                    before.append((yield self.expression(form)))
            rest = yield from self.sequence(forms[end:])
        return self.dialect.body(tuple(names.values()), (*inits, rest)) if names else rest


def _as_receive(operator: Term, operands: Sequence[Term]) -> Term | None:
    if type(operator) is not Builtin or operator.name != Receive.spelled_with or len(operands) != 2:
        return None
    producer, consumer = operands
    if isinstance(producer, Lambda) and not producer.binds and not isinstance(producer.body, Body):
        return Receive((producer.body, consumer))
    return None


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
