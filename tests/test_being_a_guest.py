"""Adding the extension to a book makes nothing in it worse."""

import os
import subprocess
import sys

import pytest
from books import Book, compile_latex, page_text, pdf_text
from trmdoc_sphinx.writers.latex.characters import KNOWN

TRACE = ".. trm-trace::\n\n   (* 42 101)\n"


def test_a_project_may_have_its_own_sphinx_ext(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    conf = "import os, sys\nsys.path.append(os.path.dirname(__file__))\n"
    pages = {"page.rst": TRACE, "sphinx_ext/mine.py": "def setup(app):\n    return {}"}
    book = Book(tmp_path, pages, conf + 'extensions += ["sphinx_ext.mine"]')
    book.build()
    assert "4242" in book.html("page")


def test_a_derived_role_does_what_its_base_does(tmp_path):
    roles = ".. role:: v(trm-value)\n.. role:: s(trm-steps)\n\n"
    book = Book(tmp_path, {"page.rst": roles + ":v:`(* 6 7)` in :s:`(* 6 7)`"})
    book.build()
    assert "42 in 1" in page_text(book.html("page"))


@pytest.mark.parametrize("others", ["", 'extensions += ["sphinx_exercise"]'])
def test_singlehtml_beside_an_extension_that_names_it(tmp_path, others):
    book = Book(tmp_path, {"page.rst": TRACE + "\n:math:`x`"}, others)
    book.build("singlehtml")
    assert "4242" in book.html("index")
    assert "<math" in book.html("index")


def test_another_extension_may_replace_the_latex_builder(tmp_path):
    conf = """
from sphinx.builders.latex import LaTeXBuilder
def setup(app):
    assert app.registry.builders["latex"] is LaTeXBuilder
    app.add_builder(type("Theirs", (LaTeXBuilder,), {}), override=True)
"""
    out = Book(tmp_path, {"page.rst": TRACE}, conf).build("latex")
    assert r"\definecolor{trmredex}" in (out / "course.tex").read_text(encoding="utf-8")


@pytest.mark.needs("latexmk", "pdftotext")
def test_latex_prints_the_letters_it_knows_and_our_footnotes(tmp_path):
    letters = " ".join(filter(KNOWN.match, map(chr, range(0x100, 0xFB07))))
    page = f"""{letters} ⭐

.. trm-trace::
   :caption: A sum [#a]_
   :notes: 1: Done. [#b]_ [#a]_

   (+ 1 2)

.. [#a] On the caption.
.. [#b] On the row.
"""
    conf = r'latex_elements = {"preamble": r"\DeclareUnicodeCharacter{2B50}{STAR}"}'
    book = Book(tmp_path, {"page.rst": page}, conf)
    compile_latex(book.build("latex"))
    text = pdf_text(book.out / "course.pdf")
    assert all(words in text for words in ("STAR", "On the caption.", "On the row."))
    book.write_page("page.rst", "Ħ Ж")
    book.run("latex")
    assert len(book.warnings) == 2


def test_a_console_that_is_not_utf8_gets_plain_characters():
    program = f'(display "a") (define (f n) (if (= n 0) "{"x" * 90}" (f (- n 1)))) (f 20)'
    command = [sys.executable, "-m", "trmdoc", "trace", "--max-nodes", "9", "-e", program]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp437"}
    )
    table = done.stdout.decode("ascii")
    assert "-----" in table
    assert "..." in table
    assert "\\u" not in table
