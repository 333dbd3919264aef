"""`if`, `and`, `or`, `cond` and their kin."""

from collections.abc import Sequence

from trmdoc.descent import Descent
from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.expander import Expander, misplaced
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion, Macro, Piece, build, in_sequence, led_by, quotation
from trmdoc.forms.evaluation import Evaluation, first_part, first_unevaluated
from trmdoc.printing.layout import Box, Doc, Token
from trmdoc.printing.printer import Printer
from trmdoc.reading import shapes
from trmdoc.reading.data import CLOSERS, Group
from trmdoc.terms.nodes import FALSE, TRUE, And, Clause, Cond, If, Or, Term
from trmdoc.terms.special_forms import special_form


def _and(form: Group, _: Scopes) -> Expansion:
    # (and A B …) → (if A (and B …) #f)
    tests = shapes.operands(form, 0)
    if not tests:
        return Expansion(build(form, TRUE), "and", "With nothing to test, `and` is true.")
    if len(tests) == 1:
        return Expansion(tests[0], "and", "The last operand of `and` gives its value.")
    result = build(form, ["if", tests[0], led_by("and", form, tests[1:]), FALSE])
    return Expansion(result, "and", "The rest is tested only if the first operand is true.")


def _short_or(form: Group, _: Scopes) -> Expansion:
    # (or) → #f and (or A) → A; a longer `or` is a core form
    if tests := shapes.operands(form, 0):
        return Expansion(tests[0], "or", "The only operand of `or` gives its value.")
    return Expansion(build(form, FALSE), "or", "With nothing to test, `or` is false.")


def _cond(form: Group, scopes: Scopes) -> Expansion:
    clause, *later = shapes.operands(form, 1)
    test, *body = shapes.items(form, clause, 1)
    otherwise: list[Piece] = [led_by("cond", form, later)] if later else []
    if scopes.is_keyword(test, "else"):
        # (cond (else M …)) → (begin M …)
        result = build(form, in_sequence(shapes.items(form, clause, 2)[1:]))
        return Expansion(result, "cond-else", "An `else` clause needs no test.")
    if not body:
        # (cond (A) more …) → (or A (cond more …))
        result = build(form, ["or", test, *(otherwise or [["void"]])])
        return Expansion(result, "cond-test", "A clause with only a test gives the test's value.")
    if scopes.is_keyword(body[0], "=>"):
        # (cond (A => F) more …) → (let ((value A) (f (lambda () F))) (if value ((f) value) …))
        receiver = shapes.items(form, clause, 3, 3)[2]
        value, f = scopes.temporary("value", form), scopes.temporary("f", form)
        bindings: Piece = [[value, test], [f, ["lambda", [], receiver]]]
        result = build(form, ["let", bindings, ["if", value, [[f], value], *otherwise]])
        return Expansion(result, "cond-arrow", "The test's value is kept, to be passed on if true.")
    # (cond (A M …) more …) → (if A (begin M …) (cond more …))
    result = build(form, ["if", test, in_sequence(body), *otherwise])
    return Expansion(result, "cond", "The first clause becomes an `if`.")


def _case(form: Group, scopes: Scopes) -> Expansion:
    # (case K ((d …) M) …) → (let ((key K)) (cond ((memv key '(d …)) M) …))
    subject, *written = shapes.operands(form, 2)
    key = scopes.temporary("key", form)
    clauses: list[Piece] = []
    for clause in written:
        data, *body = shapes.items(form, clause, 2)
        actions: Sequence[Piece] = body
        if scopes.is_keyword(body[0], "=>"):
            actions = [[shapes.items(form, clause, 3, 3)[2], key]]
        if scopes.is_keyword(data, "else"):
            clauses.append(["else", *actions])
        else:
            shapes.items(form, data)
            clauses.append([["memv", key, quotation(data)], *actions])
    result = build(form, ["let", [[key, subject]], ["cond", *clauses]])
    return Expansion(result, "case", "The key is evaluated once and sought in each clause.")


def _when(form: Group, _: Scopes) -> Expansion:
    test, *body = shapes.operands(form, 2)
    result = build(form, ["if", test, in_sequence(body)])
    return Expansion(result, "when", "A `when` is an `if` with no alternative.")


def _unless(form: Group, _: Scopes) -> Expansion:
    test, *body = shapes.operands(form, 2)
    result = build(form, ["if", ["not", test], in_sequence(body)])
    return Expansion(result, "unless", "An `unless` is an `if` on the opposite test.")


def _parse_cond(expander: Expander, form: Group) -> Descent[Term]:
    clauses: list[Clause] = []
    parts: list[Term] = []
    for clause in shapes.operands(form, 1):
        test, *body = shapes.items(form, clause, 1)
        bracket = "[" if isinstance(clause, Group) and clause.opener == "[" else "("
        if expander.scopes.is_keyword(test, "else"):
            clauses.append(Clause("else", bracket))
            parts.append((yield from expander.sequence(shapes.items(form, clause, 2)[1:])))
            break
        parts.append((yield expander.expression(test)))
        if not body:
            clauses.append(Clause("test", bracket))
        elif expander.scopes.is_keyword(body[0], "=>"):
            clauses.append(Clause("arrow", bracket))
            parts.append((yield expander.expression(shapes.items(form, clause, 3, 3)[2])))
        else:
            clauses.append(Clause("plain", bracket))
            parts.append((yield from expander.sequence(body)))
    return Cond(tuple(clauses), tuple(parts))


def _print_cond(printer: Printer, cond: Cond) -> Descent[list[Doc]]:
    parts = iter(cond.parts)
    docs: list[Doc] = []
    for kind, bracket in cond.clauses:
        items = [Token("else", "keyword") if kind == "else" else (yield printer.part(next(parts)))]
        if kind == "arrow":
            items += Token("=>", "keyword"), (yield printer.part(next(parts)))
        elif kind != "test":
            items += yield from printer.body(next(parts))
        docs.append(Box(items, bracket, CLOSERS[bracket]))
    return docs


def _first_test(cond: Cond, evaluation: Evaluation) -> int | None:
    return None if cond.clauses[0].kind == "else" else first_part(cond, evaluation)


def decisive_operand(term: And | Or, evaluation: Evaluation) -> int:
    """The first operand that is unevaluated, settles the result, or is the last."""
    for index, part in enumerate(term.parts[:-1]):
        if part.standing not in evaluation.values or (part is FALSE) == isinstance(term, And):
            return index
    return len(term.parts) - 1


def not_neutral(term: And | Or) -> list[int]:
    """The operands of an `and` that are not true yet, or of an `or` that are not false."""
    neutral = TRUE if isinstance(term, And) else FALSE
    return [index for index, part in enumerate(term.parts) if part is not neutral]


def _until_decided(term: And | Or, evaluation: Evaluation) -> int | None:
    if evaluation.connectives == "stepwise":
        return first_unevaluated(term, range(len(term.parts))[:1], evaluation)
    if evaluation.connectives == "in-place":
        return first_unevaluated(term, not_neutral(term)[:1], evaluation)
    index = decisive_operand(term, evaluation)
    return first_unevaluated(term, [index], evaluation) if index < len(term.parts) - 1 else None


def _if_short(form: Group, dialect: Dialect) -> Macro | None:
    """Where `and` is derived, so is an `or` that has nothing to choose."""
    return _short_or if len(form.items) <= 2 and "and" in dialect.macros else None


special_form(
    "if", "(if test consequent alternative)", term=If, operands=(2, 3), evaluated=first_part
)
special_form("and", "(and expression …)", term=And, derive=_and, evaluated=_until_decided)
special_form("or", "(or expression …)", term=Or, derive_first=_if_short, evaluated=_until_decided)
special_form(
    "cond",
    "(cond (test expression) … (else expression))",
    term=Cond,
    parse=_parse_cond,
    derive=_cond,
    evaluated=_first_test,
    printed=_print_cond,
)
special_form(
    "else", parse=misplaced("else belongs in the last clause of a cond or a case."), is_in_rows=True
)
special_form("=>", parse=misplaced("=> belongs after the test of a cond clause."), is_in_rows=True)
special_form(
    "case", "(case key ((datum …) expression) … (else expression))", derive=_case, header=2
)
special_form("when", "(when test expression …)", derive=_when, header=2)
special_form("unless", "(unless test expression …)", derive=_unless, header=2)
