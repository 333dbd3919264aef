"""Term trees."""

from collections.abc import Container, Mapping, Sequence
from itertools import islice

from trmdoc.machine.context import unstarted
from trmdoc.printing.layout import Token
from trmdoc.printing.printer import Printer
from trmdoc.terms.nodes import (
    App,
    Cond,
    Define,
    Elided,
    Foreign,
    Lambda,
    Marked,
    Term,
    Var,
)
from trmdoc.terms.objects import Declaration
from trmdoc.terms.special_forms import form_of
from trmdoc.terms.teaching import Result
from trmdoc.tracing.selection import Selection, Steps
from trmdoc.tracing.stepper import Snapshot
from trmdoc.tracing.subvalues import Path, values_of_subterms
from trmdoc.views.excerpt import REDEX, STUCK, highlighted
from trmdoc.views.figures.call_trees import as_data
from trmdoc.views.figures.dot import Drawing
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.palette import COLOURS
from trmdoc.wording import say

_VALUE = "= "  # starts the mark of a subterm that shows its value
_LEGIBLE = 40  # nodes
_LOOKS = {
    "": {},
    REDEX: {"fillcolor": COLOURS["redex"], "color": COLOURS["redexedge"], "penwidth": "1.4"},
    STUCK: {"fillcolor": COLOURS["stuck"], "color": COLOURS["fault"], "penwidth": "1.4"},
}


def trees_at(job: Job, steps: Sequence[int], unmarked: Container[int]) -> dict[int, Figure]:
    """At the `unmarked` steps the redex is not shown, since finding it is the reader's task."""
    printer, trees = job.settings.printer(), {}
    for row in Selection(job.program, job.settings, Steps(tuple((s, s) for s in steps))):
        row = row._replace(has_redex=row.has_redex and row.step not in unmarked)
        trees[row.step] = _term_tree(row, printer, Options(), {})
    return trees


def tree_at(job: Job, step: int) -> Figure:
    (row,) = Selection(job.program, job.settings, Steps(((step, step),)))
    printer = job.settings.printer()
    found = values_of_subterms(job.program, job.settings, step) if job.options.values else {}
    values = {path: printer.brief(as_data(value, printer), 20) for path, value in found.items()}
    return _term_tree(row, printer, job.options, values)


def _term_tree(
    row: Snapshot, printer: Printer, options: Options, values: Mapping[Path, str]
) -> Figure:
    """The form that is being evaluated, or with `definitions: all` the whole program."""
    forms = row.forms[:1]
    budget = options.max_nodes or _LEGIBLE
    if options.definitions == "all":
        forms = [*map(unstarted, row.definitions[-budget // 4 :]), *row.forms[: budget // 4]]
    share = budget if row.size <= budget else max(budget // len(forms), 4)
    marks = [(path, _VALUE + value) for path, value in values.items()]
    terms = [highlighted(f, row, share, False, marks if f is row.forms[0] else ()) for f in forms]
    drawing = Drawing(ordering="out", nodesep="0.09", ranksep="0.2", splines="line")
    waiting: list[tuple[Term, int | None, str]] = [(term, None, "") for term in reversed(terms)]
    number = 0
    while waiting:
        term, parent, mark = waiting.pop()
        edge = {key: value for key, value in _LOOKS[mark].items() if key != "fillcolor"}
        value = ""
        while isinstance(term, Marked | Result):
            if isinstance(term, Marked):
                mark, value = (
                    (mark, term.mark) if term.mark.startswith(_VALUE) else (term.mark, value)
                )
            term = term.parts[0]
        term, number = term.as_written(), number + 1
        token = _label(term, printer)
        look = _LOOKS[mark] | {"fontcolor": COLOURS[token.style]}
        if isinstance(term, Elided):
            look["style"] = "rounded,filled,dashed"
        lines = [token.text]
        if value:
            lines = [value.removeprefix(_VALUE)] if isinstance(term, App) else [token.text, value]
            look = {"fillcolor": COLOURS["answer"]} | look | {"fontcolor": COLOURS["plain"]}
        drawing.node(number, lines, False, **look)
        if parent:
            drawing.edge(parent, number, "", **edge)
        waiting += [(part, number, mark) for part in reversed(_branches(term))]
    alt = say(
        "The tree of {term} at step {step}.",
        term=printer.brief(terms[forms.index(row.forms[0])], 120),
        step=str(row.step),
    )
    if row.has_redex:
        alt += " " + say(
            "The highlighted subterm {term} cannot be rewritten."
            if row.outcome == "stuck"
            else "The highlighted subterm {term} is rewritten next.",
            term=printer.brief(row.forms[0].focus, 60),
        )
    if values:
        alt += " " + say(
            "Its subterms have the values {values}.", values=", ".join([*values.values()][:20])
        )
    return drawing.figure(alt)


class _Bracketed(Term):
    pass


def _branches(term: Term) -> Sequence[Term]:
    if isinstance(term, Declaration):
        return ()
    if not isinstance(term, Cond):
        return term.parts
    parts = iter(term.parts)
    words = {"else": [Var("else")], "arrow": [Var("=>")]}
    clauses = []
    for clause in term.clauses:
        *test, last = islice(parts, clause.width)
        clauses.append(_Bracketed((*test, *words.get(clause.kind, ()), last)))
    return clauses


def _label(term: Term, printer: Printer) -> Token:
    if isinstance(term, App | Foreign):
        return Token("( )", "comment")
    if isinstance(term, _Bracketed):
        return Token("[ ]", "comment")
    if isinstance(term, Elided):
        return Token("…", "comment")
    if isinstance(leaf := None if term.parts else printer.doc(term), Token):
        return Token(printer.brief(term, 16), leaf.style)
    names = list(term.binds)
    if isinstance(term, Lambda) and term.variadic:
        names.insert(-1, ".")
    keyword = "λ" if isinstance(term, Lambda) else form_of(type(term)).keyword
    text = " ".join([keyword, *([term.variable] if isinstance(term, Define) else names)])
    return Token(text if len(text) <= 28 else text[:27] + "…", "keyword")
