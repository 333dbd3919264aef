"""Past a limit the answer names it, and below the limits nothing is too deep or too large."""

import pickle
from pathlib import Path

import pytest

import trmdoc
from trmdoc.limits import Limits
from trmdoc.reading.scheme import read
from trmdoc.reading.source import Source
from trmdoc.views.drawing import figure_of
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.expansion import expansion_table
from trmdoc.views.tables.steps import step_table

DEEP = 9_990
SUM = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))"


@pytest.mark.parametrize(
    ("source", "option"),
    [
        ("(define (f n) (f (+ n 1))) (f 0)", "limit"),
        ("(define (f x) (f (cons x x))) (f 1)", "max-size"),
        ("(make-vector 100000000000 0)", "max-size"),
        ("(make-vector 50000 (expt 10 99999))", "max-size"),
        ("(expt 10 (expt 10 10))", "max-digits"),
        ("(expt 10 100000)", "max-digits"),
        ("(define (f x) (f (* x x))) (f 2/3)", "max-digits"),
        ('(string->number "#e1e999999999")', "max-digits"),
        ("(make-string 100000000000)", "max-text"),
        ('(define (f s) (f (string-append s s))) (f "a")', "max-text"),
        ("(define (f) (display (make-string 300000 #\\a)) (f)) (f)", "max-text"),
    ],
)
def test_a_run_stops_at_a_limit_and_names_it(source, option):
    run = trmdoc.trace(source, show="ends")
    assert run.outcome == "limit"
    assert f"The option {option} raises it." in run.message


@pytest.mark.parametrize(
    ("source", "option"),
    [
        ("(" * 10_001, "max-depth"),
        ("(and" + " 1" * 10_001 + ")", "max-depth"),
        ("1 " * 600_000, "max-source"),
        ("9" * 100_001, "max-digits"),
    ],
    ids=range(4),
)
def test_reading_stops_at_a_limit_and_names_it(source, option):
    with pytest.raises(trmdoc.SchemeSyntaxError, match=option):
        trmdoc.trace(source)


def test_a_limit_can_be_raised():
    assert len(trmdoc.trace("(expt 10 100000)", max_digits=200_000).value) == 100_001


def test_numbers_may_be_longer_than_python_prints():
    digits = "1234567890" * 900
    assert trmdoc.trace(f"(+ {digits} 1)").value == digits[:-1] + "1"


@pytest.mark.parametrize(
    ("source", "model", "value"),
    [
        ("(+ 1 " * DEEP + "0" + ")" * DEEP, "trm", str(DEEP)),
        ("(let ((x 1)) " * 3000 + "x" + ")" * 3000, "letrec", "1"),
        ("(equal? '{0} `{0})".format("(" * 4000 + ")" * 4000), "trm", "#t"),
        (
            "(define y 1) ((lambda (x) " + "(lambda (y) " * 3000 + "x" + ")" * 3000 + ") (λ () y))",
            "substitution",
            "#<procedure>",
        ),
    ],
    ids=["calls", "lets", "data", "renaming"],
)
def test_deep_programs_run_print_draw_and_pickle(source, model, value):
    run = trmdoc.trace(source, model=model, show="ends")
    assert pickle.loads(pickle.dumps(run)).value == value
    job = Job(Source(source), Options(model=model, show="ends"), Path())
    table, _ = step_table(job)
    assert pickle.loads(pickle.dumps(table)).width_of(table.columns[1]) <= 48
    assert figure_of("tree", job).svg().count(b'class="node"') < 100


def test_deep_algebra_and_deep_expansions():
    assert (
        trmdoc.trace("(1 + " * 5000 + "1" + ")" * 5000, syntax="algebra", show="ends").value
        == "5001"
    )
    job = Job(Source("(when 1 " * 1500 + "2" + ")" * 1500), Options(ast=True), Path())
    assert "max-lines" in str([row.sentence for row in expansion_table(job).rows])


def test_a_table_is_capped_and_says_so():
    job = Job(Source(f"{SUM} (sum 900)"), Options(show="all", max_lines=50), Path())
    *_, notice, last, ending = step_table(job)[0].rows
    assert "max-lines" in notice.sentence[0].text
    assert (last.label, ending.lines[0][0].text) == ("8105", "405450")


def test_a_value_that_is_cut_short_gives_its_whole_length():
    ending = step_table(Job(Source("(expt 10 9999)"), Options(), Path()))[0].rows[-1]
    assert ending.lines[-1][0].text == "… (10,000 characters in all)"


def test_rows_are_capped_and_the_run_says_so():
    run = trmdoc.trace(f"{SUM} (sum 100)", max_printed=5000)
    assert "max-printed" in run.omitted
    assert len(run.rows) < run.steps == run.rows[-1].step


@pytest.mark.parametrize(
    ("program", "ending"),
    [
        ("(length ring)", "expects a list"),
        ("(map - ring)", "expects a list"),
        ("(append ring '())", "expects a list"),
        ("(memq 0 ring)", "expects a list"),
        ("(equal? ring (cddr ring))", "#t"),
        ("(equal? ring (cons 1 (cons 2 ring)))", "#t"),
        ("(list-ref ring 100000000000000000001)", "2"),
        ("ring", "#0=(1 2 . #0#)"),
        ("(let walk ((r ring)) (walk (cdr r)))", "It would never end"),
        ("(let from ((n 0)) (stream-cdr (cons-stream n (from (+ n 1)))))", "10,000 steps"),
    ],
)
def test_cycles_and_endless_streams_end(program, ending):
    run = trmdoc.trace(
        f"(define ring (list 1 2)) (set-cdr! (cdr ring) ring) {program}", show="ends"
    )
    assert ending in (run.value or run.message)


@pytest.mark.parametrize(
    "term",
    [
        "(+ (+ (+ (+ (+ (+ 1000000 2000000 3000000 4000000))))))",
        '(string-append "((((" "a long string that is cut (off" "b")',
        "(list #\\( #\\( #\\( #\\( #\\( #\\( #\\( #\\( #\\()",
        "(a-name-that-is-longer-than-all-the-room-there-is 1)",
    ],
)
def test_a_shortened_term_has_balanced_brackets(term):
    quoted = trmdoc.trace(f"((lambda (x) 0) {term})", order="normal").rows[1].sentence.split("`")[3]
    assert "…" in quoted
    assert len(read(Source(quoted), Limits())) == 1


@pytest.mark.parametrize("order", ["applicative", "right-to-left", "normal"])
def test_a_long_call_takes_its_operands_in_order(order):
    operands = [f"(* {n} (- 3))" if n % 3 else str(n) for n in range(40)]
    run = trmdoc.trace(f"(- (+ {' '.join(operands)}))", order=order)
    for n in sorted((n for n in range(40) if n % 3), reverse=order == "right-to-left"):
        operands[n] = str(-3 * n)
        [row] = [row for row in run.rows if row.program == f"(- (+ {' '.join(operands)}))"]
        assert row.size == trmdoc.trace(row.program).rows[0].size
    assert run.value == str(-sum(map(int, operands)))


def test_a_cycle_is_not_called_a_mere_pair():
    run = trmdoc.trace("(define l (list 1 2)) (set-cdr! (cdr l) l) (length l)")
    assert run.message.endswith("which is a chain of pairs that never ends.")
