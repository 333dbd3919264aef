"""The PDF of a book that was not written for us."""

import json
import re
import subprocess
from itertools import combinations

import pytest
from books import Book, pdf_pages, pdf_text, pdf_words, plain
from PIL import Image

pytestmark = pytest.mark.needs("pdftotext")


def pdf_of(book, *options):
    return book.build("trmpdf", *options) / "course.pdf"


def text_of(book):
    return " ".join(pdf_pages(pdf_of(book)))


def bookmarks(pdf):
    command = ["pdftohtml", "-xml", "-stdout", "-i", pdf]
    xml = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
    parts = re.findall(r"</?outline>|(?<=>)[^<>]+(?=</item>)", xml)
    return " ".join(parts[1:-1]).replace("<outline>", "(").replace("</outline>", ")")


def toctree(page, caption=""):
    return f".. toctree::\n{f'   :caption: {caption}' * bool(caption)}\n\n   {page}\n\n"


def section(title):
    return f"{title}\n{'-' * len(title)}\n\n"


@pytest.mark.parametrize(
    ("index", "conf", "expected"),
    [
        (section("Contents") + toctree("one\n   two"), "", "One ( Inner ) Two"),
        (toctree("one", "A") + toctree("two", "B"), "", "A ( One ( Inner ) ) B ( Two )"),
        (
            section("A") + toctree("one") + section("B") + "Text.\n\n" + toctree("two"),
            "",
            "A ( One ( Inner ) ) B ( Two )",
        ),
        (".. note::\n\n   .. toctree::\n\n      one\n      two\n", "", "One ( Inner ) Two"),
        (
            section("Web") + "Text.\n\n" + toctree("one\n   two"),
            'latex_documents = [("index", "a.tex", "T", "A", "manual", True)]',
            "One ( Inner ) Two",
        ),
        (toctree("one"), 'latex_appendices = ["two"]', "One ( Inner ) Two"),
    ],
)
def test_parts_and_chapters(tmp_path, index, conf, expected):
    book = Book(tmp_path, {"one.rst": section("Inner")}, conf)
    book.write("two.rst", ":orphan:\n\nTwo\n===\n")
    book.write("index.rst", f"Course\n======\n\n{index}")
    assert bookmarks(pdf_of(book)) == expected


def test_the_latex_settings_are_followed(tmp_path):
    conf = r"""
latex_documents = [("index", "a.tex", r"R\&D \\ Notes", r"Ren\'e \and Staff", "manual")]
latex_elements = {"papersize": "b5paper"}
"""
    page = (
        ".. only:: html\n\n   Web.\n\n.. only:: latex\n\n   Print.\n\n.. index:: pair: a; b\n\nC."
    )
    pdf = pdf_of(Book(tmp_path, {"page.rst": page + " :ref:`genindex` :ref:`search`"}, conf))
    title, _, body, index = pdf_pages(pdf)
    assert (title, body) == ("Course R&D Notes René, Staff", "1 Page Print. C. Index Search Page 1")
    assert index == "Index A a b, 1 B b a, 1 2"
    assert round(next(pdf_words(pdf)).page_width / 72 * 25.4) == 176


def test_footnotes(tmp_path):
    page = """
        Head [#a]_
        ----------

        Two [#b]_ [#c]_ and again [#a]_.

        .. list-table::
           :header-rows: 1

           * - Column [#d]_
    """
    page += "       * - row\n    " * 70
    page += """
        .. [#a] Alpha.

           More of it.
        .. [#b] Beta.
        .. [#c] Gamma.
        .. [#d] Delta.
        .. [#e] Uncited.
    """
    book = Book(tmp_path, {"page.rst": page}, 'suppress_warnings = ["ref.footnote"]')
    text = text_of(book)
    assert "Head1Two2,3andagain1.Column4" in plain(text)
    assert text.count("Column") > 1
    for note in ("Alpha. More of it.", "Beta.", "Gamma.", "Delta.", "Uncited."):
        assert text.count(note) == 1


def pictures_in(pdf):
    """The left edge and the width of each, in points."""
    command = ["pdftohtml", "-xml", "-zoom", "1", pdf, pdf.with_suffix(".xml")]
    subprocess.run(command, capture_output=True, check=True)
    found = re.findall(r'<image .*?left="(\d+)" width="(\d+)"', pdf.with_suffix(".xml").read_text())
    return [(int(left), int(width)) for left, width in found]


def test_pictures_keep_their_size_and_side(tmp_path):
    page = "![a](a.png)\n\n```{image} b.bmp\n:align: right\n```\n\n"
    page += "```{image} a.png\n:width: 50%\n:align: center\n```\n\nIn ![a](a.png) line."
    book = Book(tmp_path, {"page.md": page})
    for name in ("a.png", "b.bmp"):
        Image.new("RGB", (200, 40), "teal").save(book.source / name)
    assert pictures_in(pdf_of(book)) == [(77, 150), (369, 150), (187, 221), (89, 150)]


def test_a_figure_floats_only_where_a_page_would_end_short(tmp_path):
    figure = ".. figure:: a.png\n\n   Caption {}.\n\nAfter {}.\n\n"
    book = Book(
        tmp_path, {"page.rst": figure.format(1, 1) + figure.format(2, 2) + "More.\n\n" * 20}
    )
    Image.new("RGB", (200, 480), "teal").save(book.source / "a.png")
    order = re.findall(r"(?:Caption|After) \d", text_of(book))
    assert order == ["Caption 1", "After 1", "After 2", "Caption 2"]


def test_one_bad_element_is_a_warning_at_its_line(tmp_path):
    page = ".. image:: a.png\n\n.. image:: b.svg\n\n.. raw:: typst\n\n   #nonsense\n\n"
    page += (
        ".. raw:: latex\n\n   \\includegraphics{a}\n\n.. raw:: latex\n\n   \\newpage\n\nThe end."
    )
    book = Book(tmp_path, {"page.rst": page, "a.png": "no picture", "b.svg": "<svg"})
    assert book.run("trmpdf") == 0
    assert sorted(int(warning.split(":")[1]) for warning in book.warnings) == [4, 6, 8, 12]
    assert pdf_pages(book.out / "course.pdf")[-1].endswith("The end. 2")


def test_nothing_runs_off_the_paper_or_overprints(tmp_path):
    name, digits = "call_with_current_continuation_helper", "0123456789" * 16
    cells = "".join(f"     - ``{name}``\n" for _ in range(5))
    page = f"""{digits} https://example.org/{"long/" * 40} ``{name * 4}``

.. code-block:: scheme

   (define short 1)
   (define digits "{digits}")

.. list-table::
   :widths: 1 1 1 1 1 20

   * - {digits[:60]}
{cells}
.. py:function:: {name * 3}(a, b)

.. index:: {name * 2}

.. trm-trace::

   (+ {digits} 1)
"""
    pdf = pdf_of(Book(tmp_path, {"page.rst": page}))
    words = list(pdf_words(pdf))
    assert max(word.right for word in words) < words[0].page_width - 72
    for a, b in combinations(words, 2):
        across, down = min(a.right, b.right) - max(a.left, b.left), abs(a.top - b.top)
        assert not (a.page == b.page and across > 1 and down < 4), (a, b)
    assert f'"{digits}")' in plain(pdf_text(pdf)).replace("↪", "")
    assert "↪" in pdf_text(pdf).partition("digits")[2][:200]
    (short,) = (word for word in words if word.text == "short")
    assert short.right - short.left == pytest.approx(5 * 8.1 * 0.602, abs=0.2)


def test_code_runs_left_to_right_in_a_hebrew_book(tmp_path):
    page = "חשבו :scheme:`(- 9 4)` בבקשה.\n\n.. trm-trace::\n\n   (define א 7) (- א 6 5)"
    words = list(pdf_words(pdf_of(Book(tmp_path, {"page.rst": page}, 'language = "he"'))))
    left = {digit: next(w.left for w in words if digit in w.text) for digit in "9465"}
    assert left["9"] < left["4"]
    assert left["6"] < left["5"]


@pytest.mark.needs_font("Noto Serif CJK SC")
def test_chinese_has_a_serif_and_no_space_at_a_line_break(tmp_path):
    book = Book(tmp_path, {"page.rst": "第一\n行\n**重点**\nEnglish\nwords"}, 'language = "zh_CN"')
    book.build("trmpdf")
    assert "第一行重点 English words" in pdf_text(book.out / "course.pdf")
    assert b"NotoSerifCJKsc" in (book.out / "course.pdf").read_bytes()


EXTENSIONS = """
extensions = ["trmdoc", "myst_nb", "sphinx_proof", "sphinx_exercise", "sphinx_design",
              "sphinxcontrib.bibtex", "sphinx.ext.graphviz", "sphinx.ext.autosummary"]
bibtex_bibfiles = ["refs.bib"]
nb_execution_mode = "off"
autosummary_generate = False
"""
FOREIGN = """
    .. prf:theorem:: Confluence
       :label: confluence

       One value :cite:`key`.

    .. prf:proof:: By :prf:ref:`confluence`.

    .. exercise:: Twice
       :label: twice

       Reduce it.

    .. solution:: twice

       Done.

    .. card:: Card title

       Card body :bdg:`badge` :octicon:`star` :fas:`star`

    .. dropdown:: Dropped

       Down.

    .. tab-set::

       .. tab-item:: Tab

          Tabbed.

    .. graphviz::

       digraph { evaluator -> applier }

    .. autosummary:: os.getcwd

    .. bibliography::
"""


def test_the_nodes_of_other_extensions(tmp_path):
    outputs = [
        {"output_type": "stream", "name": "stdout", "text": "\x1b[31mprinted\x1b[0m"},
        {"output_type": "display_data", "metadata": {}, "data": {"text/latex": "$x^7$"}},
        {
            "output_type": "display_data",
            "metadata": {},
            "data": {"text/html": "<p>a", "text/plain": "plainly"},
        },
    ]
    cell = {
        "cell_type": "code",
        "metadata": {},
        "source": "go()",
        "outputs": outputs,
        "execution_count": 1,
    }
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": "# Notebook\n\n<p>Typed HTML</p>"},
        cell,
    ]
    metadata = {"language_info": {"name": "python"}}
    bibliography = "@book{key, author={Writer, A}, title={Cited}, publisher={P}, year=1999}"
    book = Book(tmp_path, {"page.rst": FOREIGN, "refs.bib": bibliography}, EXTENSIONS)
    book.write(
        "run.ipynb",
        json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": metadata, "cells": cells}),
    )
    book.write("index.rst", "Course\n======\n\n" + toctree("page\n   run"))
    pdf = pdf_of(book)
    for words in (
        "Theorem 1 (Confluence) One value [Wri99]. Proof. By Theorem 1. Exercise 1 (Twice) Reduce",
        "Solution to Exercise 1 (Twice) Done. Card title Card body badge Dropped Down. Tab Tabbed.",
        *("evaluator applier os.getcwd", "[Wri99] A Writer. Cited.", "go() printed", "plainly"),
    ):
        assert plain(words) in plain(pdf_text(pdf))
    assert "x7" in plain(pdf_text(pdf, "-raw"))
    assert bookmarks(pdf) == "Page Notebook"


EVERY_NODE = '''
from docutils import nodes
from sphinx import addnodes

# These hold no words for a reader, or hold them only inside the nodes that are tested with them.
WORDLESS = """comment substitution_definition pending raw meta index toctree image transition
    colspec tabular_col_spec highlightlang document start_of_file""".split()

def every_node(app, doctree, docname):
    for module in (nodes, addnodes):
        for name, kind in vars(module).items():
            is_node = isinstance(kind, type) and issubclass(kind, nodes.Element)
            if is_node and name[0].islower() and name not in WORDLESS:
                word = "W" + name.replace("_", "") + "W"
                node = kind.__new__(kind)
                nodes.Element.__init__(node, "", docname="index", ids=[name])
                node.attributes.update(source="", type="INFO", level=1)
                has_text = issubclass(kind, nodes.TextElement)
                node += nodes.Text(word) if has_text else nodes.paragraph("", word)
                doctree += nodes.paragraph("", "", node) if issubclass(kind, nodes.Inline) else node
                print(word)

def setup(app):
    app.connect("doctree-resolved", every_node, priority=900)
'''


def test_every_class_of_node_has_a_layout_and_keeps_its_words(tmp_path):
    book = Book(tmp_path, {"page.rst": "Text."}, EVERY_NODE)
    text = plain(pdf_text(pdf_of(book), "-raw")).replace("-", "")
    words = book.printed.split()
    assert len(words) > 130
    assert [word for word in words if word not in text] == []


def test_inline_html_and_task_lists_reach_the_pdf(tmp_path):
    page = "two <sup>ten</sup> and <sub>one</sub>\n\n- [ ] open\n- [x] done\n"
    book = Book(tmp_path, {"page.md": page}, 'myst_enable_extensions = ["tasklist"]')
    pdf = next(book.build("trmpdf").glob("*.pdf"))
    assert re.search("☐ ?open . ☑ ?done", " ".join(pdf_pages(pdf)))
    (tmp_path / "source/page.md").write_text("# Page\n\ntwo ten and one\n")
    width = {word.text: word.right - word.left for word in pdf_words(pdf)}
    plain_words = pdf_words(next(book.build("trmpdf", out="plain").glob("*.pdf")))
    narrower = [w.text for w in plain_words if width.get(w.text, 99) < (w.right - w.left) * 0.9]
    assert [word for word in narrower if word.isalpha()] == ["ten", "one"]
