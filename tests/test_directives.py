"""The directives and roles in HTML, from reStructuredText and from MyST."""

import re
import textwrap
from html import unescape

import pytest
from books import FACT, Book, sphinx

FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
WAYS = """(define (ways n coins)
  (cond ((= n 0) 1) ((or (< n 0) (null? coins)) 0)
        (else (+ (ways n (cdr coins)) (ways (- n (car coins)) coins)))))"""
# Each is a directive with its argument, its options and its body.
EXHIBITS = {
    "define": ("trm-define factorial", {"caption": "Factorial", "name": "listing"}, FACT),
    "hidden": ("trm-define secret", {"hidden": ""}, "(define unseen 7)"),
    "from-file": ("trm-define fibonacci fib.scm", {}, ""),
    "trace": (
        "trm-trace",
        {"use": "factorial", "expect": "2", "tree": "0, 8", "chart": "", "count": "fact"}
        | {"caption": "A *linear* process", "name": "fact", "notes": "2: Now a *definition*."},
        "(fact 2)",
    ),
    "gaps": ("trm-trace", {"use": "factorial", "show": "0,5", "class": "mine"}, "(fact 2)"),
    "hide": ("trm-trace", {"hide": "instantiate", "definitions": "all"}, "((λ (a) (+ a a)) 1)"),
    "garbage": ("trm-trace", {"gc": "steps"}, "(define a 1) (define b 2) (display b)"),
    "shape": ("trm-trace", {"use": "factorial", "show": "calls", "model": "letrec"}, "(fact 2)"),
    "stuck": ("trm-trace", {"outcome": "stuck"}, "(+ 1 (car 2))"),
    "file": ("trm-trace main.scm", {"show": "ends"}, ""),
    "tree": ("trm-tree", {"step": "1", "caption": "A tree", "name": "tree"}, "(* (+ 1 2) (- 3 4))"),
    "orders": ("trm-chart", {"order": "applicative, normal", "use": "factorial"}, "(fact 2) 1"),
    "sweep": ("trm-chart", {"sweep": "n 1..4", "log": "", "use": "fibonacci"}, "(fib n)"),
    "depth": ("trm-chart", {"metric": "depth"}, "(+ 1 (+ 2 (+ 3 4)))"),
    "fib": ("trm-calls", {"use": "fib.scm"}, "(fib 5)"),
    "ways": ("trm-calls", {"of": "ways"}, f"{WAYS} (ways 11 '(50 25 10 5 1))"),
    "graph": ("trm-graph", {}, "((lambda (x) x) (+ (* 1 2) (* 3 4)))"),
    "cut": ("trm-graph", {"use": "factorial", "max-nodes": "6"}, "(fact 2)"),
    "boxes": ("trm-boxes", {"of": "x", "alt": "A ring"}, "(define x (list 1)) (set-cdr! x x)"),
    "env": ("trm-env", {"use": "factorial", "step": "deepest", "frames": "all"}, "(fact 2)"),
    "follow": ("trm-trace", {"follow": "env", "name": "follow"}, "((lambda (x) (+ x 1)) 2)"),
    "expand": ("trm-expand", {"ast": ""}, "(let* ((a 1)) a)"),
    "derivation": (
        "trm-derivation",
        {"expect": "9"},
        "(* (+ 1 2) (- 4 1))\n--> (* (+ 1 2) 3)\n-->* 9",
    ),
    "rules": ("trm-rules trm", {}, ""),
    "some": ("trm-rules letrec", {"only": "bind"}, ""),
}
ROLES = [
    ("trm-value", "(list (fact 3) unseen)"),
    ("trm-steps", "(fact 2)"),
    ("trm-steps", "(fact 2) <substitution>"),
    ("trm-rule", "if-true"),
    ("scheme", r"(char? #\a)"),
    ("numref", "fact"),
    ("numref", "tree"),
    ("numref", "listing"),
    ("ref", "fact"),
]


def as_rst(start, options, body):
    name, _, argument = start.partition(" ")
    lines = "".join(f"   :{option}: {value}\n" for option, value in options.items())
    return f".. {name}:: {argument}\n{lines}\n{textwrap.indent(body, '   ')}\n\n"


def as_myst(start, options, body):
    name, _, argument = start.partition(" ")
    lines = "".join(f":{option}: {value}\n" for option, value in options.items())
    content = f"{lines}\n{body}\n" if body else lines
    return f"```{{{name}}} {argument}\n{content}```\n\n"


def showcase(suffix):
    directive, role = (as_rst, ":{}:`{}`") if suffix == "rst" else (as_myst, "{{{}}}`{}`")
    page = "AT-roles " + " | ".join(role.format(*each) for each in ROLES) + "\n\n"
    page += "".join(f"AT-{key}\n\n{directive(*parts)}" for key, parts in EXHIBITS.items())
    return {f"page.{suffix}": page, "fib.scm": FIB, "main.scm": '(load "fib.scm") (fib 3)'}


@pytest.fixture(scope="module", params=["rst", "md"])
def built(request, tmp_path_factory):
    book = Book(tmp_path_factory.mktemp("book"), showcase(request.param))
    book.build("html", "-n")
    parts = re.split(r"AT-([\w-]+)", book.html("page").partition('class="sphinxsidebar"')[0])
    return book, dict(zip(parts[1::2], parts[2::2], strict=True))


def text_of(html):
    spaced = re.sub(r"</(t[hd]|p|strong)>", " ", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", spaced)).split())


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("roles", r"(6 7) | 23 | 13 | if-true | (char? #\a) | Table 1.1 | Fig. 1.4 | Listing 1.1"),
        ("roles", "| A linear process"),
        ("some", "Schema Rule ((lambda (x y …) B) V W …)"),
        ("define", "Listing 1.1 Factorial"),
        ("from-file", FIB),
        ("trace", "Table 1.1 A linear process"),
        ("trace", "0 (fact 2) The program. 1 ((lambda (n)"),
        (
            "trace",
            "2 (define n 2) (if (= n 0) 1 (* n (fact (- n 1)))) lambda The call defines n as 2.",
        ),
        ("trace", "as 2.Now a definition. 3 (if (= 2 0)"),
        ("trace", "Calls fact is called 3 times. Value after 23 steps 2"),
        ("trace", "Fig. 1.2 The term at step 8"),
        ("gaps", "⋮ 4 steps 5 (define n 2) (* n (fact (- n 1)))"),
        ("gaps", "⋮ 18 steps Value after 23 steps 2"),
        ("hide", "⋮ 2 steps 4 2 primitive (+ 1 1) is 2. Dropped on the way: a."),
        ("garbage", "1 (display b) garbage Nothing can reach a any more."),
        ("garbage", "Output 2 Value after 4 steps #<void>"),
        ("shape", "(* 2 (fact 1))"),
        ("stuck", "Stuck after 0 steps (car 2) has no value. car expects a pair, but was given 2,"),
        ("file", "(define fib"),
        ("expand", "1 (let ((a 1)) a) let*"),
        ("expand", "Core form Applic(LambdaSimple([a], Var(a)), [Const(1)])"),
        ("derivation", "1 (* (+ 1 2) 3) primitive (- 4 1) is 3. 2 9 Several steps."),
        ("rules", "(if #f A B) → B if-false A false test chooses the alternative"),
    ],
)
def test_what_is_printed(built, key, words):
    assert words in text_of(built[1][key])


def test_a_hidden_block_is_not_listed(built):
    assert "unseen" not in built[1]["hidden"]


def test_the_marks_are_on_the_redex_and_the_new_subterm(built):
    row = built[1]["trace"].split('<th scope="row">3</th>')[1].partition("</pre>")[0]
    marks = r'\(if <mark class="trm-redex">\(= <mark class="trm-new">2</mark> 0\)</mark> 1 '
    assert re.search(marks, re.sub(r"</?span[^>]*>", "", row))
    assert re.search(r'<mark class="trm-stuck">\(<span[^>]*>car', built[1]["stuck"])
    assert re.search(r'<mark class="trm-redex">\(<span[^>]*>define </span>a ', built[1]["garbage"])


def test_rule_names_link_to_the_table_of_rules(built):
    (anchor,) = set(re.findall(r'href="#([^"]*if-true)"', built[1]["trace"] + built[1]["roles"]))
    assert f'id="{anchor}"' in built[1]["rules"]


@pytest.mark.parametrize(
    ("key", "alt", "drawn", "nodes"),
    [
        ("tree", "The highlighted subterm (- 3 4) is rewritten next.", "#fde9a9", 7),
        ("orders", "(fact 2), normal takes", "(fact 2), applicative", 0),
        ("sweep", "At n = 4, (fib n) takes", "peak term size (nodes)", 0),
        ("depth", "takes 3 steps and peaks at 4.", "term depth", 0),
        ("fib", "A tree of 15 calls, starting with (fib 5) = 5.", "(fib 0)", 15),
        ("ways", "A tree of 55 calls", "(ways 0 '(1)) = 1", 55),
        ("graph", "7 programs and 7 steps. It reaches the value 14.", "instantiate", 7),
        ("cut", "Cut at 6 programs", "Cut at 6 programs", 6),
    ],
)
def test_figures(built, key, alt, drawn, nodes):
    book, parts = built
    image = re.search(r'<img alt="([^"]*)".*? src="([^"]*)"', parts[key])
    svg = unescape((book.out / image[2]).read_text(encoding="utf-8"))
    assert alt in unescape(image[1])
    assert drawn in svg
    assert svg.count('class="node"') == nodes


FAULTS = [
    (("trm-trace", {"gc": "off"}, "1\n(define (f x)\n  (+ x 1)"), 4, "never closed"),
    (("trm-trace", {"model": "nope"}, "1"), 0, "trm, letrec, substitution, htdp; not 'nope'"),
    (("trm-trace", {"model": "letrec", "order": "normal"}, "1"), 0, "the order must be"),
    (("trm-trace missing.scm", {}, ""), 0, "'missing.scm': there is no such file"),
    (("trm-trace ../outside.scm", {}, ""), 0, "outside the book's folder"),
    (("trm-trace bad.scm", {}, ""), 0, "bad.scm:2:1: This ( is never closed"),
    (("trm-trace", {}, ""), 0, "no program"),
    (("trm-trace", {"use": "nothing"}, "1"), 0, "Nor is it a trm-define block"),
    (("trm-trace", {"expect": "4"}, "(+ 1 2)"), 0, "should be 4, but it is 3"),
    (("trm-trace", {}, "(car 1)"), 0, "is stuck at step 0"),
    (("trm-trace", {"limit": "1"}, "(- (- 1))"), 0, "met a limit"),
    (("trm-trace", {"outcome": "stuck"}, "1"), 0, "should be stuck"),
    (("trm-trace", {"tree": "9"}, "1"), 0, "names step 9"),
    (("trm-tree", {"step": "9"}, "1"), 0, "no step 9"),
    (("trm-chart", {"sweep": "k 1..3"}, "1"), 0, "k is not used"),
    (("trm-calls", {}, "1"), 0, "no call to draw"),
    (("trm-derivation", {}, "(- (- 1))\n--> (- -1)\n--> 2"), 4, "step 2 is wrong"),
    (("trm-define broken", {}, "(if)"), 2, "wrong shape"),
    (("trm-rules nope", {}, ""), 0, "not 'nope'"),
]


@pytest.mark.parametrize(("suffix", "directive"), [("rst", as_rst), ("md", as_myst)])
def test_each_fault_is_a_warning_at_its_line_and_the_rest_is_built(tmp_path, suffix, directive):
    page, expected = "", []
    for parts, offset, words in FAULTS:
        expected.append((f"page.{suffix}:{4 + page.count(chr(10)) + offset}: WARNING: ", words))
        page += directive(*parts)
    book = Book(tmp_path, {f"page.{suffix}": page + "The end.\n", "bad.scm": "1\n("})
    assert book.run() == 0
    for warning, (start, words) in zip(book.warnings, expected, strict=True):
        assert warning.startswith(start), warning
        assert words in warning
        assert "[trmdoc." in warning
    assert "The end." in book.html("page")


def test_book_wide_defaults(tmp_path):
    conf = 'trm_defaults = {"model": "substitution", "use": "/fib.scm", "fold_case": True}'
    pages = {"page.rst": ".. trm-trace::\n   :expect: 1\n\n   (FIB 1)", "fib.scm": FIB}
    book = Book(tmp_path, pages, conf)
    book.build()
    assert "The body, with" in book.html("page")


def test_a_role_can_require_a_file(tmp_path):
    book = Book(tmp_path, {"page.rst": ':trm-value:`(require "fib.scm") (fib 9)`', "fib.scm": FIB})
    book.build()
    assert ">34<" in book.html("page")


def test_faults_in_roles_and_settings(tmp_path):
    conf = 'trm_defaults = {"model": "substitution", "limit": -1, "colour": 1}\ntrm_edition = "x"'
    roles = [":trm-value:`(car 1)`", ":trm-rule:`nope`", ":trm-steps:`(`"]
    page = "\n\n".join([*roles, ":trm-steps:`(and 1 2 3)` step"])
    book = Book(tmp_path, {"page.rst": page}, conf)
    book.run()
    expected = ["trm_edition", "'limit'", "'colour'", "page.rst:6", "page.rst:4", "page.rst:8"]
    assert [next(w for w in expected if w in line) for line in book.warnings] == expected
    assert "1 step" in book.html("page")


LONG = "(+ 100000 200000 300000 400000 500000 600000 700000 800000 {})"
STEPS = " --> ".join(LONG.format(last) for last in ("(- (- (- 1)))", "(- (- -1))", "(- 1)", "-1"))


@pytest.mark.parametrize(
    ("directive", "option", "program", "effect"),
    [
        ("derivation", "max-lines: 1", STEPS, "2 steps are left out to keep the table"),
        ("derivation", "max-nodes: 5", STEPS, "…"),
        ("derivation", "outcome: stuck", STEPS, "The outcome should be stuck"),
        ("expand", "max-nodes: 5", LONG.format("(and 1 2)"), "(max-nodes)"),
        ("expand", "max-lines: 1", LONG.format("(and 1 2 3 4)"), "left out to keep the table"),
    ],
)
def test_an_option_that_is_accepted_has_its_effect(directive, option, program, effect, tmp_path):
    pages = {
        "with.rst": f".. trm-{directive}::\n   :{option}\n\n   {program}",
        "without.rst": f".. trm-{directive}::\n\n   {program}",
    }
    done = sphinx("-q", "-b", "text", Book(tmp_path, pages).source, tmp_path / "out")
    assert effect in (tmp_path / "out/with.txt").read_text("utf-8") + done.stderr
    assert effect not in (tmp_path / "out/without.txt").read_text("utf-8")
    assert "without.rst" not in done.stderr


STATEFUL = """(define-record-type box (box-of item) box? (item item set-item!))
   (define-syntax twice (syntax-rules () ((_ e) (begin e e))))
   (define (grow! b) (set-item! b (cons-stream b (item b))) b)
   (define (f n) (let ((l (list (box-of n)))) (twice (grow! (car l))) (set-cdr! l l) (cadr l)))
   (call-with-values (lambda () (values (f 1) 2)) (lambda (b n) (box? (stream-car (item b)))))"""


@pytest.mark.parametrize("model", ["trm", "letrec", "substitution"])
def test_every_directive_takes_objects_promises_records_and_macros(model, tmp_path):
    directives = [
        "trace::\n   :tree: 0, 30\n   :chart:",
        "chart::",
        "calls::",
        "graph::",
        "expand::\n   :ast:",
    ]
    page = "".join(
        f".. trm-{each}\n   :model: {model}\n   :expect: #t\n\n   {STATEFUL}\n\n"
        for each in directives
    )
    book = Book(tmp_path, {"page.rst": page})
    text = " ".join((book.build("text") / "page.txt").read_text(encoding="utf-8").split())
    assert "box#1" in text
    assert re.search(r"twice`? matches", text)


def test_one_chart_compares_three_orders(tmp_path):
    program = "(define (f x y) (* x x x)) (f (+ 1 2) (- (- (- 1))))"
    page = f".. trm-chart::\n   :order: applicative, normal, lazy\n\n   {program}"
    book = Book(tmp_path, {"page.rst": page})
    book.build()
    steps = re.findall(r"(applicative|normal|lazy) takes (\d+) steps", book.html("page"))
    assert steps == [("applicative", "10"), ("normal", "9"), ("lazy", "7")]
