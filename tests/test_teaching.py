"""The languages of How to Design Programs, held against Racket."""

import re
from itertools import product
from pathlib import Path

import pytest
from books import Book, pdf_text
from racket import Programs, answers, disagreements
from test_builtins import SAMPLES

import trmdoc
from trmdoc.builtins import kinds, teaching
from trmdoc.cli import main
from trmdoc.models import MODELS
from trmdoc.models.languages import LANGUAGES
from trmdoc.reading.source import Source
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.job import Job
from trmdoc.views.options import Options

NAMES = """
* + - / < <= = =~ > >= abs acos add1 andmap angle append apply argmax argmin asin assoc assq atan
boolean->string boolean=? boolean? build-list build-string caaar caadr caar cadar cadddr caddr cadr
car cdaar cdadr cdar cddar cdddr cddr cdr ceiling char->integer char-alphabetic? char-ci<=?
char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-lower-case? char-numeric? char-upcase
char-upper-case? char-whitespace? char<=? char<? char=? char>=? char>? char? complex? conjugate
cons cons? cos cosh denominator eighth empty? eof-object? eq? equal? equal~? eqv? error even?
exact->inexact exact? exp explode expt false? fifth filter first floor foldl foldr format fourth
gcd identity imag-part image? implode inexact->exact inexact? int->string integer->char
integer-sqrt integer? lcm length list list* list->string list-ref list? log magnitude make-list
make-polar make-rectangular make-string map max member member? memf memq memq? memv min modulo
negative? not null? number->string number->string-digits number? numerator odd? ormap positive?
procedure? quicksort quotient range rational? real-part real? remainder remove remove-all replicate
rest reverse round second seventh sgn sin sinh sixth sort sqr sqrt string string->int string->list
string->number string->symbol string-alphabetic? string-append string-ci<=? string-ci<? string-ci=?
string-ci>=? string-ci>? string-contains-ci? string-contains? string-copy string-downcase
string-ith string-length string-lower-case? string-numeric? string-ref string-upcase
string-upper-case? string-whitespace? string<=? string<? string=? string>=? string>? string?
struct? sub1 substring symbol->string symbol=? symbol? tan third zero?
""".split()  # noqa: SIM905
INTEGERS = ["0", "1", "-1", "2", "7", "-12", "#i4.0", "#i-7.0", "100000000000000000000"]
RATIONALS = [*INTEGERS, "0.25", "-5/2", "#i0.0", "#i0.5", "#i2.5", "#i-1.1", "#i1e-7", "#i1e300"]
LISTS = ["'()", "'(1)", "'(3 1 2)", "'(1 2 3 4 5 6 7 8)", "'((a 1) (2 b) ((c d) e))"]
ARGUMENTS = SAMPLES | {
    kinds.NUMBER: [*RATIONALS, "+inf.0", "+nan.0"],
    kinds.RATIONAL: ["0", "3", "-1", "0.25", "#i2.5"],
    kinds.INTEGER: INTEGERS,
    kinds.STRING: [*SAMPLES[kinds.STRING], '"0.5"', '"~a, ~s~n"', '"AB"', '" "', '"12"'],
    kinds.PAIR: [*LISTS[1:], "'((((1 2) 3 4) (5) 6 7) ((8) 9) (10) 11 12)"],
    kinds.LIST: LISTS,
    kinds.PAIRS: ["'()", "'((a 1) (2 b) ((1) d))"],
    kinds.PROCEDURE: ["-", "<", "odd?", "cons", "integer->char", "(lambda (x) (> x 1))"],
    kinds.ANY: ["2", "#i2.0", "#f", "#t", "'a", "'()", "'(1)", '"s"', r"#\a", "(make-posn 1 2)"],
    teaching.LETTER: ['"a"', '"λ"', '""', '"ab"'],
    teaching.LETTERS: ["'()", """'("a" "λ")""", """'("ab")"""],
    teaching.TOLERANCE: ["0", "0.5", "-1"],
    teaching.ITEMS: LISTS,
}


LEFT_OUT = "|".join(
    [
        r"\(expt \S+ 10{20}\)|\(range \S+ \S+ (0|#i0.0)\)",  # Racket would never finish
        r"\(equal~\? .*#f|\(number->string-digits .* 955",  # it is wrong
        r"\(argm(ax|in) .* '\(1\)\)",  # we do not call the function on an only item
    ]
)
# The calls to which Racket has an answer and we are stuck on purpose, and what the message says.
DELIBERATE = {
    r"\(a(sin|cos) \+nan.0\)|\(make-polar 0 .*": "complex",
    r"\((gcd|lcm) .*1\.5.*": "expects an integer",
    r"\(number->string (#i|\+).*|\(string->number .0.5. .*": "radix 10",
}


def finished(source, **options):
    job = Job(Source(source), Options(**options), Path())
    return Stepper(job.program, job.settings).finish()


def is_same(ours, theirs):
    """Libraries of mathematics differ in the last digit."""
    floats = all(re.fullmatch(r"-?\d[\d.]{15,}(e.*)?", text) for text in (ours, theirs))
    return ours == theirs or (floats and float(ours) == pytest.approx(float(theirs), rel=5e-16))


def calls_of(name):
    procedure = LANGUAGES["isl+"].procedures[name]
    signature = [*procedure.kinds, *[procedure.rest or kinds.INDEX] * 3]
    most = max(procedure.least + 1, 2) if procedure.rest else len(procedure.kinds)
    for count in range(procedure.least, most + 1):
        yield from product(*(ARGUMENTS[kind] for kind in signature[:count]))
    good = [ARGUMENTS[kind][1] for kind in signature]
    yield from (good[:count] for count in (procedure.least - 1, most + 1) if count >= 0)
    yield from (
        [*good[:i], wrong, *good[i + 1 : most]] for i in range(most) for wrong in ("#t", "1.5")
    )


@pytest.mark.needs("racket")
def test_every_builtin_agrees_with_racket():
    calls = [f"({' '.join([name, *each])})" for name in NAMES for each in calls_of(name)]
    calls = [call for call in calls if not re.match(LEFT_OUT, call)]
    runs = [finished(call, model="htdp", language="isl+") for call in calls]
    texts = [
        text for call, run in zip(calls, runs, strict=True) for text in (call, run.shown or "0")
    ]
    written = [answer[0] for answer in answers([["run", "", text] for text in texts])]
    faults = []
    for call, run, theirs, ours in zip(calls, runs, written[::2], written[1::2], strict=True):
        if run.outcome == "value":
            is_right = (
                is_same(ours, theirs) if re.match(r"\((atan|sinh|cosh) ", call) else ours == theirs
            )
        else:
            excuses = (words for calls, words in DELIBERATE.items() if re.fullmatch(calls, call))
            is_right = theirs.startswith("error: ") or any(w in run.message for w in excuses)
            is_right |= "complex" in run.message and theirs.endswith("i")
        if not is_right:
            faults.append(f"{call}: {run.shown or run.message}, but Racket: {theirs}")
    assert not faults, "\n".join(faults)


HEADER = """;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-{}-reader.ss" "lang")((modname a) (read-case-sensitive #t) (teachpacks ()) \
(htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
"""
SAMPLES_OF_STEPS = [
    ("bsl", "(define (f x) (* 2 x)) (f 1) (define y (f 0.25)) null (first (list y (+ 1 1)))"),
    ("bsl+", "(define-struct pt (x y)) (pt? (make-pt `(1 ,(+ 1 1)) (list))) (if 1 2 3)"),
    ("isl", "(define (h n) (local [(define (g x) (+ n x))] g)) (define k (h 1)) (k 2)"),
    ("isl", "(let ([a (let ([b 1]) b)] [c (let* ([d 1] [d (+ d 1)]) d)]) (+ a c))"),
    ("isl", "(define x_0 5) (letrec ([x 1] [f (lambda (y) (+ x y))]) (f x_0)) (let () 1)"),
    ("isl+", "(define (f x) x) (define g f) (let ([f f]) (g (f 1))) (recur h ([a 1]) a)"),
]


@pytest.mark.needs("racket")
def test_programs_take_the_steps_of_rackets_stepper():
    assert (
        disagreements([*SAMPLES_OF_STEPS, *(Programs(seed).program() for seed in range(16))]) == []
    )


@pytest.mark.parametrize("model", MODELS)
def test_a_language_means_the_same_in_every_model(model):
    for seed in range(40):
        level, source = Programs(seed).program()
        ours, wanted = (trmdoc.trace(source, model=m, language=level) for m in (model, "htdp"))
        assert (ours.outcome, ours.value) == (wanted.outcome, wanted.value), source
        for row in ours.rows[:: len(ours.rows) // 4 + 1] if ours.value else ():
            again = trmdoc.trace(row.program, model=model, language=level, show="last")
            assert again.value == ours.value, row.program


def lines(source, **options):
    rows = trmdoc.trace(source, **{"model": "htdp"} | options).rows
    return [row.program.split("\n")[-1] for row in rows]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("header", [HEADER.format("beginner"), "#lang htdp/isl+\n"])
def test_a_header_sets_the_language(header, model):
    assert finished(f"{header}(= (+ 0.1 0.2) 0.3)", model=model).shown == "#true"


@pytest.mark.parametrize(
    ("source", "language", "value"),
    [
        (
            "(list (/ 1 4) (/ 1 3) (sqrt 2) -0.050 'a)",
            "isl",
            "(list 0.25 1/3 #i1.4142135623730951 -0.05 'a)",
        ),
        ("(list (make-posn true empty))", "bsl", "(cons (make-posn true empty) empty)"),
        ("; true\n(list (< 2 1) (list) 'empty)", "isl", "(list #false '() 'empty)"),
        ("(define (f x) (... x ...)) (define (g empty) (list empty)) (g 1)", "isl", "(list 1)"),
        ("((compose add1 +) 1)", "isl+", "2"),
        (
            '(define-struct p (x)) (local [(define q (make-p pi))] (explode "ab"))',
            "scheme",
            '("a" "b")',
        ),
        (
            "(define (local x) (check-expect x)) (define (check-expect x) x) (local 1)",
            "scheme",
            "1",
        ),
    ],
)
def test_values(source, language, value):
    for model in MODELS:
        assert finished(source, model=model, language=language).shown == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(if 1 2 3)", "A question must be true or false, but this one is `1`."),
        ("(or false 5)", "A question must be true or false"),
        ("(cond [false 1])", "All the questions are false, so there is no answer."),
        ("(cons 1 2)", "`cons` expects a list as argument 2"),
        ("(1 2)", "is a number, not a function"),
        ("(posn-x 1)", "expects a structure of the type posn"),
        ("(define (f x) (... x ...)) (f 1)", "part of a template"),
        ("(square 1 'solid 'red)", "unsupported: the models do not cover pictures"),
        ("(big-bang 0 [on-tick add1])", "`big-bang` is unsupported"),
    ],
)
def test_what_is_stuck_and_in_which_words(source, message):
    for model in MODELS:
        assert message in trmdoc.trace(source, model=model, language="bsl").message


def test_and_and_or_can_drop_their_operands():
    rows = lines("(and true (or false (< 1 2)))", and_or="stepwise")
    assert rows[1:] == [
        "(and (or false (< 1 2)))",
        "(and (or (< 1 2)))",
        "(and (or true))",
        "(and true)",
        "(and)",
        "true",
    ]
    assert lines("(and #t 2)", model="substitution", and_or="stepwise")[1:] == ["(and 2)", "2"]


CHECKS = """(check-expect (f 1) 2)
(check-expect (f 1) 3)
(check-within (sqrt 2) 1.41 0.01)
(check-within (list 1) (list 2) 0.5)
(check-error (local [(define y (f 'a))] y))
(check-error (error 'f "no " 1) "f: no 1")
(check-error (error "this") "that")
(check-error (f 1))
(check-member-of 1 2 1)
(check-range 5 1 4)
(check-satisfied 1 odd?)
(check-satisfied 2 odd?)
(check-expect (f 'a) 1)
(check-expect (sqrt 2) (sqrt 2))
(check-random (list (random 99) (random 99)) (list (random 99) (random 99)))
(define (f x) (* 2 x))
"""


@pytest.mark.parametrize("model", MODELS)
def test_checks_run_last_and_take_no_rows(model):
    run = trmdoc.trace(CHECKS + "(f 4)", model=model, language="isl")
    assert (run.value, "check" in run.rows[0].program) == ("8", False)
    failed = [int(re.match(r"line (\d+): The check fails", each)[1]) for each in run.failed_checks]
    assert failed == [2, 4, 7, 8, 10, 12, 13, 14]


def test_a_check_is_traced_if_there_is_nothing_else():
    assert lines("(check-expect (f 1) (+ 1 1)) (define (f x) 2)")[1:] == [
        "(check-expect (f 1) 2)",
        "(check-expect 2 2)",
        "#true",
    ]


def test_a_failed_check_fails_the_command_and_warns_at_its_line(tmp_path, capsys):
    file = tmp_path / "a.rkt"
    file.write_text(HEADER.format("beginner") + "(define x 0.1)\n(check-expect x 0.2)\nx")
    assert main(["trace", str(file), "--expect", "0.1", "--checks", "off"]) == 0
    assert main(["trace", str(file)]) == 1
    assert f"{file}:5: The check fails: it gets `0.1`, but expects `0.2`" in capsys.readouterr().err
    page = """
        .. trm-define:: file a.rkt

        .. trm-trace::
           :use: file
           :model: htdp
           :expect: (cons 0.2 '())
           :tree: 0, last
           :boxes:

           (list (+ x x))
           (check-expect x 1)
    """
    book = Book(tmp_path, {"page.rst": page, "a.rkt": file.read_text()})
    book.run()
    assert [warning.partition(": WARNING: The check")[0] for warning in book.warnings] == [
        "a.rkt:5",
        "page.rst:14",
    ]


def test_the_checker_takes_any_fresh_names(tmp_path, capsys):
    file = tmp_path / "steps.txt"
    file.write_text(
        """(define-struct p (x)) (+ 1 1) (local [(define a (p-x (make-p 0.5)))] (and true (< a 1)))
        --> 2 (local [(define a (p-x (make-p 0.5)))] (and true (< a 1)))
        --> 2 (define mine (p-x (make-p 0.5))) (and true (< mine 1))
        --> (define mine 1/2) (and true (< mine 1))
        --> (and true (< 0.5 1))
        --> (and #true #true)
        --> true"""
    )
    assert main(["check", "--model", "htdp", str(file)]) == 0, capsys.readouterr().out


@pytest.mark.needs("pdftotext")
def test_the_starter_for_such_a_course_builds(tmp_path):
    assert main(["init", "--course", "htdp", str(tmp_path)]) == 0
    assert (
        main(["build", "--strict", "--edition", "solutions", "--format", "pdf", str(tmp_path)]) == 0
    )
    assert "(define area_0" in pdf_text(tmp_path / "_build/solutions/pdf/notes.pdf")
