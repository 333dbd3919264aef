"""Each rule's schema, as students read it, against the steps that the rule really takes.

A capital letter stands for a term (V and W for values), x, y and f for names, and … repeats what
is before it. Names are compared without their #1. A schema gives the usual shapes only: a step of
another shape, such as a `map` over two lists, says nothing about it.
"""

import re

import pytest
from random_programs import Generator
from test_cases import CASES, RUNS, SCHEME_MODELS

from trmdoc.models import MODELS
from trmdoc.tracing.run import program_from
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper

ABOUT_WHOLE_PROGRAMS = {"garbage", "redefine", "discard", "defer", "call/cc", "abort", "drop"}
ABOUT_WHOLE_PROGRAMS |= {
    "make",
    "mutate",
    "record",
    "delay",
    "constant",
    "catch",
    "library",
}  # these give an example
WITNESSES = [
    "(for-each display (list (equal? 1 1) (equal? 1 2) (pair? 1) (pair? '(1)) (null? 1) (+ 2 3)))",
    "(list (reduce - 0 '()) (reduce - 0 '(1 2)) (foldl - 0 '(1)) (fold-left - 0 '(1)) (null? '()))",
    "(list (fold-right - 0 '(1)) (filter odd? '(1)) (map - '(1)) (apply - '(1 2)) (cdr '(1)))",
    "(list (cond [#f 1] [else 2]) (cond [1 => -]) (and 1 #f 2) (and 1 2) (or #f 1 2) (or (- 1)))",
    "(or #f (- 1))",
    "(list (find - '(1)) (find - '()) (member 1 '() =) (merge '(1) '() <) (every - '(1 2)))",
]
# Each function is the program's own, or the `htdp` model would take one step for the whole call.
TEACHING_WITNESSES = [
    """(define (f x) x) (define (p x) (> x 1)) (define (less x y) (< x y)) (define (c n) #\\a)
    (list (argmax f '(1 2)) (argmin f '(1 2)) (memf p '(1)) (build-string 1 c) (compose f f)
          (quicksort '(1) less) (sort '(1) less) (andmap p '(2)) (ormap p '(1)) (build-list 1 f)
          (and #t #f #t) (or #f #t) (filter p '(1)) (foldl less 0 '(1)) (foldr less 0 '(1)) (+ 2 3)
          (cond [#f 1] [#t 2]) (cond [else 1]) (apply f '(1)) (for-each p '(1)) (list)
          (local [(define a 1)] a))""",
    "(check-expect 1 2) (check-satisfied 1 odd?)",
]
CONSTRUCTORS = [["lambda"], ["cons"], ["list"], ["vector"], ["void"], ["make-pt"], ["make-posn"]]
TOKEN = re.compile(r"""'\(\)|'#\{.*?\}#|#\\.\w*|"(?:\\.|[^"\\])*"|[][()]|[^][()\s]+""")


def parsed(text):
    stack = [[]]
    for token in TOKEN.findall(text):
        if token in "([":
            stack.append([])
        else:
            item = stack.pop() if token in ")]" else re.sub(r"(?<=.)(?<!promise)#\d+$", "", token)
            stack[-1].append(item[:2] if item in ("#true", "#false") else item)
    return stack[0][0]


def notations(term):
    """A list is the same list however the model prints it."""
    yield term
    if term in (["list"], "'()"):
        yield from (["list"], "'()")
    elif term[:1] == ["list"]:
        yield ["cons", term[1], ["list", *term[2:]]]
    elif term[:1] == ["cons"] and len(term) == 3:
        yield from (["list", term[1], *r[1:]] for r in notations(term[2]) if r[:1] == ["list"])


def is_same(a, b, replaced=()):
    if [a, b] in replaced or a == b:
        return True
    return any(
        each == b or (type(each) is type(b) is list and is_same_each(each, b, replaced))
        for each in notations(a)
    )


def is_same_each(left, right, replaced):
    pairs = zip(left, right, strict=False)
    return len(left) == len(right) and all(is_same(a, b, replaced) for a, b in pairs)


def matches(pattern, term, known):
    """Each way to extend what the letters are `known` to stand for. "V …" is known as "V…"."""
    if isinstance(pattern, list):
        for each in (each for each in notations(term) if isinstance(each, list)):
            yield from matches_each(pattern, each, known)
    elif re.fullmatch("[A-Zxyf]", pattern):
        is_fit = (isinstance(term, str) and term != ".") or pattern.isupper()
        is_call = isinstance(term, list) and term[:1] not in CONSTRUCTORS
        if is_fit and not (pattern in "VW" and is_call) and is_same(known.get(pattern, term), term):
            yield known | {pattern: term}
    elif pattern in notations(term):
        yield known


def matches_each(patterns, terms, known):
    if not patterns or (not terms and patterns[1:2] != ["…"]):
        yield from [known] * (len(patterns) == len(terms))
    elif patterns[1:2] == ["…"]:
        for count in range(len(terms) + 1):
            each = [next(matches(patterns[0], term, {}), None) for term in terms[:count]]
            if None in each:
                return
            letters = re.findall("'([A-Zxy])'", repr(patterns[0]))
            runs = {f"{letter}…": [one[letter] for one in each] for letter in letters}
            if all(is_same_each(known.get(key, run), run, ()) for key, run in runs.items()):
                yield from matches_each(patterns[2:], terms[count:], known | runs)
    else:
        for more in matches(patterns[0], terms[0], known):
            yield from matches_each(patterns[1:], terms[1:], more)


def readings(clause, redex, definitions):
    """The ways in which the left side of a clause, and what it is given, fit a redex."""
    left, given = clause.partition(" → ")[0], clause.partition(", given ")[2]
    for known in matches(parsed(left), redex, {}):
        if "if V is not #f" in clause and known["V"] == "#f":
            continue
        for definition in definitions if given else [None]:
            yield from matches(parsed(given), definition, known) if given else [known]


def gives(clause, known, result, added):
    right = re.split(", | with ", clause.partition(" → ")[2])[0]
    pairs = [[x, v] for x, v in zip(known.get("x…", []), known.get("V…", []), strict=False)]
    if "with V … for x …" in clause:
        return is_same(known[right], result, pairs)
    if "with x_0 …" in clause:
        return re.sub(r"_\d+", "", repr(result)) == re.sub(r"_\d+", "", repr(known[right]))
    if "adding (define x V) …" in clause and not is_same_each(pairs, added, ()):
        return False
    if "binding x to V" in clause and not is_same_each([[known["x"], known["V"]]], added, ()):
        return False
    return any(True for _ in matches(parsed(right), result, known))


def steps_of(source, model):
    settings = Settings(model, gc="off").checked().for_texts("#t")
    stepper, printer = Stepper(program_from(source, settings), settings), settings.printer()
    machine = stepper.machine
    while stepper.steps < 400 and machine.store.size < 900:
        redex = machine.focus
        mentioned = [*filter(None, map(machine.definition_of, redex.free))]
        if not stepper.advance():
            return
        if stepper.rule.name not in ABOUT_WHOLE_PROGRAMS:
            terms = (redex, stepper.rewrite.term, *mentioned)
            redex, result, *definitions = (parsed(printer.text(term)) for term in terms)
            added = [
                [parsed(each.variable), parsed(printer.text(each.init))]
                for each in stepper.rewrite.bound
            ]
            yield stepper.rule, redex, definitions, result, added


@pytest.mark.parametrize("model", MODELS)
def test_each_clause_of_a_schema_is_true_of_some_steps_and_false_of_none(model):
    cases = (CASES[name] for name, its_model in RUNS if its_model == model)
    sources = [case["program"] for case in cases if "value" in case and "options" not in case]
    sources += TEACHING_WITNESSES
    if model in SCHEME_MODELS:
        sources += [*WITNESSES, *(Generator(seed).program(depth=2).source for seed in range(30))]
    else:
        sources += [
            "(define (f x y) x) (begin 1 (display (fold-left f 0 '(1))) (fold-right f 0 '(1)))"
        ]
    unseen = {
        clause
        for rule in MODELS[model].rules
        for clause in rule.schema.splitlines()
        if rule.name not in ABOUT_WHOLE_PROGRAMS
    }
    for source in sources:
        for rule, redex, definitions, result, added in steps_of(source, model):
            for clause in rule.schema.splitlines():  # the first that fits is the one that counts
                if ways := [*readings(clause, redex, definitions)]:
                    assert any(gives(clause, known, result, added) for known in ways), (
                        f"{clause}, but {redex} gave {result}"
                    )
                    unseen.discard(clause)
                    break
    assert unseen == set()
