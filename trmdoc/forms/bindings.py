"""`let` and its kin, and `do`."""

from collections.abc import Sequence

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import (
    Expansion,
    Piece,
    build,
    in_sequence,
    quotation,
    spliced,
    starts_with,
)
from trmdoc.forms.evaluation import Evaluation, first_unevaluated
from trmdoc.printing.layout import Box, Doc
from trmdoc.printing.printer import Printer
from trmdoc.reading import shapes
from trmdoc.reading.data import Datum, Group, Name
from trmdoc.terms.nodes import Binder, Binding, Body, Let, Letrec, Term, titled
from trmdoc.terms.special_forms import special_form
from trmdoc.terms.teaching import LaterBinding, LetStar


def _let(form: Group, _: Scopes) -> Expansion:
    # (let ((x M) …) body) → ((lambda (x …) body) M …)
    bindings, *body = shapes.operands(form, 2)
    names, inits = shapes.bindings(form, bindings)
    result = build(form, [["lambda", names, *body], *inits])
    return Expansion(result, "let", "A `let` is a `lambda` that is applied at once.")


def _named_let(form: Group, _: Scopes) -> Expansion:
    # (let f ((x M) …) body) → ((letrec ((f (lambda (x …) body))) f) M …)
    loop, bindings, *body = shapes.operands(form, 3)
    names, inits = shapes.bindings(form, bindings)
    result = build(form, [["letrec", [[loop, ["lambda", names, *body]]], loop], *inits])
    return Expansion(result, "named-let", "A named `let` makes a local procedure and calls it.")


def _let_star(form: Group, _: Scopes) -> Expansion:
    # (let* (first more …) body) → (let (first) (let* (more …) body))
    written, *body = shapes.operands(form, 2)
    bindings = shapes.items(form, written)
    shapes.bindings(form, build(form, bindings[:1]))
    if len(bindings) <= 1:
        result = build(form, ["let", written, *body])
        return Expansion(result, "let*", "With at most one binding, `let*` is `let`.")
    later = Group(bindings[1:], written.position)
    result = build(form, ["let", bindings[:1], ["let*", later, *body]])
    return Expansion(result, "let*", "The first binding gets a `let` of its own.")


def letrec_by_assignment(form: Group, scopes: Scopes) -> Expansion:
    # (letrec ((f M) …) body) → (let ((f 'whatever) …) (set! f M) … body)
    bindings, *body = shapes.operands(form, 2)
    names, inits = shapes.bindings(form, bindings)
    placeholders = [[name, quotation(Name("whatever", form.position))] for name in names]
    assignments: list[Piece] = [["set!", *pair] for pair in zip(names, inits, strict=True)]
    result = build(form, ["let", placeholders, *assignments, *_own_scope(body, scopes)])
    return Expansion(result, "letrec", "The names are bound first and assigned afterwards.")


def _letrec_by_definition(form: Group, scopes: Scopes) -> Expansion:
    # (letrec ((f M) …) body) → ((lambda () (define f M) … body))
    bindings, *body = shapes.operands(form, 2)
    names, inits = shapes.bindings(form, bindings)
    defines: list[Piece] = [["define", *pair] for pair in zip(names, inits, strict=True)]
    result = build(form, [["lambda", [], *defines, *_own_scope(body, scopes)]])
    return Expansion(result, "letrec", "The bindings become internal definitions.")


def _own_scope(body: Sequence[Datum], scopes: Scopes) -> Sequence[Piece]:
    """A body's own definitions must not join the bindings that are put before it."""
    forms = spliced(body, scopes)
    if any(starts_with(form, "define", scopes) for form in forms):
        return [["let", [], *body]]
    return body


def _do(form: Group, scopes: Scopes) -> Expansion:
    # (do ((x init step) …) (A M …) C …)
    # → (let loop ((x init) …) (if A M (begin C … (loop step …))))
    variables, ending, *commands = shapes.operands(form, 2)
    specs = [shapes.items(form, spec, 2, 3) for spec in shapes.items(form, variables)]
    test, *results = shapes.items(form, ending, 1)
    loop = scopes.temporary("loop", form)
    steps = [spec[2] if len(spec) == 3 else shapes.name(form, spec[0]) for spec in specs]
    again = in_sequence([*commands, [loop, *steps]])
    body: Piece = ["if", test, in_sequence(results) if results else ["void"], again]
    result = build(form, ["let", loop, [spec[:2] for spec in specs], body])
    return Expansion(result, "do", "A `do` loop is a named `let`.")


def _parse_let(expander: Expander, form: Group) -> Descent[Term]:
    bindings, *body = shapes.operands(form, 2)
    names, written = shapes.bindings(form, bindings)
    inits = yield from _inits(expander, names, written)
    with expander.scopes.binding(names) as binds:
        return Let(binds, (*inits, (yield from expander.body(body))))


def _parse_letrec(expander: Expander, form: Group) -> Descent[Term]:
    bindings, *body = shapes.operands(form, 2)
    names, written = shapes.bindings(form, bindings)
    with expander.scopes.binding(names) as binds:
        inits = yield from _inits(expander, names, written)
        inner = yield from expander.body(body)
    if isinstance(inner, Body):
        inner = Letrec(inner.binds, inner.parts)
    return Letrec(binds, (*inits, inner))


def _parse_let_star(expander: Expander, form: Group) -> Descent[Term]:
    bindings, *body = shapes.operands(form, 2)
    names, written = shapes.bindings(form, bindings)

    def from_(index: int) -> Descent[Term]:
        inits = yield from _inits(expander, names[index : index + 1], written[index : index + 1])
        with expander.scopes.binding(names[index : index + 1]) as binds:
            inner = yield (from_(index + 1) if names[index + 1 :] else expander.body(body))
        return (LaterBinding if index else LetStar)(binds, (*inits, inner))

    return (yield from from_(0))


def _inits(
    expander: Expander, names: Sequence[Name], written: Sequence[Datum]
) -> Descent[list[Term]]:
    inits = yield from expander.expressions(written)
    return [titled(init, name.text) for name, init in zip(names, inits, strict=True)]


def _print_bindings(printer: Printer, binder: Binder) -> Descent[list[Doc]]:
    bindings = [*map(Binding, binder.binds, binder.parts)]
    while isinstance(binder, LetStar) and isinstance(binder.body, LaterBinding):
        binder = binder.body
        bindings += map(Binding, binder.binds, binder.parts)
    return [Box((yield from printer.docs(bindings))), *(yield from printer.body(binder.body))]


def _next_argument(let: Let, evaluation: Evaluation) -> int | None:
    return first_unevaluated(let, evaluation.arguments_in_order(len(let.binds)), evaluation)


def _next_init(letrec: Letrec, evaluation: Evaluation) -> int | None:
    """If it cannot be evaluated where it stands, lifting comes first."""
    index = first_unevaluated(letrec, range(len(letrec.binds)), evaluation)
    return index if index is not None and evaluation.may_evaluate_in_place(letrec, index) else None


special_form(
    "let",
    "(let ((name expression) …) body)",
    term=Let,
    parse=_parse_let,
    derive=_let,
    derive_first=lambda form, _: _named_let if shapes.is_named_let(form) else None,
    evaluated=_next_argument,
    printed=_print_bindings,
    header=2,
)
special_form(
    "letrec letrec*",
    "(letrec ((name expression) …) body)",
    term=Letrec,
    parse=_parse_letrec,
    derive=_letrec_by_definition,
    evaluated=_next_init,
    printed=_print_bindings,
    header=2,
)
special_form(
    "let*",
    "(let* ((name expression) …) body)",
    term=LetStar,
    parse=_parse_let_star,
    derive=_let_star,
    printed=_print_bindings,
    header=2,
    is_in_rows=False,
)
special_form("do", "(do ((name init step) …) (test result) command …)", derive=_do, header=2)
