"""`lambda`, `define`, `set!` and `begin`."""

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander, misplaced
from trmdoc.expanding.sketches import is_generated
from trmdoc.forms.evaluation import first_part, first_unevaluated
from trmdoc.printing.layout import Doc
from trmdoc.printing.printer import Printer, parameter_list
from trmdoc.reading import shapes
from trmdoc.reading.data import Group
from trmdoc.terms.nodes import Begin, Define, Lambda, Origin, Set, Term, Var
from trmdoc.terms.objects import RecordOperation
from trmdoc.terms.special_forms import special_form

MISPLACED_DEFINITION = misplaced(
    "A definition belongs at the top level or in a body, not inside an expression."
)


def _parse_lambda(expander: Expander, form: Group) -> Descent[Term]:
    written, *body = shapes.operands(form, 2)
    names, variadic = shapes.parameters(form, written)
    if variadic:
        expander.scopes.need_later(expander.dialect.list_maker)
    with expander.scopes.binding(names) as binds:
        parts = ((yield from expander.body(body)),)
    shorthand = expander.dialect.keeps_shorthand and is_generated(form)
    return Lambda(binds, parts, variadic, shorthand=shorthand, origin=Origin(form))


def _print_lambda(printer: Printer, procedure: Lambda) -> Descent[list[Doc]]:
    return [parameter_list(procedure), *(yield from printer.body(procedure.body))]


def _parse_set(expander: Expander, form: Group) -> Descent[Term]:
    target, value = shapes.operands(form, 2, 2)
    name = shapes.name(form, target)
    if isinstance(variable := expander.variable(name), RecordOperation):
        raise name.error(f"{name.text} belongs to a record type, so it cannot be assigned.")
    if not isinstance(variable, Var):
        expander.assigned_builtins.add(name.text)
    return Set((variable, (yield expander.expression(value))))


special_form(
    "lambda λ",
    "(lambda (parameter …) body)",
    term=Lambda,
    parse=_parse_lambda,
    printed=_print_lambda,
    header=2,
)
special_form(  # where a definition belongs, the expander reads it with the forms around it
    "define",
    "(define name expression) or (define (name parameter …) body)",
    term=Define,
    parse=MISPLACED_DEFINITION,
    evaluated=first_part,
    printed=lambda printer, term: printer.definition(term.variable, term.init),
    header=2,
)
special_form(
    "set!",
    "(set! name expression)",
    term=Set,
    parse=_parse_set,
    evaluated=lambda term, evaluation: first_unevaluated(term, [1], evaluation),
)
special_form(
    "begin",
    "(begin expression …)",
    term=Begin,
    operands=(1, None),
    evaluated=lambda term, evaluation: first_part(term, evaluation) if term.parts[1:] else None,
    header=1,
)
