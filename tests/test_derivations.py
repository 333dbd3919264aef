"""Written derivations, through `trmdoc check`."""

import json

import pytest

from trmdoc.cli import main

INCREMENTERS = """
(define make-incrementer (lambda (n) (lambda (m) (+ m n))))
(define add2 (make-incrementer 2))
(define add3 (lambda (n) (inc (add2 n))))
(add3 5)
--> (define make-incrementer (lambda (n) (lambda (m) (+ m n))))
    (define add2 ((lambda (n) (lambda (m) (+ m n))) 2))
    (define add3 (lambda (n) (inc (add2 n))))
    (add3 5)
--> (define add2 ((lambda (n) (lambda (m) (+ m n))) 2))
    (define add3 (lambda (n) (inc (add2 n))))
    (add3 5)
--> (define add2 (lambda (m) (+ m n))) (define n 2)
    (define add3 (lambda (n) (inc (add2 n))))
    (add3 5)
--> (define add2 (lambda (m) (+ m n))) (define n 2) ((lambda (n) (inc (add2 n))) 5)
"""
FACT = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))"
RIGHT = [
    ("trm", "(car '(a -> b)) --> 'a", ["car"]),
    ("trm", "(define x 1) 5 (exp 0.) --> (exp 0.) --> 1.", ["discard", "primitive"]),
    ("letrec", "(cdr (list 1)) --> (list)", ["cdr"]),
    (
        "trm",
        "(define a ((lambda (n) (- n)) 1)) a --> (define a (- n)) (define n 1) a"
        " --> (define a (- 1)) a",
        ["lambda", "instantiate"],
    ),
    (
        "trm",
        "(+ 0 1 (- 2 3) (* 4 5 (* -6 -7))) --> (+ 0 1 (- 2 3) (* 4 5 42))"
        " --> (+ 0 1 -1 (* 4 5 42)) --> (+ 0 1 -1 840) --> 840",
        ["primitive"] * 4,
    ),
    (
        "trm",
        "(not (< (+ 0 1 2) (/ 3 1))) --> (not (< (+ 0 1 2) 3)) --> (not (< 3 3))"
        " --> (not #f) --> #t",
        ["primitive"] * 4,
    ),
    (
        "trm",
        "(not (< (+ 0 1 2) (/ 3 1))) → (not (< 3 (/ 3 1))) ⟶ (not (< 3 3)) –> (not #f) -> #t",
        ["primitive"] * 4,
    ),
    (
        "trm",
        "(if (lambda (a b) c) (if (not (< (+ 0 1 2) (/ 3 1))) atan (lambda (x) x)) +)"
        " --> (if (not (< (+ 0 1 2) (/ 3 1))) atan (lambda (x) x))"
        " -->* (if #t atan (lambda (x) x)) --> atan",
        ["if-true", None, "if-true"],
    ),
    (
        "trm",
        "(define y 7) (define x (+ 1 2)) (* x y) --> (define y 7) (define x (+ 1 2)) (* x 7)"
        " --> (define y 7) (define x 3) (* x 7) --> (define y 7) (define x 3) (* 3 7)"
        " --> (define y 7) (define x 3) 21",
        ["instantiate", "primitive", "instantiate", "primitive"],
    ),
    (
        "trm",
        INCREMENTERS
        + "--> (define add2 (lambda (m) (+ m n))) (define n 2) (define n#1 5) (inc (add2 n#1))"
        " --> (define n 2) (define k 5) (inc ((lambda (j) (+ j n)) k)) -->* 8",
        ["instantiate", "garbage", "lambda", "instantiate", "lambda", "instantiate", None],
    ),
    (
        "trm",
        "(define a (lambda () b)) (define b 3) (define c (lambda () (* b d))) (define d 4)"
        " (+ 1 (a)) --> (define a (lambda () b)) (define b 3) (+ 1 (a))",
        ["garbage"],
    ),
    ("trm", "(if #t 1 (+ 1 1)) --> (if #t 1 2)", ["primitive"]),
    ("trm", "(let ((x 1)) x) --> ((lambda (x) x) 1) --> (define x 1) x", [None, "lambda"]),
    (
        "trm",
        f"{FACT} (fact 3) -->* {FACT} (* 3 (fact 2)) -->* {FACT} (* 3 (* 2 (fact 1)))",
        [None] * 2,
    ),
    ("trm", '(string-length " --> ") ; --> 4\n--> 5', ["primitive"]),
    (
        "letrec",
        "(- (letrec ((x 1)) (+ x x))) --> (letrec ((x 1)) (- (+ x x)))"
        " --> (letrec ((x 1)) (- (+ 1 x))) --> (- (+ 1 1))",
        ["lift", "instantiate", "instantiate"],
    ),
    ("letrec", "(pair? (cons 1 (list))) --> (pair? (list 1)) --> #t", ["cons", "pair?"]),
    (
        "substitution",
        "(define (twice f x) (f (f x))) (define (g y) (+ y 1)) (twice g 0)"
        " --> (g (g 0)) --> (g (+ 0 1)) --> (g 1) --> (+ 1 1) --> 2",
        ["substitute", "substitute", "primitive", "substitute", "primitive"],
    ),
    (
        "substitution",
        "(cond [(zero? 5) 1] [else 2]) --> (cond [#f 1] [else 2]) --> (cond [else 2]) --> 2",
        ["primitive", "cond-false", "cond-else"],
    ),
]
WRONG = [
    ("trm", "(define a b) (define b 1) a\n-->* 1", 1, "is stuck", None),
    (
        "trm",
        "(define (f x) x) (f (- 1))\n--> (f -1)",
        1,
        "`f` must still be defined",
        "((lambda (x) x) (- 1))",
    ),
    ("letrec", "(list (abort 1) (abort 2))\n--> 2", 1, "No rule", "1"),
    ("trm", "(+ 1 (* 2 3))\n--> 7", 1, "skips steps", "(+ 1 6)"),
    ("trm", "(+ 1 (* 2 3))\n--> (+ 1 6)\n--> 8", 2, "No rule", "7"),
    ("trm", "(+ 1 2)\n--> 3.0", 1, "No rule", "3"),
    ("trm", "(+ 1 2)\n-->* 4", 1, "No sequence", "3"),
    ("trm", "(+ 1 2)\n--> (+ 1 2)", 1, "same program", "3"),
    ("trm", "3\n--> 4", 1, "has its value", None),
    ("trm", "(define x 3) (+ 1 2)\n--> (define x 4) 3", 1, "No rule", "3"),
    ("trm", "(define x 3) (+ x x)\n--> (+ 3 x)", 1, "must still be defined", "(+ 3 x)"),
    ("trm", "(lambda () (+ 1 2))\n--> (lambda () 3)", 1, "has its value", None),
    (
        "trm",
        INCREMENTERS + "--> (define add2 (lambda (m) (+ m n))) (define n 5) (inc (add2 n))",
        5,
        "captured",
        "(define n#1 5) (inc (add2 n#1))",
    ),
    (
        "trm",
        INCREMENTERS
        + "--> (define add2 (lambda (m) (+ m n))) (define n 2) (define n 5) (inc (add2 n))",
        5,
        "captured",
        "(define n#1 5) (inc (add2 n#1))",
    ),
    (
        "substitution",
        "(define y 1) ((lambda (f) (lambda (y) f)) (lambda () y))\n--> (lambda (y) (lambda () y))",
        1,
        "captured",
        "(lambda (y#1) (lambda () y))",
    ),
    (
        "substitution",
        "(define (f x) (+ x 1)) (f (+ 1 2))\n--> (+ (+ 1 2) 1)",
        1,
        "No rule",
        "(f 3)",
    ),
    (
        "trm",
        "(define x 1) (list (set! x 2) x)\n--> (define x 1) (list (set! x 2) 1)",
        1,
        "No rule",
        "(define x 2) (list (void) x)",
    ),
]


@pytest.fixture
def checked(tmp_path, capsys):
    def check(text, *options):
        (tmp_path / "work.scm").write_text(text, encoding="utf-8")
        status = main(["check", str(tmp_path / "work.scm"), "--format", "json", *options])
        return status, json.loads(capsys.readouterr().out)["files"][0]

    return check


@pytest.mark.parametrize(("model", "text", "rules"), RIGHT)
def test_right(checked, model, text, rules):
    status, report = checked(text, "--model", model)
    assert (status, report["rules"]) == (0, rules), report["message"]


@pytest.mark.parametrize(("model", "text", "step", "reason", "could_follow"), WRONG)
def test_wrong(checked, model, text, step, reason, could_follow):
    status, report = checked(text, "--model", model)
    assert (status, report["step"], report["line"]) == (1, step, text.count("\n") + 1)
    assert reason in report["message"]
    assert next((choice["program"] for choice in report["could_follow"]), None) == could_follow


def test_other_settings(checked):
    assert checked("f(x) = (x + 1)\nf((2 + 3))\n--> f(5)\n--> 5 + 1", "--syntax", "algebra")[0] == 0
    by_name = "((lambda (x) (* x x)) (+ 1 2)) --> (define x (+ 1 2)) (* x x) -->* (* 3 (+ 1 2))"
    assert checked(by_name, "--order", "normal")[0] == 0
    assert checked(by_name)[0] == 1


def test_a_folder_gets_a_line_for_each_file(tmp_path, capsys):
    for name, text in {"a": "(+ 1 2)\n--> 3", "b": "(+ 1 2)\n--> 4", "c": "1\n--> (+"}.items():
        (tmp_path / f"{name}.scm").write_text(text)
    assert main(["check", str(tmp_path), str(tmp_path / "none.scm")]) == 2
    assert capsys.readouterr().out.replace(f"{tmp_path}/", "").splitlines() == [
        "a.scm: right. 1 step, to a value.",
        "b.scm:2: step 1 is wrong. No rule gives this. An arithmetic slip: `(+ 1 2)` is `3`, not"
        " `4`. What could follow: `3` (primitive). Judged by the trm model.",
        "c.scm:2: unreadable. This ( is never closed: 1 missing.",
        "none.scm: unreadable. none.scm: No such file or directory",
    ]


@pytest.mark.parametrize(
    ("text", "options", "rules"),
    [
        (
            """(define p (cons 1 #f)) (set-cdr! p p) 0
            -->* (define pair#1 (cons 1 #f)) (set-cdr! pair#1 pair#1) 0
            --> (define pair#7 (cons 1 #f)) (set-cdr! pair#7 pair#7) (void) 0""",
            [],
            [None, "mutate"],
        ),
        (
            """(define p (cons 1 #f)) (set-cdr! p p) (cadr p)
            -->* (define pair#1 (cons 1 pair#1)) (cadr pair#1) --> 1""",
            [],
            [None, "primitive"],
        ),
        ("(force (delay 1)) --> (define promise#1 (delay 1)) (force promise#1)", [], ["delay"]),
        (
            """((lambda (x) (* x x)) (+ 1 2)) --> (define x (+ 1 2)) (* x x)
            --> (define x 3) (* x x) -->* 9""",
            ["--order", "lazy"],
            ["lambda", "primitive", None],
        ),
        ("(cons 1 (list 2)) --> (cons 1 '(2)) --> '(1 2)", ["--lists", "quote"], ["list", "cons"]),
        (
            "(define-syntax m (syntax-rules () ((_ a) (- a)))) (m (m 1)) --> (m -1) --> 1",
            [],
            ["primitive", "primitive"],
        ),
    ],
)
def test_objects_promises_macros_and_notations(text, options, rules, tmp_path, capsys):
    (tmp_path / "it.txt").write_text(text, encoding="utf-8")
    assert main(["check", str(tmp_path / "it.txt"), "--format=json", *options]) == 0
    assert json.loads(capsys.readouterr().out)["files"][0]["rules"] == rules


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            """(define p (cons 1 2)) (set-car! p 5) (car p)
            -->* (define pair#1 (cons 1 2)) (car pair#1)""",
            [],
        ),
        ("(define x (+ 1 2)) (* x x) --> (define x (+ 1 2)) (* (+ 1 2) x)", ["--order", "lazy"]),
    ],
)
def test_a_forgotten_change_and_an_unshared_argument_are_wrong(text, options, tmp_path):
    (tmp_path / "it.txt").write_text(text, encoding="utf-8")
    assert main(["check", str(tmp_path / "it.txt"), *options]) == 1
