"""The derived forms. Each function takes one step towards the core forms."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from trmdoc.syntax import shapes
from trmdoc.syntax.data import Atom, Datum, Group, Name, StandardName, head_of
from trmdoc.syntax.descent import Descent, descend, each
from trmdoc.syntax.scopes import Scopes
from trmdoc.syntax.terms import FALSE, TRUE, Const


class Expansion(NamedTuple):
    """What a derived form became, with the name of the rule and a sentence for its row."""

    result: Datum
    rule: str
    sentence: str


Macro = Callable[[Group, Scopes], Expansion]
Piece = Datum | str | Const | Sequence["Piece"]


def build(form: Datum, piece: Piece) -> Datum:
    """A datum from a sketch: lists are lists, and strings are standard names."""
    if isinstance(piece, Datum):
        return piece
    if isinstance(piece, str):
        return StandardName(piece, form.position)
    if isinstance(piece, Const):
        return Atom(piece, form.position)
    return Group([build(form, item) for item in piece], form.position)


def _led_by(keyword: str, form: Datum, rest: Sequence[Datum]) -> Group:
    """Like `build`, but without looking at each item: a long form is rebuilt at every step."""
    return Group([StandardName(keyword, form.position), *rest], form.position)


def _sequence(expressions: Sequence[Piece]) -> Piece:
    return expressions[0] if len(expressions) == 1 else ["begin", *expressions]


def _quoted(datum: Datum) -> Datum:
    return Group([StandardName("quote", datum.position), datum], datum.position, opener="'")


def procedure_define(form: Group, _: Scopes) -> Expansion:
    # (define (f . parameters) body) → (define f (lambda parameters body))
    header, *body = shapes.operands(form, 2)
    if not isinstance(header, Group) or not header.items or header.opener not in ("(", "["):
        raise shapes.misshapen(form, header)
    name, *fixed = header.items
    parameters: Piece = Group(fixed, header.position, header.tail) if fixed else header.tail or []
    result = build(form, ["define", name, ["lambda", parameters, *body]])
    return Expansion(result, "define", "Defining a procedure is defining a name as a `lambda`.")


def let(form: Group, scopes: Scopes) -> Expansion:
    # (let ((x M) …) body) → ((lambda (x …) body) M …)
    bindings, *body = shapes.operands(form, 2)
    if isinstance(bindings, Name):
        return named_let(form, scopes)
    names, inits = shapes.bindings(form, bindings)
    result = build(form, [["lambda", names, *body], *inits])
    return Expansion(result, "let", "A `let` is a `lambda` that is applied at once.")


def named_let(form: Group, _: Scopes) -> Expansion:
    # (let f ((x M) …) body) → ((letrec ((f (lambda (x …) body))) f) M …)
    loop, bindings, *body = shapes.operands(form, 3)
    names, inits = shapes.bindings(form, bindings)
    result = build(form, [["letrec", [[loop, ["lambda", names, *body]]], loop], *inits])
    return Expansion(result, "named-let", "A named `let` makes a local procedure and calls it.")


def let_star(form: Group, _: Scopes) -> Expansion:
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
    placeholders = [[name, _quoted(Name("whatever", form.position))] for name in names]
    assignments: list[Piece] = [["set!", *pair] for pair in zip(names, inits, strict=True)]
    result = build(form, ["let", placeholders, *assignments, *_own_scope(body, scopes)])
    return Expansion(result, "letrec", "The names are bound first and assigned afterwards.")


def letrec_by_definition(form: Group, scopes: Scopes) -> Expansion:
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


def starts_with(datum: Datum, keyword: str, scopes: Scopes) -> bool:
    return isinstance(datum, Group) and (
        head_of(datum) == keyword and scopes.is_keyword(datum.items[0], keyword)
    )


def spliced(forms: Sequence[Datum], scopes: Scopes) -> list[Datum]:
    """The forms of a body, with each `begin` that holds definitions opened up."""

    def opened(form: Datum) -> Descent[list[Datum]]:
        if isinstance(form, Group) and starts_with(form, "begin", scopes):
            nested = yield from each(opened, shapes.operands(form, 0))
            inner = [item for group in nested for item in group]
            if any(starts_with(item, "define", scopes) for item in inner):
                return inner
        return [form]

    return [item for form in forms for item in descend(opened(form))]


def and_(form: Group, _: Scopes) -> Expansion:
    # (and A B …) → (if A (and B …) #f)
    tests = shapes.operands(form, 0)
    if not tests:
        return Expansion(build(form, TRUE), "and", "With nothing to test, `and` is true.")
    if len(tests) == 1:
        return Expansion(tests[0], "and", "The last operand of `and` gives its value.")
    result = build(form, ["if", tests[0], _led_by("and", form, tests[1:]), FALSE])
    return Expansion(result, "and", "The rest is tested only if the first operand is true.")


def short_or(form: Group, _: Scopes) -> Expansion:
    # (or) → #f and (or A) → A; a longer `or` is a core form
    if tests := shapes.operands(form, 0):
        return Expansion(tests[0], "or", "The only operand of `or` gives its value.")
    return Expansion(build(form, FALSE), "or", "With nothing to test, `or` is false.")


def cond(form: Group, scopes: Scopes) -> Expansion:
    clause, *later = shapes.operands(form, 1)
    test, *body = shapes.items(form, clause, 1)
    otherwise: list[Piece] = [_led_by("cond", form, later)] if later else []
    if scopes.is_keyword(test, "else"):
        # (cond (else M …)) → (begin M …)
        result = build(form, _sequence(shapes.items(form, clause, 2)[1:]))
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
    result = build(form, ["if", test, _sequence(body), *otherwise])
    return Expansion(result, "cond", "The first clause becomes an `if`.")


def case(form: Group, scopes: Scopes) -> Expansion:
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
            clauses.append([["memv", key, _quoted(data)], *actions])
    result = build(form, ["let", [[key, subject]], ["cond", *clauses]])
    return Expansion(result, "case", "The key is evaluated once and sought in each clause.")


def when(form: Group, _: Scopes) -> Expansion:
    test, *body = shapes.operands(form, 2)
    result = build(form, ["if", test, _sequence(body)])
    return Expansion(result, "when", "A `when` is an `if` with no alternative.")


def unless(form: Group, _: Scopes) -> Expansion:
    test, *body = shapes.operands(form, 2)
    result = build(form, ["if", ["not", test], _sequence(body)])
    return Expansion(result, "unless", "An `unless` is an `if` on the opposite test.")


def do(form: Group, scopes: Scopes) -> Expansion:
    # (do ((x init step) …) (A M …) C …)
    # → (let loop ((x init) …) (if A M (begin C … (loop step …))))
    variables, ending, *commands = shapes.operands(form, 2)
    specs = [shapes.items(form, spec, 2, 3) for spec in shapes.items(form, variables)]
    test, *results = shapes.items(form, ending, 1)
    loop = scopes.temporary("loop", form)
    steps = [spec[2] if len(spec) == 3 else shapes.name(form, spec[0]) for spec in specs]
    again = _sequence([*commands, [loop, *steps]])
    body: Piece = ["if", test, _sequence(results) if results else ["void"], again]
    result = build(form, ["let", loop, [spec[:2] for spec in specs], body])
    return Expansion(result, "do", "A `do` loop is a named `let`.")


def quasiquote(form: Group, _: Scopes) -> Expansion:
    (template,) = shapes.operands(form, 1, 1)
    result = descend(_construct(template, 1))
    return Expansion(result, "quasiquote", "The template becomes the calls that build it.")


def _inside(datum: Datum, keyword: str) -> Datum | None:
    """The X of (keyword X)."""
    if isinstance(datum, Group) and head_of(datum) == keyword and len(datum.items) == 2:
        return None if datum.tail else datum.items[1]
    return None


_LEVEL_CHANGE = {"quasiquote": 1, "unquote": -1, "unquote-splicing": -1}


def _construct(template: Datum, level: int) -> Descent[Datum]:
    """The expression that builds a template, inside `level` quasiquotes."""
    if isinstance(template, Atom):
        return template
    if not isinstance(template, Group) or not (template.items or template.is_vector):
        return _quoted(template)
    if level == 1 and (expression := _inside(template, "unquote")):
        return expression
    if level == 1 and _inside(template, "unquote-splicing"):
        raise template.error(",@ can only stand for some of the items of a list.")
    items, tail = list(template.items), template.tail
    if template.is_vector:
        if any(_inside(item, "unquote-splicing") for item in items):
            listed = yield _construct(Group(items, template.position), level)
            return build(template, ["list->vector", listed])
        elements = yield from each(lambda item: _construct(item, level), items)
        return build(template, ["vector", *elements])
    if _inside(template, head_of(template)):
        level += _LEVEL_CHANGE.get(head_of(template), 0)
    elif not tail and len(items) > 2 and head_of(build(template, items[-2:])) in _LEVEL_CHANGE:
        items, tail = items[:-2], build(template, items[-2:])  # (a unquote b) is (a . ,b)
    tail = tail or Group([], template.position)
    result: Datum = (level == 1 and _inside(tail, "unquote-splicing")) or (
        yield _construct(tail, level)
    )
    for item in reversed(items):
        if level == 1 and (expression := _inside(item, "unquote-splicing")):
            result = build(item, ["append", expression, result])
        else:
            result = build(item, ["cons", (yield _construct(item, level)), result])
    return result


def nesting_of(form: Group) -> int:
    """How deep a flat form will be once it is expanded."""
    keyword, rest = head_of(form), form.items[1:2]
    if keyword == "let*" and rest and isinstance(rest[0], Group):
        return len(rest[0].items)
    return len(form.items) if keyword in ("and", "cond", "case") else 0


MACROS: dict[str, Macro] = {
    "let": let,
    "let*": let_star,
    "letrec": letrec_by_assignment,
    "letrec*": letrec_by_assignment,
    "and": and_,
    "cond": cond,
    "case": case,
    "when": when,
    "unless": unless,
    "do": do,
    "quasiquote": quasiquote,
}
