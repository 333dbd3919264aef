"""The Python interface and the command line."""

import ast
import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import trmdoc
from trmdoc.cli import main
from trmdoc.machine.orders import ORDERS
from trmdoc.models import MODELS

FACT = "(define (fact n) (if (<= n 0) 1 (* n (fact (dec n)))))"
ROOT = Path(__file__).parents[1]


def test_the_dictionary_has_format_1():
    run = trmdoc.trace("((lambda (n) (+ 2 n)) 3)", show="0,2").to_dict()
    assert run == {
        "format": 1,
        "model": "trm",
        "order": "applicative",
        "outcome": "value",
        "value": "5",
        "message": None,
        "output": "",
        "steps": 3,
        "calls": {"+": 1},
        "omitted": None,
        "failed_checks": [],
        "rows": [
            {"step": 0, "rule": None, "program": "((lambda (n) (+ 2 n)) 3)", "size": 7}
            | {"sentence": None, "dropped": []},
            {"step": 2, "rule": "instantiate", "program": "(+ 2 3)", "size": 4}
            | {"sentence": "`n` is defined as `3`.", "dropped": ["n"]},
        ],
    }


@pytest.mark.parametrize(
    ("show", "steps"),
    [
        ("ends", [0, 41]),
        ("0-2, 12,last", [0, 1, 2, 12, 41]),
        ("39-last", [39, 40, 41]),
        ("auto", list(range(42))),
    ],
)
def test_show(show, steps):
    assert [row.step for row in trmdoc.trace(f"{FACT} (fact 4)", show=show).rows] == steps


def test_auto_shows_the_start_a_sample_and_the_end_of_a_long_run():
    run = trmdoc.trace(f"{FACT} (fact 100)", show="auto")
    steps = [row.step for row in run.rows]
    assert (steps[:3], steps[-2:]) == ([0, 1, 2], [run.steps - 1, run.steps])
    assert len(steps) < 35
    assert any(300 < step < 600 for step in steps)


@pytest.mark.parametrize(
    ("gc", "definitions"),
    [("eager", [0, 1, 0, 0, 1, 0]), (4, [0, 1, 1, 1, 1, 0]), ("off", [0, 1, 1, 1, 2, 2])],
)
def test_garbage_policies(gc, definitions):
    rows = trmdoc.trace("((lambda (y) y) ((lambda (x) (- x)) 1))", gc=gc).rows
    assert [row.program.count("define") for row in rows] == definitions


@pytest.mark.parametrize(
    "options",
    [
        {"model": "x"},
        {"model": "letrec", "order": "normal"},
        {"gc": 0},
        {"renaming": "off"},
        {"show": "5-1"},
        {"size": 1},
    ],
)
def test_a_bad_option_is_a_value_error(options):
    with pytest.raises(ValueError, match=r"must be|takes|no option"):
        trmdoc.trace("1", **options)


def test_the_last_expression_gives_the_value():
    for model in ("trm", "letrec", "substitution"):
        assert trmdoc.trace("(define x 1) x (define x (- 2))", model=model).value == "1"
        assert trmdoc.trace("(define x 1)", model=model).value == "#<void>"


def test_the_1995_interface(capsys):
    steps = trmdoc.smstep_list(f"{FACT} (fact 4)")
    assert [row.step for row in steps] == [41, 36, 30, 25, 20, 16, 12, 9, 6, 4, 2, 1, 0]
    assert trmdoc.printable_version(steps[0]) == "24"
    assert trmdoc.printable_version("(define x 1) (cons '+ (cons 3 '()))") == "(+ 3)"
    assert trmdoc.smeval(f"{FACT} (fact 6)") == "720"
    assert capsys.readouterr().out.endswith("720\n;; value: 720\n")
    assert trmdoc.smstep_list("(define (f) (f)) (f)")[0].step == 600


def test_the_1995_predicates():
    steps = trmdoc.smstep_list(
        f"{FACT} (fact 40)",
        save_this_step=lambda step, body: "#f" in body,
        garbage_collect_this_step=lambda step, body: step == 36,
        interrupt=lambda step, body: step > 100,
    )
    assert [row.step for row in steps] == [101, *range(100, 0, -8)]
    assert [row.step for row in steps[1:] if row.dropped] == [36]


@pytest.mark.parametrize(
    ("arguments", "status", "printed"),
    [
        (["-e", "(+ 1 2)"], 0, "Value after 1 step: 3"),
        (["-e", "(car 1)"], 1, "`car` expects a pair"),
        (["-e", "(car 1)", "--outcome", "stuck"], 0, "Stuck"),
        (["-e", "(+ 1 2)", "--limit", "0"], 1, "limit of 0 steps"),
        (["-e", "(+ 1 2)", "--expect", "4"], 1, "should be 4"),
        (["-e", "'(.5)", "--expect", "'(.5)"], 0, "(0.5)"),
        (["--model", "letrec", "-e", "(define (f x) (define y (- x)) y) (f 1)"], 0, "steps: -1"),
        (["--show", "calls", "-e", "(define (f x) x) (- (f (f 1)))"], 0, "(- (f 1))"),
        (
            ["--show", "2", "-e", "(define x 1) (define y x) (define x 2) (+ x y)"],
            0,
            "(define x 2)",
        ),
        (["--syntax", "algebra", "-e", "f(x) = 2x"], 2, "Expected an operator"),
        (["-e", "(+ 1"], 2, "line 1, column 1"),
        (["missing.scm"], 2, "missing.scm: No such file"),
        (["-e", "1", "--model", "letrec", "--order", "normal"], 2, "the order must be"),
        (["-e", f"{FACT} (fact 2)", "--count", "fact,*"], 0, "3 times. `*` is called twice."),
        (["-e", "(+ 1 2)", "--color", "always"], 0, "\x1b[7m"),
    ],
)
def test_trace_command(arguments, status, printed, capsys):
    assert main(["trace", *arguments]) == status
    assert printed in "".join(capsys.readouterr())


def test_terminal_escapes_are_shown_and_not_sent(capsys):
    main(["trace", "-e", '(display "\x1b[2J") (error "\x1b[2J")'])
    printed = "".join(capsys.readouterr())
    assert "\x1b" not in printed
    assert printed.count("\\u001b[2J") >= 3


def test_trace_reads_standard_input_and_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "trmdoc", "trace", "-", "--format=json"]
    done = subprocess.run(command, input="(+ 1 2)", capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["value"] == "3"
    assert not any(
        heavy in done.stderr for heavy in ("sphinx", "docutils", "matplotlib", "graphviz")
    )


@pytest.mark.parametrize("command", ["tree", "chart"])
@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_figure_commands(command, suffix, start, tmp_path, capfd):
    path = tmp_path / f"figure.{suffix}"
    assert main([command, "-e", f"{FACT} (fact 2)", "-o", str(path)]) == 0
    assert path.read_bytes().startswith(start)
    assert capfd.readouterr().err == ""


def test_each_layer_imports_only_those_above_it():
    architecture = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    layers = re.findall(r"(?m)^\| `trmdoc/(\w+)`", architecture)
    assert set(layers) == {path.parent.name for path in ROOT.glob("trmdoc/*/__init__.py")}
    for index, layer in enumerate(layers):
        banned = ("sphinx", "docutils", *(f"trmdoc.{later}" for later in layers[index + 1 :]))
        for path in (ROOT / "trmdoc" / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                names = [node.module] if isinstance(node, ast.ImportFrom) else []
                names += (
                    [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
                )
                assert not any(name.startswith(banned) for name in names), path


def source_nodes():
    for path in [*ROOT.glob("trmdoc/**/*.py"), *ROOT.glob("sphinx_ext/**/*.py")]:
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def test_no_two_classes_share_a_name():
    classes = (node for _, node in source_nodes() if isinstance(node, ast.ClassDef))
    names = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in names.items() if count > 1] == []


def test_no_code_asks_which_model_or_order_is_running():
    names = {*MODELS, *ORDERS} - {"trm"}  # which is also the name of the Sphinx domain
    names |= {name.upper().replace("-", "_") for name in [*MODELS, *ORDERS]} | {"DEFAULT_MODEL"}
    asked = [
        ast.unparse(node)
        for _, node in source_nodes()
        if isinstance(node, ast.Compare | ast.MatchValue)
        for part in ast.walk(node)
        if getattr(part, "id", getattr(part, "value", None)) in names
    ]
    # A syntax that only one model reads chooses that model, unless another was asked for.
    # And `letrec` is also a keyword.
    assert sorted(asked, reverse=True) == [
        "self.model not in (*readers, DEFAULT_MODEL)",
        "'letrec'",
    ]


def test_the_seed_fixes_what_is_drawn_and_a_clock_counts_steps():
    draws = "(list (random 1000000) (random 1000000) (random 1.0))"
    first, again, other = (trmdoc.trace(draws, seed=seed).value for seed in (0, 0, 1))
    assert first == again != other
    assert len({*first[1:-1].split()}) == 3
    assert trmdoc.trace("(+ (- 1) (- -1) (runtime))").value == "2"


def test_a_comparison_that_is_meant_to_be_stuck_stays_stuck(capsys):
    assert main(["trace", "-e", "(eq? (list 1) (list 1))", "--outcome", "stuck"]) == 0
    assert "cannot tell" in " ".join(capsys.readouterr().out.split())
    assert main(["trace", "-e", "(eq? (list 1) (list 1))", "--expect", "#f"]) == 0
