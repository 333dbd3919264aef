"""The table of expansions: a replay of what the engine's expander did."""

from collections.abc import Iterator, Sequence

from trmdoc.rewriting.models import CORE
from trmdoc.syntax.data import Datum
from trmdoc.syntax.datum_printer import DatumPrinter
from trmdoc.syntax.descent import Descent, descend, each
from trmdoc.syntax.expander import Expander
from trmdoc.syntax.layout import Box, Doc, Token
from trmdoc.syntax.phrase import Phrase, plural
from trmdoc.syntax.printer import Printer
from trmdoc.syntax.program import expand
from trmdoc.syntax.terms import (
    VOID,
    App,
    Begin,
    Body,
    Define,
    Foreign,
    If,
    Lambda,
    Or,
    Set,
    Term,
    Var,
    Void,
)
from trmdoc.syntax.writing import write
from trmdoc.views.excerpt import NEW, REDEX
from trmdoc.views.job import Job
from trmdoc.views.table import Format, Row, Table


def expansion_table(job: Job) -> Table:
    expanded = expand(job.data, CORE, job.settings.limits)
    format_ = Format.of(job.options)
    given = set(job.given)
    own = {
        d: form
        for d, form in zip(expanded.data, expanded.program.forms, strict=True)
        if d not in given
    }
    rows = list(_expansions(expanded.expander, list(own), format_))
    if job.options.get("ast"):
        wide = format_._replace(width=format_.width + 16)
        lines = [line for form in own.values() for line in wide.lines(descend(_abstract(form)))]
        rows.append(Row("ending", "Core form", lines))
    return Table(rows, ("Step", "Form", "Expansion"))


def _expansions(expander: Expander, forms: Sequence[Datum], format_: Format) -> Iterator[Row]:
    log = [entry for form in forms for entry in expander.log[form]]

    def row(step: int) -> Row:
        replaced: dict[Datum, Datum] = {form: expansion.result for form, expansion in log[:step]}
        marks = [(form, REDEX) for form, _ in log[step : step + 1]]
        rule, sentence = "", "As written."
        for form, expansion in log[step - 1 : step]:
            marks.append((form, NEW))
            rule, sentence = expansion.rule, expansion.sentence
        printer = DatumPrinter(replaced, marks, expander.scopes.spellings, CORE.standard)
        lines = [line for form in forms for line in format_.lines(descend(printer.doc(form)))]
        return Row("step", str(step), lines, rule, Phrase(sentence).spans(Printer()))

    room = format_.max_lines
    for step in range(len(log)):
        if room <= 0:
            yield format_.cut_notice(plural(len(log) - step, "step"))
            break
        yield (shown := row(step))
        room -= len(shown.lines)
    yield row(len(log))


def _node(constructor: str, *fields: Doc) -> Doc:
    return Box(_with_commas(fields), f"{constructor}(", ")")


def _list(items: Sequence[Doc]) -> Doc:
    return Box(_with_commas(items), "[", "]")


def _with_commas(items: Sequence[Doc]) -> list[Doc]:
    return [*(Box([item], "", ",") for item in items[:-1]), *items[-1:]]


def _abstract(term: Term) -> Descent[Doc]:
    """A core form in the notation of abstract syntax."""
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
    return _node("Or" if isinstance(term, Or) else "Seq", _list(parts))
