"""Taking several values apart, and `case-lambda`, which counts its arguments."""

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion, Piece, build
from trmdoc.forms.evaluation import first_unevaluated
from trmdoc.forms.procedures import MISPLACED_DEFINITION
from trmdoc.printing.layout import Box, Doc
from trmdoc.printing.printer import Printer, keyword_box
from trmdoc.reading import shapes
from trmdoc.reading.data import Alias, Datum, Group, Name
from trmdoc.terms.nodes import Num, Receive, Str
from trmdoc.terms.special_forms import FORM_OF, SpecialForm, special_form
from trmdoc.wording import message


def _receiving(formals: Piece, producer: Datum, *body: Piece) -> Piece:
    return ["call-with-values", ["lambda", [], producer], ["lambda", formals, *body]]


def _receive(form: Group, _: Scopes) -> Expansion:
    result = build(form, _receiving(*shapes.operands(form, 3)))
    return Expansion(result, "receive", "The values become the arguments of a `lambda`.")


def _in_turn(form: Group, _: Scopes) -> Expansion:
    # (let*-values ((F M) …) body) → (call-with-values (lambda () M) (lambda F (let*-values …)))
    written, *body = shapes.operands(form, 2)
    if not (bindings := shapes.items(form, written)):
        return Expansion(build(form, ["let", [], *body]), "let-values", "Nothing is bound.")
    formals, producer = shapes.items(form, bindings[0], 2, 2)
    inside: list[Piece] = [["let*-values", bindings[1:], *body]] if bindings[1:] else [*body]
    result = build(form, _receiving(formals, producer, *inside))
    return Expansion(result, "let-values", "The values become the arguments of a `lambda`.")


def _at_once(form: Group, scopes: Scopes) -> Expansion:
    # Each expression is evaluated outside all the bindings, and its values are kept in a list.
    written, *body = shapes.operands(form, 2)
    bindings = [shapes.items(form, binding, 2, 2) for binding in shapes.items(form, written)]
    if len(bindings) <= 1:
        return _in_turn(form, scopes)
    names = [scopes.temporary(f"values-{n}", form) for n in range(1, len(bindings) + 1)]
    kept: list[Piece] = []
    spread: list[Piece] = []
    for name, (formals, producer) in zip(names, bindings, strict=True):
        kept.append([name, ["call-with-values", ["lambda", [], producer], "list"]])
        spread.append([formals, ["apply", "values", name]])
    result = build(form, ["let", kept, ["let*-values", spread, *body]])
    return Expansion(result, "let-values", "All the values are gathered before any is bound.")


def _as_definitions(form: Group, _: Scopes) -> Expansion:
    formals, producer = shapes.operands(form, 2, 2)
    names, _variadic = shapes.parameters(form, formals)
    kept = Alias(Name("all-values", form.position), 0, form.position)
    gathered: Piece = ["define", kept, _receiving(formals, producer, ["list", *names])]
    each: list[Piece] = [
        ["define", name, ["list-ref", kept, Num(i)]] for i, name in enumerate(names)
    ]
    sentence = message("The values are gathered in a list, and each name is defined as an item.")
    return Expansion(build(form, ["begin", gathered, *each]), "define-values", sentence)


def _define_values(expander: Expander, form: Group) -> Datum:
    return expander.expand(form, expander.remembered(_as_definitions))


def _case_lambda(form: Group, scopes: Scopes) -> Expansion:
    arguments = scopes.temporary("arguments", form)
    clauses: list[Piece] = []
    for clause in shapes.operands(form, 0):
        formals, *body = shapes.items(form, clause, 2)
        names, is_variadic = shapes.parameters(form, formals)
        test = [">=" if is_variadic else "=", ["length", arguments], Num(len(names) - is_variadic)]
        clauses.append([test, ["apply", ["lambda", formals, *body], arguments]])  # type: ignore[list-item]
    refusal: Piece = ["else", ["error", Str("No clause takes these arguments:"), arguments]]
    result = build(form, ["lambda", arguments, ["cond", *clauses, refusal]])
    return Expansion(
        result, "case-lambda", "The first clause that takes so many arguments is used."
    )


def _print_receive(printer: Printer, receive: Receive) -> Descent[list[Doc]]:
    producer, consumer = receive.parts
    body = yield from printer.body(producer)
    return [keyword_box("lambda", Box([]), *body), (yield printer.part(consumer))]


# It is a builtin, and no keyword. The expander makes this term of a call that has the shape.
FORM_OF[Receive] = SpecialForm(
    Receive.spelled_with,
    evaluated=lambda term, evaluation: first_unevaluated(term, [1, 0], evaluation),
    printed=_print_receive,
    header=1,
)
special_form(
    "receive", "(receive (name …) expression body)", derive=_receive, header=3, yields=True
)
special_form(
    "let-values",
    "(let-values (((name …) expression) …) body)",
    derive=_at_once,
    header=2,
    yields=True,
)
special_form(
    "let*-values",
    "(let*-values (((name …) expression) …) body)",
    derive=_in_turn,
    header=2,
    yields=True,
)
special_form(
    "define-values",
    "(define-values (name …) expression)",
    declare=_define_values,
    parse=MISPLACED_DEFINITION,
    header=2,
)
special_form(
    "case-lambda",
    "(case-lambda ((parameter …) body) …)",
    derive=_case_lambda,
    header=1,
    yields=True,
)
