"""Both routes to PDF, and that an author's text stays text in every output."""

import re
import subprocess
from html import unescape

import pytest
from books import FACT, Book, compile_latex, pdf_pages, pdf_text
from PIL import Image
from test_directives import showcase

from trmdoc.cli import main

pytestmark = pytest.mark.needs("pdftotext")
ROUTES = ["trmpdf", pytest.param("latex", marks=pytest.mark.needs("latexmk"))]
NOTES = r"""
    Some *emphasis*, **strong**, ``literal``, a footnote [#a]_, a citation [SICP]_, a :term:`redex`,
    a `link <https://example.org>`_, :ref:`inner`, :math:`x^2 \le \frac{a}{b}` and :eq:`growth`.

    .. [#a] The footnote's text.
    .. [SICP] A cited book.

    .. _inner:

    A section
    ---------

    .. math::
       :label: growth

       T(n) &= T(n-1) + 1 \\
            &= \Theta(n)

    - bullet

      (c) lettered

    term
       its definition

    :field: its value

    -a FILE  an option

    | a line block

       A quotation.

    .. glossary::

       redex
          A reducible expression.

    .. code-block:: python
       :caption: Some code
       :linenos:

       def f(x): return "a"

    .. table:: Spans

       +-------+-------+-------+
       | one   | two   | three |
       +=======+=======+=======+
       | across        | down  |
       +-------+-------+       |
       | four  | five  |       |
       +-------+-------+-------+

    .. figure:: dot.svg
       :width: 10%

       A figure.

    .. warning:: Be careful.

    .. hlist::

       * left
       * right

    kind : classified
       :abbr:`GC (garbage collection)`

    .. py:function:: f(x, y=1)
"""
DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>'
LONG = f".. trm-trace::\n   :show: all\n\n   {FACT} (fact 9)"


def info(path, *options):
    return subprocess.run(["pdfinfo", *options, path], capture_output=True, text=True).stdout


def test_a_book_of_lecture_notes(tmp_path):
    book = Book(tmp_path, {"notes.rst": NOTES, "long.rst": LONG, "dot.svg": DOT}, 'author = "Us"')
    pdf = book.build("trmpdf") / "course.pdf"
    title, contents, notes, *others = pdf_pages(pdf)
    assert title == "Course Us"
    assert contents.startswith("Contents 1 Notes 1 1.1 A section")
    for words in (
        *("Some emphasis, strong, literal", "The footnote’s text.", "[SICP] A cited book."),
        *("(1.1)", "• bullet (c) lettered", "term its definition", "field its value", "-a FILE"),
        *("a line block", "A quotation.", "A reducible expression.", "Listing 1.1 Some code"),
        *('1 def f(x): return "a"', "Table 1.1 Spans", "across down", "Fig. 1.1 A figure."),
        *("Warning Be careful.", "• left • right", "GC (garbage collection)", "f(x, y=1)"),
    ):
        assert words in " ".join([notes, *others])
    assert others[-2].startswith("Course 2 Long Step Term")
    assert others[-2].endswith(f"362880 {len(others)}")
    assert others[-1].startswith("Index B built-in function f(), ")
    assert b"/Outlines" in pdf.read_bytes()
    assert "https://example.org" in info(pdf, "-url")
    assert "(A4)" in info(pdf)
    assert "(letter)" in info(book.build("trmpdf", "-D", "trm_paper=letter") / "course.pdf")


@pytest.mark.parametrize("route", ROUTES)
def test_every_directive_in_pdf(tmp_path, route):
    framed = "".join(f"   {line}\n" for line in LONG.replace("all", "all\n   :tree: 3").split("\n"))
    pages = showcase("rst") | {
        "long.rst": f"{LONG}\n\n.. note::\n\n{framed}\n#. Listed\n\n{framed}"
    }
    out = Book(tmp_path, pages).build(route)
    if route == "latex":
        compile_latex(out)
    pages = pdf_pages(out / "course.pdf")
    for words in ("A linear process", "Now a definition", "(fib 0)", "term depth", "if-false"):
        assert words in " ".join(pages)
    assert " ".join(pages).count("362880") >= 4
    assert sum("Step Term" in page[:90] for page in pages) >= 3  # the header is repeated
    images = subprocess.run(["pdfimages", "-list", out / "course.pdf"], capture_output=True)
    assert len(images.stdout.splitlines()) == 2  # only its heading: every figure is a vector


NASTY = ["</script>", "$x$", r"\\input", "#panic()", r"\"];", "&lt;%_{~^", "--@a//b"]
NASTY_PAGE = "".join(
    f"""
.. trm-trace::
   :tree: 0
   :caption: {typed}

   (display "{typed}")

.. trm-chart::

   "{typed}"
"""
    for typed in NASTY
)


@pytest.mark.parametrize("route", ["html", "text", *ROUTES])
def test_text_comes_out_as_typed(tmp_path, route):
    book = Book(tmp_path, {"page.rst": NASTY_PAGE + "\n:scheme:`λ ⟶ ≤`"})
    out = book.build(route)
    if route == "latex":
        compile_latex(out)
    if route == "html":
        assert "</script>&" not in book.html("page")
        files = [out / "page.html", *out.glob("_images/*.svg")]
        text = unescape("".join(file.read_text(encoding="utf-8") for file in files))
    elif route == "text":
        text = (out / "page.txt").read_text(encoding="utf-8")
    else:
        text = pdf_text(out / "course.pdf")
    for typed in NASTY:  # in a row, a sentence, a tree and a legend
        assert text.count(f'"{typed}"') >= (2 if route == "text" else 4), typed


def test_what_cannot_be_set_is_a_warning(tmp_path):
    conf = """
from docutils import nodes
novelty = nodes.novelty = type("novelty", (nodes.TextElement,), {"__module__": nodes.__name__})
def setup(app):
    app.add_generic_role("new", novelty)
"""
    page = ":new:`kept` :new:`too`\n\n:math:`\\nonsense`\n\n.. trm-trace::\n\n   '\U0001b170"
    book = Book(tmp_path, {"page.rst": page}, conf)
    assert book.run("trmpdf") == 0
    for warning, words in zip(book.warnings, ["novelty", "nonsense", "U+1B170"], strict=True):
        assert warning.startswith("page.rst:")
        assert words in warning
    assert "kept too" in pdf_text(book.out / "course.pdf")


def test_a_failed_build_keeps_the_last_good_pdf(tmp_path):
    raw = ".. raw:: typst\n\n   #metadata(0)<twice> {}"
    book = Book(tmp_path, {"page.rst": raw.format("")})
    good = (book.build("trmpdf") / "course.pdf").read_bytes()
    # Each half is right alone, so there is no one element to leave out.
    book.write(
        "index.rst",
        "Course\n======\n\n.. toctree::\n\n   page\n\n" + raw.format("#link(<twice>)[a]"),
    )
    assert book.run("trmpdf") == 1
    assert "course.pdf was not made" in book.warnings[-1]
    assert (book.out / "course.pdf").read_bytes() == good


def outline_of(pdf):
    xml = subprocess.check_output(["pdftohtml", "-xml", "-i", "-stdout", pdf], encoding="utf-8")
    return re.findall(r"<item.*?>(.*?)</item>", xml)


def test_a_handout_is_accessible(tmp_path):
    page = ".. trm-problem:: Sums\n   :points: 2\n\n   :math:`x^2`\n\n"
    page += "   .. trm-trace::\n      :tree:\n\n      (* 2 (+ 1 2))\n"
    book = Book(tmp_path, {"page.rst": page}, 'trm_pdf_documents = [("page", "ps", "Set")]')
    pdf = book.build("trmpdf") / "ps.pdf"
    assert b"<pdfuaid:part>1<" in pdf.read_bytes()
    assert outline_of(pdf) == ["Set", "Problem 1: Sums"]
    structure = subprocess.check_output(["pdfinfo", "-struct", pdf], text=True)
    assert re.search(r"THead.*\n +TR.*\n +TH", structure)
    assert b"rewritten next: (+ 1 2)" in pdf.read_bytes().replace(b"\\", b"")


def test_a_book_of_solutions_with_a_long_table_is_accessible(tmp_path):
    page = f".. trm-trace::\n   :show: all\n\n   {FACT} (fact 7)"
    out = Book(tmp_path, {"page.rst": page}).build("trmpdf", "-D", "trm_edition=solutions")
    assert b"<pdfuaid:part>1<" in (out / "course.pdf").read_bytes()


def test_a_picture_without_alt_text_is_told_of_but_is_no_warning(tmp_path, capsys):
    book = Book(tmp_path, {"page.rst": ".. image:: dot.png"})
    Image.new("RGB", (9, 9)).save(book.source / "dot.png")
    assert main(["build", "--strict", "--format=pdf", str(book.source)]) == 0
    notice = r"course.pdf does not conform to PDF/UA-1: a picture has no alt text, at .*page.rst:4"
    assert re.search(notice, capsys.readouterr().out)
    assert b"pdfuaid:part>" not in (book.source / "_build/student/pdf/course.pdf").read_bytes()
