"""The forms of *How to Design Programs*. Scheme has them too: pasted code has no header."""

from functools import partial

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion, build
from trmdoc.forms.evaluation import Evaluation, first_unevaluated
from trmdoc.forms.quotation import parse_foreign
from trmdoc.forms.records import declared
from trmdoc.printing.layout import Box, Doc
from trmdoc.printing.printer import Printer
from trmdoc.reading import shapes
from trmdoc.reading.data import Datum, Group
from trmdoc.terms.nodes import Body, Term, Var
from trmdoc.terms.objects import RecordType
from trmdoc.terms.special_forms import special_form
from trmdoc.terms.teaching import Check, Local, Structure, structure_type

PLACEHOLDERS = ["." * length for length in range(2, 7)]
CHECKS: dict[str, type[Check]] = {}
# None of these is renamed when a program has its own meaning for it.
_form = partial(special_form, yields=True, is_in_rows=False)


def _local(form: Group, _: Scopes) -> Expansion:
    definitions, body = shapes.operands(form, 2, 2)
    result = build(form, ["let", [], *shapes.items(form, definitions), body])
    return Expansion(result, "local", "The definitions become those of a body.")


def _parse_local(expander: Expander, form: Group) -> Descent[Term]:
    definitions, body = shapes.operands(form, 2, 2)
    inner = yield from expander.body([*shapes.items(form, definitions), body])
    return Local(inner.binds, inner.parts) if isinstance(inner, Body) else Local((), (inner,))


def _print_local(printer: Printer, local: Local) -> Descent[list[Doc]]:
    definitions = yield from printer.definitions(local)
    return [Box(definitions, "[", "]"), *(yield from printer.body(local.body))]


def _recur(form: Group, _: Scopes) -> Expansion:
    result = build(form, ["let", *shapes.operands(form, 3, 3)])
    return Expansion(result, "recur", "A `recur` is a named `let`.")


def _time(form: Group, _: Scopes) -> Expansion:
    return Expansion(shapes.operands(form, 1, 1)[0], "time", "The time is not measured.")


def _declare_structure(expander: Expander, form: Group) -> Datum:
    if expander.scopes.depth or not (names := shapes.structure_names(form)):
        return form
    title, fields = form.items[1:]
    texts = [shapes.name(form, field).text for field in shapes.items(form, fields)]
    kind = structure_type(shapes.name(form, title).text, texts)
    return declared(expander, form, names, Structure(kind.title, kind))


def _print_structure(printer: Printer, structure: Structure) -> Descent[list[Doc]]:
    kind = structure.init
    assert isinstance(kind, RecordType)
    title = kind.title.partition(":")[2]
    name, *fields = yield from printer.docs([Var(title), *(Var(f.name) for f in kind.fields)])
    return [name, Box(fields)]


def _parse_check(
    kind: type[Check], least: int, most: int | None, expander: Expander, form: Group
) -> Descent[Term]:
    return kind(
        (yield from expander.expressions(shapes.operands(form, least, most))), form.position
    )


def _expected_first(check: Check, evaluation: Evaluation) -> int | None:
    return first_unevaluated(check, [*range(1, len(check.parts)), 0], evaluation)


_form(
    "local",
    "(local [definition …] expression)",
    term=Local,
    parse=_parse_local,
    derive=_local,
    printed=_print_local,
    header=2,
)
_form("recur", "(recur name ((name expression) …) expression)", derive=_recur, header=3)
_form("time", "(time expression)", derive=_time)
_form(
    "define-struct",
    "(define-struct name (field …))",
    term=Structure,
    declare=_declare_structure,
    parse=parse_foreign,
    printed=_print_structure,
    header=2,
    lacking="structures with options, or below the top level",
)
for _dots in PLACEHOLDERS:
    _form(_dots, parse=parse_foreign, lacking="templates")
for _keyword, _operands, _least, _most in (
    ("check-expect", "expected", 2, 2),
    ("check-random", "expected", 2, 2),
    ("check-within", "expected tolerance", 3, 3),
    ("check-member-of", "expected …", 2, None),
    ("check-range", "low high", 3, 3),
    ("check-satisfied", "predicate", 2, 2),
    ("check-error", "message", 1, 2),
):
    CHECKS[_keyword] = _kind = type(_keyword, (Check,), {})
    _form(
        _keyword,
        f"({_keyword} expression {_operands})",
        term=_kind,
        parse=partial(_parse_check, _kind, _least, _most),
        evaluated=_expected_first,
    )
