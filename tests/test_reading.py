"""Text as people save and paste it, bad text, and loading."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import trmdoc
from trmdoc.checking.handins import without_prose
from trmdoc.checking.marking import Task, mark
from trmdoc.cli import main
from trmdoc.errors import OptionError
from trmdoc.reading.lexemes import spell
from trmdoc.reading.source import Source, decode
from trmdoc.terms.nodes import Char, Num, Str, Sym
from trmdoc.terms.special_forms import FORMS, is_supported_keyword
from trmdoc.tracing.settings import Settings
from trmdoc.views.options import OPTIONS

CLEAN = '; café\n(define (résumé x)\n  (list x "naïve" \'a (- -1)))\n(résumé 2)\n'
DRRACKET = (
    ";; The first three lines of this file were inserted by DrRacket.\n;; More of the same.\n"
    '#reader(lib "htdp-beginner-reader.ss" "lang")((modname a) (read-case-sensitive #t))\n'
)
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "tabs and form feeds": CLEAN.replace("  ", "\t").replace("\n", "\n\f").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "decomposed accents": CLEAN.replace("(résumé 2", "(re\u0301sume\u0301 2").encode(),
    "drracket": (DRRACKET + CLEAN).encode(),
    "lang": ("#lang sicp\n(#%require sicp-pict)\n(provide résumé)\n" + CLEAN).encode(),
    "pasted": CLEAN.replace('"naïve"', "“naïve”")
    .replace("'", "’")
    .replace("-", "−")
    .replace("fi", "ﬁ")
    .encode(),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it(name, tmp_path, capsys):
    (path := tmp_path / "my notes.scm").write_bytes(SAVED[name])
    assert main(["trace", str(path), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out) == trmdoc.trace(CLEAN).to_dict()


@pytest.mark.parametrize(
    ("source", "line", "column", "words"),
    [
        ("", 1, 1, "no program"),
        ("(a\n  (b c]", 2, 7, "does not match"),
        ("1)", 1, 2, "closes nothing"),
        ('\n "abc', 2, 2, "never closed"),
        ("#| a", 1, 1, "never closed"),
        ('"\\q"', 1, 1, "not an escape"),
        ("#\\nonsense", 1, 1, "not a character"),
        ("'(1 . 2 3)", 1, 10, "one datum"),
        ("(list ')", 1, 7, "Nothing follows"),
        ("(— 1 2)", 1, 2, "EM DASH"),
        ("‘(a ,b)", 1, 1, "LEFT SINGLE QUOTATION MARK"),
        ("(+ 1 \x00)", 1, 6, "U+0000"),
        ("\n(if)", 2, 1, "(if test consequent alternative)"),
        ("(let ((x)) x)", 1, 7, "(let ((name expression) …) body)"),
        ("(lambda () (define x 1))", 1, 12, "end with an expression"),
        ("(+ 1 (define x 1))", 1, 6, "top level"),
        ("(f 1, 2)", 1, 5, "separated by spaces"),
        ("(map if '())", 1, 6, "keyword"),
    ],
)
def test_bad_text_is_named_with_its_place(source, line, column, words):
    with pytest.raises(trmdoc.SchemeSyntaxError) as raised:
        trmdoc.trace(source)
    assert (raised.value.line, raised.value.column) == (line, column)
    assert words in str(raised.value)


def test_algebra_has_precedence_and_fractions():
    run = trmdoc.trace("a = 1/2\ng(x, y) = x − y × a\n-g(6/3, -1) / 5", syntax="algebra")
    assert run.rows[0].program == "a = 1/2\ng(x, y) = (x - (y * a))\n(-(g((6 / 3), -1)) / 5)"
    assert run.value == "-1/2"
    for row in run.rows:
        assert trmdoc.trace(row.program, syntax="algebra").rows[0].program == row.program


@pytest.fixture
def library(tmp_path):
    files = {
        "book/a.scm": '(load "lib/b.scm") (require "lib/b.scm" racket/list) (define a (+ b 1))',
        "book/lib/b.scm": '(load "c.scm") (display "b") (define b c)',
        "book/lib/c.scm": "(define c 1)",
        "book/x.scm": '(load "y.scm")',
        "book/y.scm": '(load "x.scm")',
        "book/bad.scm": "\n(define",
        "secret.scm": "1",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    (tmp_path / "book/link.scm").symlink_to(tmp_path / "secret.scm")
    return tmp_path / "book"


def test_load_and_require(library):
    run = trmdoc.trace('(load "a.scm") a', root=library)
    assert (run.value, run.output) == ("2", "b")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("x.scm", "x.scm → y.scm → x.scm"),
        ("../secret.scm", "outside"),
        ("link.scm", "outside"),
        ("none.scm", "no such file"),
        ("bad.scm", "bad.scm:2:1"),
    ],
)
def test_a_bad_load_is_refused_by_name(library, name, words):
    with pytest.raises(trmdoc.SchemeSyntaxError, match=words):
        trmdoc.trace(f'(load "{name}")', root=library)


@given(
    st.one_of(
        st.text().map(Str),
        st.text().map(Sym),
        st.characters(codec="utf-8").map(Char),
        st.one_of(st.integers(), st.floats(), st.fractions().filter(lambda x: x % 1)).map(Num),
    )
)
def test_a_constant_reads_back_as_it_was_written(constant):
    assert trmdoc.trace(f"'{spell(constant)}").value == spell(constant)


WORDS = [
    *"((()))[]'`,.\"\\;\n=+-/λfx1‘“−→\x00",
    *(",@", "#(", "#;", "#|", "|#", "#\\", "-->", "-->*", "2.5", "1/0", "#t", "#e1e9"),
    *("list", "cons", "call/cc", "load", "require", "delay"),
    *sorted(filter(is_supported_keyword, FORMS)),
]
TEXT = st.one_of(st.text(), st.lists(st.sampled_from(WORDS), max_size=30).map(" ".join))
FORMS = st.recursive(
    st.sampled_from([word for word in WORDS if word[0].isalnum()] + ["()", "'a", "."]),
    lambda inner: st.lists(inner, max_size=5).map(lambda items: f"({' '.join(items)})"),
    max_leaves=25,
)


def has_a_place(error):
    return error.line >= 1 and error.column >= 1 and error.message.endswith(".")


@pytest.mark.parametrize(
    "how", [{"model": "trm"}, {"model": "letrec"}, {"model": "substitution"}, {"syntax": "algebra"}]
)
@given(text=st.one_of(TEXT, FORMS, FORMS))
def test_any_text_runs_or_is_a_syntax_error(how, text):
    try:
        assert trmdoc.trace(text, limit=30, **how).outcome in ("value", "stuck", "limit")
    except trmdoc.SchemeSyntaxError as error:
        assert has_a_place(error)


@given(st.one_of(TEXT, st.lists(FORMS, min_size=2, max_size=3).map("\n--> ".join)), st.booleans())
def test_any_derivation_gets_a_verdict_or_a_syntax_error(text, goes_on):
    try:
        task = Task(
            Settings(), Settings().loader(Path()), finish=goes_on, continues_after_fault=goes_on
        )
        assert mark(without_prose(Source(text), {"+"}, is_scheme=True), task).findings
    except trmdoc.SchemeSyntaxError as error:
        assert has_a_place(error)


@given(st.binary())
def test_any_bytes_are_decoded_or_refused(data):
    try:
        assert decode(data, "f").file == "f"
    except trmdoc.SchemeSyntaxError as error:
        assert has_a_place(error)


@given(st.one_of(st.text(), st.text("0123456789-.,_ nlastby²")))
def test_any_option_is_parsed_or_refused(text):
    for option in OPTIONS:
        with suppress(OptionError):
            assert option.parse(text) is not None


def test_wide_characters_keep_their_columns(capsys):
    main(["trace", "-e", '(string-length "漢字e\u0301")'])
    first, second = capsys.readouterr().out.splitlines()[2:4]
    assert first.index("The program") + 2 - 1 == second.index("primitive")
