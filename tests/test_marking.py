"""Marking hand-ins with `trmdoc check`: the flags, the score, the feedback, and messy files."""

import csv
import io
import json
import os
import pty
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
import racket
from random_programs import Generator

import trmdoc
from trmdoc.cli import main

SET = "(define (square x) (* x x))\n(+ (square 3) (* 2 4))"
ROWS = ["(+ (square 3) (* 2 4))", "(+ (* 3 3) (* 2 4))", "(+ 9 (* 2 4))", "(+ 9 8)", "17"]
STRICT = ("--start=set.scm", "--in-order", "--single-steps", "--finish", "--model=substitution")


@pytest.fixture
def marked(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set.scm").write_text(SET)

    def check(work, *options):
        work = "\n--> ".join(work) if isinstance(work, list) else work
        Path("work.txt").write_bytes(work if isinstance(work, bytes) else work.encode())
        status = main(["check", "work.txt", "--format=json", "--all", *options])
        report = json.loads(capsys.readouterr().out)["files"][0]
        assert status == ["right", "wrong", "unreadable"].index(report["verdict"])
        return report

    return check


def tally(report):
    return report["right"], report["wrong"], report["missing"]


def replaced(number, row):
    return [*ROWS[:number], row, *ROWS[number + 1 :]]


@pytest.mark.parametrize(
    ("work", "expected", "words"),
    [
        (ROWS, (4, 0, 0), "right. 4 steps, to a value"),
        (["", *ROWS[1:]], (4, 0, 0), "right. 4 steps"),
        ([SET, *ROWS[1:]], (4, 0, 0), "right. 4 steps"),
        (ROWS[:3], (2, 0, 2), "unfinished. It has 2 steps to go"),
        (
            [*ROWS[:2], *ROWS[3:]],
            (3, 0, 1),
            "it takes 2 steps to get here. The first rewrites `(* 3 3)`",
        ),
        (f"{ROWS[0]} -->* 17", (1, 0, 3), "`-->*` is not allowed"),
        ("17 -->* 17", (0, 1, 4), "not the program that was set"),
        (ROWS[1:], (3, 0, 1), "not the program that was set"),
        (["(+ 1 1)", "2"], (0, 1, 3), "not the program that was set"),
        (replaced(0, "(+ (square 3) (* 2 5))"), (3, 1, 0), "That has `4` in place of `5`"),
        (
            [*ROWS[:2], "(+ 6 (* 2 4))", "(+ 6 8)", "14"],
            (3, 1, 0),
            "slip: `(* 3 3)` is `9`, not `6`",
        ),
        (replaced(2, "(+ 6 (* 2 4))"), (3, 1, 0), "step 2 is wrong"),
        (replaced(2, "(+ (* 3 3) 8)"), (3, 1, 0), "Another subterm was next: `(* 3 3)`"),
        (
            replaced(1, "(+ (* 3 x) (* 2 4))"),
            (3, 1, 0),
            "missed a name: `x` should have become `3`",
        ),
        (replaced(2, "(+ 9 (* 2 4)"), (3, 1, 0), "This ( is never closed"),
        (replaced(2, "(+ 9 (* 2 4)))"), (3, 1, 0), "This ) closes nothing"),
        (replaced(2, "(+ 9 (if))"), (3, 1, 0), "step 2 is wrong. It cannot be read"),
        ([ROWS[0], ROWS[1][:-1], ROWS[2][:-1], *ROWS[3:]], (3, 1, 0), "never closed"),
        (replaced(2, "(+ 9 (* 2 7))"), (3, 1, 0), "have `4` where it has `7`"),
        ([*ROWS[:2], "42"], (1, 1, 2), "step 2 is wrong"),
        ([ROWS[0], "(+ 1 (+ 1 (+ 1 (+ 1 4))))", "(+ 1 (+ 1 (+ 1 5)))"], (0, 1, 3), "step 1"),
        ([*ROWS[:2] * 9], (0, 8, 1), "step 2 is wrong"),
        ([ROWS[0], "(+ (* 3 3) 8)", "(+ 9 8)", "17"], (2, 1, 0), "it takes 2 steps"),
        ([f"2026-10-12\n10/12\n(define (cube x) x)\n{ROWS[0]}", *ROWS[1:]], (4, 0, 0), "right"),
        ([f"{row} (x = 3) apply square" for row in ROWS], (4, 0, 0), "right"),
        ([f"{SET} (check-expect (square 2) 4)", *ROWS[1:4], "17.\n"], (4, 0, 0), "right"),
        (" =\n".join(ROWS), (4, 0, 0), "right"),
        ("```scheme\n" + "".join(f"- `{row}`\n" for row in ROWS) + "```", (4, 0, 0), "right"),
        ("\n; => ".join(ROWS) + "\nnot sure :(", (4, 0, 0), "right"),
    ],
)
def test_one_slip_costs_one_step(marked, work, expected, words):
    report = marked(work, *STRICT)
    assert words in report["message"]
    assert tally(report) == expected
    assert report["score"] == round(expected[0] / sum(expected), 3)


def test_each_flag_alone(marked):
    other_order = ["(+ (* 1 2) (* 3 4))", "(+ (* 1 2) 12)"]
    assert marked(other_order)["verdict"] == "right"
    assert marked(other_order, "--in-order")["verdict"] == "wrong"
    assert marked(other_order, "--in-order", "--order=right-to-left")["verdict"] == "right"
    assert marked("(+ 1 2) -->* 3")["verdict"] == "right"
    assert marked("(+ 1 2) -->* 3", "--single-steps")["score"] == 0
    assert marked("(car (+ 1 2)) --> (car 3)", "--finish")["verdict"] == "right"
    assert tally(marked("(/ 1 (- 2 2)) => (/ 1 0) => /: division by zero", "--finish")) == (1, 0, 0)
    assert marked("(+ 1 2) --> error")["verdict"] == "wrong"
    endless = marked("(define (f) (f)) (f) --> (f)", "--finish", "--model=substitution")
    assert "does not end within 10,000 steps" in endless["message"]


@pytest.mark.parametrize("model", ["trm", "letrec", "substitution", "htdp"])
def test_a_models_own_trace_has_full_marks(marked, model):
    rows = [row.program for row in trmdoc.trace(SET, model=model).rows]
    assert tally(marked(rows, *STRICT, f"--model={model}")) == (len(rows) - 1, 0, 0)


@pytest.mark.parametrize("order", ["normal", "lazy"])
def test_an_order_that_defers_operands(marked, order):
    rows = [
        row.program for row in trmdoc.trace("((λ (x y) (* x x)) (+ 1 2) (car 1))", order=order).rows
    ]
    assert marked(rows, "--in-order", "--finish", f"--order={order}")["score"] == 1


def test_the_definitions_of_the_start_may_change_and_go_unsaid(marked):
    Path("set.scm").write_text("(define n 0) (define m (+ n 1)) (+ m n)")
    work = [
        "(+ m n)",
        "(define m (+ 0 1)) (+ m n)",
        "(define m 1) (+ m n)",
        "(+ 1 n)",
        "(+ 1 0)",
        "1",
    ]
    assert tally(marked(work, "--start=set.scm", "--in-order")) == (5, 0, 0)
    Path("set.scm").write_text("(define n 2) ((λ (x) (* x n)) 3)")
    work = ["", "(letrec ((x 3)) ((λ () (* x n))))", "(letrec ((x 3)) (* x n))", "(* 3 n)"]
    assert tally(marked(work, "--start=set.scm", "--model=letrec")) == (3, 0, 0)


def test_a_definition_that_is_dropped_too_soon_costs_once(marked):
    work = ["(define x 3) (+ x x x)", "(+ 3 x x)", "(+ 3 3 x)", "(+ 3 3 3)", "9"]
    assert tally(marked(work)) == (3, 1, 0)


def test_a_wrong_branch_is_one_slip_however_much_it_saves(marked):
    assert tally(marked(["(if #f 0 (+ 1 (+ 2 (+ 3 4))))", "0"], "--finish")) == (0, 1, 0)


def test_a_captured_name_and_a_call_too_early(marked):
    work = "(define y 1) ((lambda (f) (lambda (y) f)) (lambda () y)) --> (lambda (y) (lambda () y))"
    assert (
        "fresh one. That happens in `((lambda (f)"
        in marked(work, "--model=substitution")["message"]
    )
    early = marked("((λ (x) (* x x)) (+ 1 2)) --> (* (+ 1 2) (+ 1 2))", "--model=substitution")
    assert "Another subterm was next: `(+ 1 2)`" in early["message"]


def test_the_message_names_the_model_and_one_that_would_agree(marked):
    message = marked([SET, ROWS[1]])["message"]
    assert message.endswith("the trm model; the substitution or htdp model would accept this step.")


WORD = "Name: Zoë Ü.\r\n\r\n1.\xa0(if (< 1 2) ‘a “b”)\r\n2. –> (if True ‘a “b”)\r\n"


@pytest.mark.parametrize(
    ("work", "steps"),
    [
        ("Ada\n20261234\nProblem 2 (a)\n\n(+ 1 (* 2 3))\n=> (+ 1 6)\n=> 7\n\nI hope so!", 2),
        ("(+ 1 (* 2 3))\n== (+ 1 6) ; times\n== 7 // plus", 2),
        ("(+ 1 (* 2 3))\n= (+ 1 6)   by arithmetic, 2 * 3 -> 6\n= 7  [primitive]", 2),
        ("1) (+ 1 (* 2 3))\n2) (+ 1 6)\n3) 7", 2),
        ("0  (+ 1 (* 2 3))\n1  (+ 1 6)\n2  7\n", 2),
        ("Step 1: (+ 1 (* 2 3))\nStep 2: --> [+ 1 6]\n", 1),
        ("Start: (+ 1 2)\n--> 3", 1),
        ("(define x 3)\n(+ x\n   1)\n(define x 3)\n(+ 3 1)\n4", 2),
        ("(display 1)\n2\n\n(void)\n2\n\n2\n", 2),
        ("(+ 1 (* 2 3))\n(+ 1 6)\n\n7\n", 2),
        ("(cond (1\n  => -))\n==* (cond (1 => -))\n=>* -1", 2),
        ("(define x 3) (if true x 0)\n--> (define x 3)\nx which is next\n--> 3", 2),
        ("（+ 1 2）\n→ 3", 1),
        ('(string-length （symbol->string \'ab）) --> (string-length "ab") --> 2', 2),
        ("1. (+ (* 2\n     3) (* 1 1))\n2. (+ 6 (* 1 1))", 1),
        *(
            (WORD.encode(encoding), 1)
            for encoding in ("utf-8-sig", "utf-16", "cp1252", "mac_roman")
        ),
        *(("学生\n(+ 1 2)\n→ 3".encode(encoding), 1) for encoding in ("gbk", "shift_jis")),
        ("Имя Фамилия\n(+ 1 2)\n--> 3".encode("cp1251"), 1),
    ],
)
def test_what_is_meant_is_read(marked, work, steps):
    report = marked(work)
    assert (report["verdict"], len(report["steps"])) == ("right", steps), report["message"]


def test_algebra_and_a_missing_bracket_with_no_arrows(marked):
    assert tally(marked("Name: A. N.\nf(x) = x + 1\nf(2)\n2 + 1\n3", "--syntax=algebra")) == (
        2,
        0,
        0,
    )
    assert tally(marked("2 * 3 + 1\n6 + 1\n7", "--syntax=algebra")) == (2, 0, 0)
    report = marked("(+ 1 (* 2 (- 4 1)))\n(+ 1 (* 2 3)\n(+ 1 6)\n7")
    assert (tally(report), report["line"]) == ((2, 1, 0), 2)


def test_a_class_as_csv(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {f"s{number}": "(+ 1 2) --> 3" for number in range(30)}
    files |= {"=cmd()": "(+ 1 (* 2 3)) --> 7", "a;@b": "PK\x03\x04", "empty": ""}
    files |= {"loop": "(define (f) (f)) (f)" + "\n--> 1 (f)" * 3000}
    for name, text in files.items():
        Path(name).write_text(text)
    assert main(["check", "--format=csv", *files, "/dev/zero"]) == 2
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert header == ["file", "right", "wrong", "missing", "score", "fault"]
    by_name = {name: rest for name, *rest in rows}
    assert by_name["s29"] == ["1", "0", "0", "1.0", ""]
    assert by_name["'=cmd()"][:4] == ["1", "0", "1", "0.5"]
    assert by_name["a;'@b"][-1].endswith("Save it as plain text.")
    assert float(by_name["loop"][3]) < 0.05
    assert "unreadable" in by_name["/dev/zero"][-1]


def test_each_step_is_reported_with_progress_on_a_terminal(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text("(+ 1 (* 2 3))\n--> (+ 1 5)\n--> 6")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "trmdoc", "check", "--all", "a", "b"]
    done = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=theirs, text=True)
    assert b"Checked 1 of 2 files" in os.read(ours, 1000)
    assert done.stdout.splitlines()[1:3] == [
        "a:3: step 2 is right (primitive).",
        "a: 1 right, 1 wrong, 0 missing; score 0.5 in the trm model.",
    ]


def other_number(row, lot):
    """In the last line of the row, where no number is garbage."""
    before, _, last = row.rpartition("\n")
    numbers = [*re.finditer(r"(?<![^\s(])\d+(?![^\s)])", last)]
    found = numbers and lot.choice(numbers)
    return found and f"{before}\n{last[: found.start()]}987{last[found.end() :]}"


def lost_bracket(row, _):
    return row.endswith(")") and row[:-1]


@pytest.mark.parametrize("slip", [other_number, lost_bracket, None])
@pytest.mark.parametrize("seed", range(24))
def test_exactly_the_mutated_step_is_named(marked, seed, slip):
    lot, program = random.Random(seed), Generator(seed, effects=False).program(depth=2)
    level, sheet = racket.Programs(seed).program()
    runs = [(program.source, model, "scheme") for model in program.models]
    for source, model, language in [*runs, (sheet, "htdp", level)]:
        run = trmdoc.trace(source, model=model, language=language, limit=12)
        rows, rules = [row.program for row in run.rows], [row.rule for row in run.rows]
        # An old definition is garbage, which may be dropped along with any step.
        places = [s for s in range(1, len(rows) - 1) if "redefine" not in rules[s : s + 2]]
        places = [step for step in places if not slip or slip(rows[step], lot)]
        if not places:
            continue
        step, steps = lot.choice(places), len(rows) - 1
        rows[step : step + 1] = [slip(rows[step], lot)] if slip else []
        report = marked(rows, "--in-order", f"--model={model}", f"--language={language}")
        named = [each["step"] for each in report["steps"] if each["verdict"] != "right"]
        expected = (steps - 1, 1, 0) if slip else (steps - 1, 0, 1)
        assert (named, tally(report)) == ([step], expected), (model, report["message"], rows)


def test_a_slip_in_a_definition_names_it(marked):
    work = "(define x 1) (define y 1) (begin (set! x 5) (+ x y))"
    report = marked([work, "(define x 5) (define y 5) (begin (void) (+ x y))"])
    assert "`1` where it has `5`. That is in the definition of `y`." in report["message"]


def test_a_start_may_be_a_check_but_not_definitions_alone(marked):
    Path("set.scm").write_text("(define (f x) x) (check-expect (f 1) 1)")
    work = ["(check-expect (f 1) 1)", "(check-expect 1 1)", "true"]
    assert tally(marked(work, "--start=set.scm", "--model=htdp", "--finish")) == (2, 0, 0)
    assert marked(work[0], "--start=set.scm")["verdict"] == "unreadable"
    Path("set.scm").write_text("(define (f x) x)")
    assert main(["check", "work.txt", "--start=set.scm"]) == 2
