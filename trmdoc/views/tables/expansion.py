"""The table of expansions: a replay of what the engine's expander did."""

from collections.abc import Iterator, Sequence
from itertools import chain

from trmdoc.builtins import BRINGS, REPLACEABLE, STANDARD
from trmdoc.descent import Descent, descend, each
from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.hygiene import expand
from trmdoc.forms.bindings import letrec_by_assignment
from trmdoc.printing.as_read import DatumPrinter
from trmdoc.printing.layout import Box, Doc, Token, with_commas
from trmdoc.printing.phrase import Phrase
from trmdoc.printing.printer import Printer
from trmdoc.printing.spelling import Spelling
from trmdoc.printing.values import write
from trmdoc.reading.data import Datum, head_of
from trmdoc.terms.nodes import (
    VOID,
    App,
    Begin,
    Body,
    Define,
    Foreign,
    If,
    Lambda,
    Set,
    Term,
    Var,
    Void,
)
from trmdoc.terms.objects import Declaration
from trmdoc.terms.special_forms import FORMS
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.excerpt import NEW, REDEX
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.columns import columns
from trmdoc.views.tables.table import Format, Table, TableRow
from trmdoc.wording import message, say

# Every derived form is expanded, and `letrec` in the textbook's way.
_MACROS = {keyword: form.derive for keyword, form in FORMS.items() if form.derive}
_CORE = Dialect(
    STANDARD,
    BRINGS,
    _MACROS | dict.fromkeys(("letrec", "letrec*"), letrec_by_assignment),
    replaceable=REPLACEABLE,
    named=frozenset({"promise"}),
)
_MACRO_DEFINITIONS = ("define-syntax", "define-syntax-rule")  # they are in the first row only


def expansion_table(job: Job) -> Table:
    if job.options.expect is not None or job.options.outcome:
        job.judge(Stepper(job.program, job.settings).finish())
    expanded = expand(job.data, _CORE, job.settings.limits)
    format_ = Format(job.options)
    given = set(job.given)
    own = {datum: terms for datum, terms in expanded.terms.items() if datum not in given}
    rows = list(_expansions(expanded.expander, list(own), format_, job.settings.spelling))
    if job.options.ast:
        wide = Format(Options(width=format_.width + 16))
        lines = [
            line for form in chain(*own.values()) for line in wide.lines(descend(_abstract(form)))
        ]
        rows.append(TableRow("ending", say("Core form"), lines))
    return Table(rows, columns(job.options, term=message("Form"), why=message("Expansion")))


def _expansions(
    expander: Expander, forms: Sequence[Datum], format_: Format, spelling: Spelling
) -> Iterator[TableRow]:
    log = [entry for form in forms for entry in expander.log[form].items()]

    def row(step: int) -> TableRow:
        replaced: dict[Datum, Datum] = {form: expansion.result for form, expansion in log[:step]}
        marks = [(form, REDEX) for form, _ in log[step : step + 1]]
        rule, sentence = "", Phrase("As written.")
        for form, expansion in log[step - 1 : step]:
            marks.append((form, NEW))
            rule, sentence = expansion.rule, Phrase(expansion.sentence, *expansion.quoted)
        printer = DatumPrinter(replaced, marks, expander.scopes.spellings, STANDARD, spelling)
        shown = (form for form in forms if not step or head_of(form) not in _MACRO_DEFINITIONS)
        lines = [line for form in shown for line in format_.shortened(descend(printer.doc(form)))]
        return TableRow("step", str(step), lines, rule, sentence.spans(Printer(spelling)))

    return format_.within_lines(len(log) + 1, row)


def _node(constructor: str, *fields: Doc) -> Doc:
    return Box(with_commas(fields), f"{constructor}(", ")")


def _list(items: Sequence[Doc]) -> Doc:
    return Box(with_commas(items), "[", "]")


def _abstract(term: Term) -> Descent[Doc]:
    """A core form in the notation of abstract syntax."""
    if isinstance(term, Declaration):
        return _node("RecordType", Token(term.variable))
    if term.name:
        return _node("Var", Token(term.name))
    if term.is_value and not isinstance(term, Lambda):
        return _node(
            "Const", Token("Void" if isinstance(term, Void) else write(term, 10**7), "literal")
        )
    if isinstance(term, Body):
        rest = term.body.parts if isinstance(term.body, Begin) else [term.body]
        term = Begin((*map(Define, term.binds, term.parts), *rest))
    parts = yield from each(_abstract, term.parts)
    match term:
        case App() | Foreign():
            return _node("Applic", *parts[:1], _list(parts[1:]))
        case If():
            return _node("If", *parts, *([] if len(parts) == 3 else [(yield _abstract(VOID))]))
        case Lambda(variadic=True):
            *fixed, rest_name = map(Token, term.binds)
            return _node("LambdaOpt", _list(fixed), rest_name, *parts)
        case Lambda():
            return _node("LambdaSimple", _list([*map(Token, term.binds)]), *parts)
        case Define():
            return _node("Def", (yield _abstract(Var(term.variable))), *parts)
        case Set():
            return _node("Set", *parts)
    return _node("Seq" if isinstance(term, Begin) else type(term).__name__, _list(parts))
