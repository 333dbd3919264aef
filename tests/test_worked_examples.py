"""The worked examples of the notes that define the models. Their derivations are in
test_derivations.py, and those that need options are in cases.toml.
"""

from pathlib import Path

import pytest

import trmdoc
from trmdoc.printing.layout import line_text
from trmdoc.reading.source import Source
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.expansion import expansion_table

FIRST_STEPS = {
    "trm": """
        (- 2 3) → -1
        (* 4 5 42) → 840
        (< 6 7) → #t
        (not #f) → #t
        (zero? -1.414) → #f
        (if #f 1 2) → 2
        (if (lambda (a b) c) atan +) → atan
        (car (cons 1 2)) → 1
        (cdr (cons 1 2)) → 2
        (apply + (cons 1 (cons 2 ()))) → (+ 1 2)
        (pair? (cons 1 2)) → #t
        (pair? 'a) → #f
        (null? ()) → #t
        (null? 0) → #f
        (list) → '()
        (list + 3 4) → (cons + (list 3 4))
    """,
    "letrec": """
        (if #f 1 2) → 2
        (if 0 1 2) → 1
        ((lambda () 1)) → 1
        (begin 1) → 1
        (begin 1 2 3) → (begin 2 3)
        (procedure? cons) → #t
        (procedure? 'car) → #f
        (+ 2 3) → 5
        (string-append "ab" "cde") → "abcde"
        (boolean? "ab") → #f
        (symbol? 'a) → #t
        (symbol? 1) → #f
        (eq? 'a 'a) → #t
        (eq? 'a 'b) → #f
        (cons 1 (list)) → (list 1)
        (cons 1 (list 2 3)) → (list 1 2 3)
        (car (list 1 2)) → 1
        (cdr (list 1 2 3)) → (list 2 3)
        (null? (list)) → #t
        (null? (list 1)) → #f
        (pair? (list 1)) → #t
        (pair? (list)) → #f
        (pair? car) → #f
        (apply + (list)) → (+)
        (apply + (list 1 2)) → (+ 1 2)
        (pair? (cons 1 (cons 2 3))) → #t
        (car (cons 1 (cons 2 3))) → 1
        (cdr (cons 1 (cons 2 3))) → (cons 2 3)
        ((lambda x x) 1 2) → (letrec ((x (list 1 2))) x)
        (letrec ((x 1)) (letrec ((y 2)) (+ x y))) → (letrec ((x 1) (y 2)) (+ x y))
        (letrec ((x 1)) (+ x x)) → (letrec ((x 1)) (+ 1 x))
        (+ 1 (call/cc f)) → stuck
        (+ 1 (call/cc car)) → (+ 1 (car (lambda (v) (abort (+ 1 v)))))
    """,
    "substitution": """
        (+ 1 2 3 7) → 13
        (+) → 0
        (- 1) → -1
        (*) → 1
        (/ 2) → 1/2
        (expt 13 20) → 19004963774880799438801
        (define (f a b) (+ a b)) (f 1 2) → (define (f a b) (+ a b)) (+ 1 2)
        (and #t #f) → #f
        (zero? 1) → #f
        (zero? 0) → #t
        (eq? 'a 'a) → #t
        (eq? 'a 'b) → #f
        (cond [#t 1]) → 1
        (cond [#f 1] [#t 2]) → (cond [#t 2])
        (cond [#t 1] [#t 2]) → 1
        (cond [#f 1] [else 5]) → (cond [else 5])
        (define (f x) (+ x 1)) (f (+ 1 2)) → (define (f x) (+ x 1)) (f 3)
        (cons 1 2) → value
        (cons 1 (cons 2 (cons 3 4))) → value
        (cons '() 1) → value
        (cons 1 (+ 1 1)) → (cons 1 2)
        (car (cons 1 2)) → 1
        (cadar (cons (cons 1 (cons 2 3)) 4)) → 2
        (null? '()) → #t
        (null? (cons 1 2)) → #f
        (pair? '()) → #f
        (pair? (cons 1 2)) → #t
        (list? '()) → #t
        (list? (cons 1 2)) → #f
        (list? (cons 1 '())) → #t
    """,
}


def table(text):
    return [tuple(line.strip().split(" → ")) for line in text.strip().split("\n")]


@pytest.mark.parametrize(
    ("model", "before", "after"),
    [(model, *row) for model, text in FIRST_STEPS.items() for row in table(text)],
)
def test_first_step(model, before, after):
    run = trmdoc.trace(before, model=model)
    assert (" ".join(run.rows[1].program.split()) if run.steps else run.outcome) == after


def test_an_ill_typed_expression_has_no_value():
    assert trmdoc.trace("(/ #t 3)").outcome == "stuck"


def test_quoted_lists_are_nested_pairs():
    (row,) = trmdoc.trace("'(a (1 2) c)", model="substitution").rows
    assert row.program == "(cons 'a (cons (cons 1 (cons 2 '())) (cons 'c '())))"


def test_algebra():
    run = trmdoc.trace("f(x) = (x + 1)\nf((2 + 3))", model="substitution", syntax="algebra")
    assert [row.program.split("\n") for row in run.rows] == [
        ["f(x) = (x + 1)", tail] for tail in ("f((2 + 3))", "f(5)", "(5 + 1)", "6")
    ]


EXPANSIONS = """
    (let ((a 1) (b 2)) a b) → ((lambda (a b) a b) 1 2)
    (let* () a b) → (let () a b)
    (let* ((v 1)) v) → (let ((v 1)) v)
    (let* ((a 1) (b 2) (c 3)) c) → (let ((a 1)) (let* ((b 2) (c 3)) c))
    (letrec ((f 1) (g 2)) f) → (let ((f 'whatever) (g 'whatever)) (set! f 1) (set! g 2) f)
    (cond (p a b) (q c)) → (if p (begin a b) (cond (q c)))
    (cond (p => g) (q c)) → (let ((value p) (f (lambda () g))) (if value ((f) value) (cond (q c))))
    (cond (value => f)) → (let ((value#1 value) (f#1 (lambda () f))) (if value#1 ((f#1) value#1)))
    (cond (else a b) (q c)) → (begin a b)
    (and) → #t
    (and a) → a
    (and a b c) → (if a (and b c) #f)
    (or) → #f
    (or a) → a
    (define (square x) (* x x)) → (define square (lambda (x) (* x x)))
    `,x → x
    `(a b) → (cons 'a (cons 'b '()))
    `(,a b) → (cons a (cons 'b '()))
    `(a ,b) → (cons 'a (cons b '()))
    `(,@a b) → (append a (cons 'b '()))
    `(a ,@b) → (cons 'a (append b '()))
    `(,a ,@b) → (cons a (append b '()))
    `(,@a ,@b) → (append a (append b '()))
    `(,@a . ,b) → (append a b)
    `(,a . ,@b) → (cons a b)
    `(((,@a))) → (cons (cons (append a '()) '()) '())
    `#(a ,b c ,d) → (vector 'a b 'c d)
    (lambda (cons) `(,cons)) → (lambda (cons#1) (cons cons#1 '()))
"""
CORE_FORMS = """
    1 → Const(1)
    ''a → Const((quote a))
    (if a b) → If(Var(a), Var(b), Const(Void))
    (lambda (x y) . (x)) → LambdaSimple([x, y], Var(x))
    (lambda (x y . z) . (x)) → LambdaOpt([x, y], z, Var(x))
    (lambda x . (x)) → LambdaOpt([], x, Var(x))
    (lambda () a b) → LambdaSimple([], Seq([Var(a), Var(b)]))
    (set! a 1) → Set(Var(a), Const(1))
    (define pi (atan 1)) → Def(Var(pi), Applic(Var(atan), [Const(1)]))
    (or a b) → Or([Var(a), Var(b)])
"""


def expansion_rows(source):
    rows = expansion_table(Job(Source(source), Options(ast=True, width=200), Path())).rows
    return [" ".join(map(line_text, row.lines)) for row in rows]


@pytest.mark.parametrize(("before", "after"), table(EXPANSIONS))
def test_expansion(before, after):
    assert expansion_rows(before)[1] == after


@pytest.mark.parametrize(("source", "core"), table(CORE_FORMS))
def test_core_form(source, core):
    assert expansion_rows(source)[-1] == core


def test_splicing_needs_a_list_around_it():
    with pytest.raises(trmdoc.SchemeSyntaxError, match="items of a list"):
        expansion_rows("`,@x")
