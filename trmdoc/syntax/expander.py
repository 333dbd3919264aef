"""The expander: data to terms. `scopes.py` keeps it hygienic."""

from collections.abc import Callable, Sequence
from typing import cast

from trmdoc.syntax import macros, shapes
from trmdoc.syntax.data import Atom, Datum, Group, Name, StandardName, head_of
from trmdoc.syntax.descent import Descent, descend, each
from trmdoc.syntax.dialect import FOREIGN_FORMS, Dialect
from trmdoc.syntax.limits import Limits
from trmdoc.syntax.scopes import Scopes
from trmdoc.syntax.terms import (
    NIL,
    And,
    App,
    Begin,
    Body,
    Builtin,
    Clause,
    Cond,
    Define,
    Foreign,
    If,
    ImplicitBegin,
    Lambda,
    Let,
    Letrec,
    Or,
    Set,
    Sym,
    Term,
    Var,
    Vector,
    make_list,
    sequence,
    titled,
)


class Expander:
    def __init__(self, dialect: Dialect, limits: Limits, scopes: Scopes) -> None:
        self.dialect = dialect
        self.limits = limits
        self.scopes = scopes
        self.assigned_builtins: set[str] = set()
        self.log: dict[Datum, list[tuple[Datum, macros.Expansion]]] = {}  # by top-level form

    def program(self, data: Sequence[Datum]) -> list[Term]:
        definitions = {
            form: shapes.defined_name(form)
            for form in data
            if isinstance(form, Group) and head_of(form) == "define"
        }
        # A definition hides a builtin everywhere, but a keyword only from there on.
        for name in definitions.values():
            if name.text not in KEYWORDS or name.text in FOREIGN_FORMS:
                self.scopes.declare_global(name)
        forms: list[Term] = []
        for form in data:
            self.log[form] = []
            if isinstance(form, Group) and macros.starts_with(form, "define", self.scopes):
                self.scopes.declare_global(definitions[form])
                forms.append(Define(*descend(self._definition(form))))
            else:
                forms.append(descend(self.expression(form)))
        return forms

    # Expressions

    def _variable(self, name: Name) -> Term:
        if self.scopes.is_bound(name):
            return Var(self.scopes.spelling(name))
        if name.text in KEYWORDS and name.text not in FOREIGN_FORMS:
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
            return self._variable(datum)
        if not isinstance(datum, Group) or datum.is_vector or not datum.items:
            return self._constant(datum)
        keyword = self._keyword(datum)
        if keyword == "quote":
            return self._constant(shapes.operands(datum, 1, 1)[0])
        if keyword in FOREIGN_FORMS:
            return (yield from self._foreign(datum))
        return (yield from _FORMS.get(keyword, Expander._application)(self, datum))

    def _keyword(self, form: Group) -> str:
        keyword = head_of(form)
        if keyword not in KEYWORDS or not self.scopes.is_keyword(form.items[0], keyword):
            return ""
        self.scopes.need_here(keyword)
        return keyword

    def _macro_for(self, form: Group) -> macros.Macro | None:
        keyword = self._keyword(form)
        if keyword == "let" and len(form.items) > 1 and isinstance(form.items[1], Name):
            return macros.named_let
        if keyword == "or" and len(form.items) <= 2 and "and" in self.dialect.macros:
            return macros.short_or
        return self.dialect.macros.get(keyword)

    def _expand(self, form: Group, macro: macros.Macro) -> Datum:
        if macros.nesting_of(form) > self.limits.max_depth:
            raise form.error(self.limits.passed("max_depth"))
        expansion = macro(form, self.scopes)
        next(reversed(self.log.values())).append((form, expansion))
        return expansion.result

    def _expressions(self, data: Sequence[Datum]) -> Descent[tuple[Term, ...]]:
        return tuple((yield from each(self.expression, data)))

    def _constant(self, datum: Datum) -> Term:
        value = self.dialect.notate(descend(value_of(datum)))
        for name in value.free:
            self.scopes.need_here(name)
        return value

    def _application(self, form: Group) -> Descent[Term]:
        if form.tail:
            raise form.error("A dotted list is not an expression.")
        operator, *operands = yield from self._expressions(form.items)
        written = form.items[0]
        is_let = isinstance(written, Group) and _is_generated(written)
        if is_let and isinstance(operator, Lambda):
            operands = list(map(titled, operands, operator.binds))
        return App((operator, *operands))

    def _if(self, form: Group) -> Descent[Term]:
        return If((yield from self._expressions(shapes.operands(form, 2, 3))))

    def _begin(self, form: Group) -> Descent[Term]:
        return Begin((yield from self._expressions(shapes.operands(form, 1))))

    def _and(self, form: Group) -> Descent[Term]:
        return And((yield from self._expressions(shapes.operands(form, 0))))

    def _or(self, form: Group) -> Descent[Term]:
        return Or((yield from self._expressions(shapes.operands(form, 0))))

    def _set(self, form: Group) -> Descent[Term]:
        target, value = shapes.operands(form, 2, 2)
        name = shapes.name(form, target)
        if not isinstance(variable := self._variable(name), Var):
            self.assigned_builtins.add(name.text)
        return Set((variable, (yield self.expression(value))))

    def _lambda(self, form: Group) -> Descent[Term]:
        written, *body = shapes.operands(form, 2)
        names, variadic = shapes.parameters(form, written)
        if variadic:
            self.scopes.need_later("list" if self.dialect.letrec_style else "cons")
        with self.scopes.binding(names) as binds:
            parts = ((yield from self._body(body)),)
        shorthand = self.dialect.keeps_shorthand and _is_generated(form)
        return Lambda(binds, parts, variadic, shorthand=shorthand)

    def _let(self, form: Group) -> Descent[Term]:
        bindings, *body = shapes.operands(form, 2)
        names, written = shapes.bindings(form, bindings)
        inits = yield from self._inits(names, written)
        with self.scopes.binding(names) as binds:
            return Let(binds, (*inits, (yield from self._body(body))))

    def _letrec(self, form: Group) -> Descent[Term]:
        bindings, *body = shapes.operands(form, 2)
        names, written = shapes.bindings(form, bindings)
        with self.scopes.binding(names) as binds:
            inits = yield from self._inits(names, written)
            inner = yield from self._body(body)
        if isinstance(inner, Body):
            inner = Letrec(inner.binds, inner.parts)
        return Letrec(binds, (*inits, inner))

    def _inits(self, names: Sequence[Name], written: Sequence[Datum]) -> Descent[list[Term]]:
        inits = yield from self._expressions(written)
        return [titled(init, name.text) for name, init in zip(names, inits, strict=True)]

    def _cond(self, form: Group) -> Descent[Term]:
        clauses: list[Clause] = []
        parts: list[Term] = []
        for clause in shapes.operands(form, 1):
            test, *body = shapes.items(form, clause, 1)
            bracket = "[" if isinstance(clause, Group) and clause.opener == "[" else "("
            if self.scopes.is_keyword(test, "else"):
                clauses.append(Clause("else", bracket))
                parts.append((yield from self._sequence(shapes.items(form, clause, 2)[1:])))
                break
            parts.append((yield self.expression(test)))
            if not body:
                clauses.append(Clause("test", bracket))
            elif self.scopes.is_keyword(body[0], "=>"):
                clauses.append(Clause("arrow", bracket))
                parts.append((yield self.expression(shapes.items(form, clause, 3, 3)[2])))
            else:
                clauses.append(Clause("plain", bracket))
                parts.append((yield from self._sequence(body)))
        return Cond(tuple(clauses), tuple(parts))

    def _misplaced(self, form: Group) -> Descent[Term]:
        raise form.error(_MISPLACED[head_of(form)])

    def _foreign(self, datum: Datum) -> Descent[Term]:
        if isinstance(datum, Name):
            return Var(self.scopes.spelling(datum) if self.scopes.is_bound(datum) else datum.text)
        if not isinstance(datum, Group) or datum.is_vector or datum.tail:
            return self._constant(datum)
        if head_of(datum) == "quote" and len(datum.items) == 2:
            return self._constant(datum.items[1])
        return Foreign(tuple((yield from each(self._foreign, datum.items))))

    # Bodies

    def _sequence(self, data: Sequence[Datum]) -> Descent[Term]:
        parts = yield from self._expressions(data)
        is_explicit = len(parts) == 1 or self.dialect.letrec_style
        return sequence(parts) if is_explicit else ImplicitBegin(parts)

    def _definition(self, form: Group) -> Descent[tuple[str, Term]]:
        while not isinstance(shapes.operands(form, 2)[0], Name):
            form = cast(Group, self._expand(form, macros.procedure_define))
        name = shapes.defined_name(form)
        init = yield self.expression(shapes.operands(form, 2, 2)[1])
        return self.scopes.spelling(name), titled(init, name.text)

    def _body(self, written: Sequence[Datum]) -> Descent[Term]:
        forms = macros.spliced(written, self.scopes)
        definitions = [
            form
            for form in forms
            if isinstance(form, Group) and macros.starts_with(form, "define", self.scopes)
        ]
        if not definitions:
            return (yield from self._sequence(forms))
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
            rest = yield from self._sequence(forms[end:])
        return (Letrec if self.dialect.letrec_style else Body)(binds, (*inits, rest))


def _is_generated(form: Group) -> bool:
    return bool(form.items) and isinstance(form.items[0], StandardName)


def value_of(datum: Datum) -> Descent[Term]:
    """The value of a quoted datum."""
    if isinstance(datum, Name):
        return Sym(datum.text)
    if isinstance(datum, Atom):
        return datum.constant
    assert isinstance(datum, Group)
    items = yield from each(value_of, datum.items)
    if datum.is_vector:
        return Vector(tuple(items))
    return make_list(items, (yield value_of(datum.tail)) if datum.tail else NIL)


_MISPLACED = {
    "define": "A definition belongs at the top level or in a body, not inside an expression.",
    "unquote": "A comma belongs inside a quasiquote. Arguments are separated by spaces.",
    "unquote-splicing": ",@ belongs inside a quasiquote.",
    "else": "else belongs in the last clause of a cond or a case.",
    "=>": "=> belongs after the test of a cond clause.",
}
_FORMS: dict[str, Callable[[Expander, Group], Descent[Term]]] = {
    "if": Expander._if,
    "lambda": Expander._lambda,
    "λ": Expander._lambda,
    "begin": Expander._begin,
    "set!": Expander._set,
    "or": Expander._or,
    "and": Expander._and,
    "cond": Expander._cond,
    "let": Expander._let,
    "letrec": Expander._letrec,
    "letrec*": Expander._letrec,
    **dict.fromkeys(_MISPLACED, Expander._misplaced),
}
KEYWORDS = frozenset({"quote", *_FORMS, *macros.MACROS, *FOREIGN_FORMS})
