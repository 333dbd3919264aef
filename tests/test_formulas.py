"""Mathematics: what is read, and what is then printed in HTML and in the PDF."""

import re
import subprocess
import zipfile
from collections import ChainMap, Counter
from pathlib import Path

import pytest
from books import Book, page_text, pdf_text, pdf_words, plain
from hypothesis import given
from hypothesis import strategies as st
from trmdoc_sphinx.formulas.abbreviations import standard_macros
from trmdoc_sphinx.formulas.formula import read_formula
from trmdoc_sphinx.formulas.macros import tokens
from trmdoc_sphinx.formulas.shapes import Atom, FormulaError
from trmdoc_sphinx.formulas.spelling import spelled
from trmdoc_sphinx.writers.html import mathml

pytestmark = pytest.mark.needs("pdftotext")
SAMPLES = Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8").splitlines()
NAMED = 'html_math_renderer = "mathml"\n'


def read(latex, mode="display"):
    return read_formula(latex, mode, ChainMap({}, standard_macros()))


def words(latex):
    return " ".join(spelled([*map(Atom, read(latex).blocks)]).split())


def displayed(*formulas, options=""):
    return "".join(f".. math::\n{options}\n   {formula}\n\n" for formula in formulas)


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"a \not= b \not\in c", "a ≠ b ∉ c"),
        (r"-x - -y", "−x − −y"),
        (r"\mathbb R \mathbf{Ax} \mathcal L \mathfrak g \mathtt{if} \bm\alpha", "ℝ𝐀𝐱ℒ𝔤𝚒𝚏𝜶"),
        (r"x^12 + \frac12", "x¹2 + 1/2"),
        (r"f''^2", "f″²"),
        (r"\text{if $x>0$, \#t --- ``ok''}", "if x > 0, #t — “ok”"),
        (r"a &= b \\[4pt] c &= d", "a = b; c = d"),
        (r"a \\ [b] \\", "a; [b]"),
        (r"\begin{aligned} [a] &= b \end{aligned}", "[a] = b"),
        ("a\n\nb", "a; b"),
        ("\\begin{cases} a \\\\\n\n b \\end{cases}", "{a; b"),
        ("a % remark\n b", "ab"),
        (r"a + \dots + b, \dots, c", "a + ⋯ + b, … , c"),
        (r"\newcommand\f[2][0]{#1<#2} \f a \f[1]b", "0 < a1 < b"),
        (r"\def\s#1/#2;{#2#1} \s ab/c;", "cab"),
        (r"\let\old\phi \def\phi{\old'} \phi", "ϕ′"),
        (r"\DeclarePairedDelimiter\abs{\lvert}{\rvert} \abs{x} \abs*{y}", "|x| |y|"),
        (r"\newenvironment{v}{\begin{pmatrix}}{\end{pmatrix}} \begin{v}1\\2\end{v}", "(1; 2)"),
        (r"\infer[r]{C}{A & B}", "(A B)/( C ) r"),
        (r"\AxiomC{a} \UnaryInfC{b} \DisplayProof", "a/( b )"),
    ],
)
def test_what_a_formula_says(latex, expected):
    assert words(latex) == expected


@pytest.mark.parametrize(
    "latex",
    [
        *(r"\nonsense", "{a", "a}", "x^", "x^a^b", r"\left(a", r"\begin{cases}a", r"a\right)"),
        *(r"\begin{tikzcd}a\end{tikzcd}", r"\color{nocolour}a", r"\hspace{wide}", r"\AxiomC{a}"),
        *(r"\def\a{\a}\a", r"\def\a{\a\a}\a", "{" * 3000 + "}" * 3000, r"a \\[x] b", "#1", "$a$"),
    ],
)
def test_what_is_not_understood_is_refused(latex):
    with pytest.raises(FormulaError):
        read(latex)


PIECES = sorted({token for sample in SAMPLES for token in tokens(sample)})


@given(st.sampled_from(SAMPLES), st.data(), st.sampled_from(["inline", "display", "text"]))
def test_a_damaged_formula_is_set_or_refused(sample, data, mode):
    parts = tokens(sample)
    for _ in range(3):
        index = data.draw(st.integers(0, len(parts)))
        parts[index : index + 1] = data.draw(st.lists(st.sampled_from(PIECES), max_size=2))
    try:
        formula = read(" ".join(parts), mode)
    except FormulaError as error:
        assert str(error)
        return
    assert mathml.inline([*formula.atoms, *map(Atom, formula.blocks)]).startswith("<math")


def test_every_sample_keeps_its_letters_in_both_outputs(tmp_path):
    page = "".join(f"AT{n}AT\n\n{displayed(sample)}" for n, sample in enumerate(SAMPLES))
    book = Book(tmp_path, {"page.rst": page}, NAMED)
    printed = pdf_text(book.build("trmpdf") / "course.pdf", "-raw")
    book.build()
    for text in (printed, page_text(book.html("page"))):
        for sample, shown in zip(SAMPLES, re.split(r"AT\d+AT", text)[1:], strict=True):
            letters = Counter(filter(str.isalnum, plain(words(sample)).replace("ı", "")))
            assert not letters - Counter(plain(shown)), sample
    pdf = (tmp_path / "trmpdf/course.pdf").read_bytes()
    assert b"/Formula" in pdf
    assert b"<pdfuaid:part>1<" in pdf


@pytest.mark.parametrize("columns", ["cc", "l|r", "||rl"])
def test_an_array_keeps_its_lines_and_columns(tmp_path, columns):
    page = displayed(rf"\begin{{array}}{{{columns}}} 11 & 22 \\ \hline 33 & 44 \end{{array}}")
    pdf = Book(tmp_path, {"page.rst": page}).build("trmpdf") / "course.pdf"
    at = {word.text: word for word in pdf_words(pdf)}
    assert at["11"].top == at["22"].top < at["33"].top == at["44"].top
    assert at["11"].left == at["33"].left < at["22"].left == at["44"].left


def test_numbers_run_on(tmp_path):
    environments = (
        r"\begin{align} a &= 1 \label{first} \\ b &= 2 \nonumber \\ c &= 3 \end{align}",
        r"\begin{gather} d \tag{T} \\ e = \eqref{first} \end{gather}",
    )
    page = displayed(*environments, options="   :nowrap:\n")
    book = Book(tmp_path, {"page.rst": page})
    book.build()
    assert re.sub("<mphantom>.*?</mphantom>|<[^>]*>|\n", "", book.html("page")).count(
        "a=1(1)b=2c=3(2)d(T)e=(1)(3)"
    )
    book.write_page(
        "page.rst", page + displayed("f", options="   :label: own\n") + "See :eq:`own`."
    )
    text = plain(pdf_text(book.build("trmpdf") / "course.pdf"))
    assert "a=1(1.1)b=2c=3(1.2)d(T)e=(1.1)(1.3)f(1.4)See(1.4)." in text


MACROS = r"""
mathjax3_config = {"tex": {"macros": {"NN": r"\mathbb{N}", "pair": [r"\langle #1, #2 \rangle", 2]}}}
mathjax2_config = {"TeX": {"Macros": {"two": ["#1#2", 2, "p"]}}}
latex_additional_files = ["mine.sty"]
latex_elements = {"preamble": r"\usepackage{mine} \DeclareMathOperator{\FV}{FV} % \def\FV{no}"}
"""


@pytest.mark.parametrize("builder", ["html", "trmpdf"])
def test_macros_come_from_the_settings_the_preamble_and_the_page(tmp_path, builder):
    pages = {
        "one.rst": displayed(r"\def\vec{V}") + r":math:`\pair ab \in \NN, \FV, \ZZ, \two q, \vec`",
        "two.rst": r":math:`\vec{w}`",
        "mine.sty": r"\def\vec@x{no} \newcommand{\ZZ}{\mathbb{Z}}",
    }
    book = Book(tmp_path, pages, MACROS + NAMED)
    out = book.build(builder)
    is_html = builder == "html"
    text = page_text(book.html("one")) if is_html else pdf_text(out / "course.pdf")
    assert "⟨a,b⟩∈N,FV,Z,pq,V" in plain(text)
    assert "Vw" not in plain(page_text(book.html("two")) if is_html else text)


def test_a_page_that_we_cannot_set_goes_to_mathjax(tmp_path):
    pages = {
        "plain.rst": r":math:`a \not= b`",
        "rich.rst": r":math:`a \not= b` :math:`\ce{H2O}`",
        "loose.rst": ":math:`a`\n\n.. raw:: html\n\n   <p>\\(b\\)</p>",
    }
    book = Book(tmp_path, pages)
    book.build()
    assert "mathjax" not in book.html("plain")
    assert "a≠b" in page_text(book.html("plain"))
    for page in ("rich", "loose"):
        assert "mathjax" in book.html(page)
        assert "<math" not in book.html(page)
    book.run("html", "-D", "html_math_renderer=mathml", out="named")
    (warning,) = book.warnings
    assert warning.startswith("rich.rst:4: ")
    assert "mathjax" not in book.html("rich")


def test_a_formula_in_a_heading(tmp_path):
    book = Book(
        tmp_path,
        {"page.md": "## Why $x^2 \\le \\frac{a}{b}$\n"},
        'myst_enable_extensions = ["dollarmath"]',
    )
    pdf = book.build("trmpdf") / "course.pdf"
    outline = subprocess.run(
        ["pdftohtml", "-xml", "-stdout", "-i", pdf], capture_output=True, text=True
    )
    assert "Why x² ≤ a/b</item>" in outline.stdout
    book.build()
    assert "<mfrac>" in book.html("index")


def test_long_formulas_stay_on_the_paper(tmp_path):
    long, prose = " + ".join(f"a_{{{n}}}" for n in range(70)), r"\text{" + "many words " * 30 + "}"
    wide = r"\begin{matrix}" + " & ".join(["1000"] * 30) + r"\end{matrix}"
    page = "".join(f":math:`{each}`\n\n{displayed(each)}" for each in (long, prose, wide))
    found = list(pdf_words(Book(tmp_path, {"page.rst": page}).build("trmpdf") / "course.pdf"))
    assert max(word.right for word in found) < found[0].page_width - 70
    assert min(word.bottom - word.top for word in found if word.text == "69") > 6  # not shrunk


def test_an_epub_declares_its_mathml(tmp_path):
    conf = 'version = copyright = "1"\nsuppress_warnings = ["epub.unknown_project_files"]'
    out = Book(tmp_path, {"page.rst": ":math:`x`", "none.rst": "Text."}, conf).build("epub")
    with zipfile.ZipFile(out / "Course.epub") as epub:
        manifest = epub.read("content.opf").decode()
    assert re.findall(r'href="(\S*)" properties="mathml"', manifest) == ["page.xhtml"]
