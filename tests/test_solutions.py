"""Problems, and above all that no solution reaches a student. ZEBRA marks what must not."""

import pytest
from books import Book, compile_latex, files_holding, pdf_pages

pytestmark = pytest.mark.needs("pdftotext")
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="9"><text>ZEBRA</text></svg>'
PAGES = {
    "lecture.rst": """
        .. trm-trace::
           :name: earlier
           :caption: Earlier

           (+ 1 2)

        See :numref:`second`, :ref:`second`, :ref:`inner`, :numref:`inner` and :term:`hidden term`.
    """,
    "set.rst": """
        As in :numref:`earlier` and :doc:`lecture`; see also inner_.

        .. trm-problem:: First
           :points: 2.5

           #. A question.

              .. trm-solution::

                 ZEBRA in a list. :download:`file <zebra.txt>` :index:`ZEBRAINDEX`

                 .. image:: zebra.svg

                 .. glossary::

                    hidden term
                       ZEBRA

                 .. include:: answer.rst

           .. trm-trace::
              :blank: 1-last
              :tree: 0-last
              :chart:
              :count: string-append
              :expect: ZEBRA
              :notes: 2: ZEBRA

              (begin (display (string-append "ZEB" "RA"))
                     (string->symbol (string-append "ZEB" "RA")))

        .. _second:

        .. trm-problem:: Second
           :points: 10

           .. note::

              .. trm-solution::
                 :space: 3

                 .. trm-trace::
                    :name: inner
                    :caption: ZEBRA
                    :tree: 0
                    :show: all

                    (define (f n) (if (= n 0) 'ZEBRA (f (- n 1)))) (f 9)
    """,
    "more.md": """
        ````{trm-problem} Third
        ```{trm-solution}
        (zebra-label)=
        ZEBRA in Markdown.[^why]
        ```
        ````

        [^why]: ZEBRA in a footnote.
    """,
    "zebra.txt": "ZEBRA",
    "zebra.svg": SVG,
}
CONF = """
trm_pdf_documents = [("index", "book", "Book"), ("set", "set", "Set One")]
version = copyright = "1"
suppress_warnings = ["epub.unknown_project_files"]
"""
SOLUTIONS = ("-D", "trm_edition=solutions")


@pytest.fixture
def book(tmp_path):
    book = Book(tmp_path, PAGES, CONF)
    book.write("answer.rst", "ZEBRA in a file of its own.\n\n.. literalinclude:: deeper.rst")
    book.write("deeper.rst", ":orphan:\n\nZEBRA")
    return book


@pytest.mark.parametrize(
    "builder",
    ["html", "dirhtml", "singlehtml", "epub", "text", "gettext", "latex", "trmpdf", "xml"],
)
def test_no_file_of_a_student_build_has_a_solution(book, builder):
    assert files_holding(book.build(builder), "ZEBRA") == []


def test_the_solutions_edition_has_them_all(book):
    found = files_holding(book.build("html", *SOLUTIONS), "ZEBRA")
    assert {"set.html", "more.html", "searchindex.js", "_images/zebra.svg"} <= set(found)
    page = book.html("set")
    for words in ("ZEBRA in a list", "ZEBRA in a file", "Solutions edition", "trm-answer"):
        assert words in page


def test_numbers_points_and_references(book):
    book.build()
    for words in ("Problem 1", "(2.5 points)", "Problem 2", "Total: 12.5 points", "trm-space"):
        assert words in book.html("set")
    lecture = book.html("lecture")
    assert 'href="set.html#second"><span class="std std-ref">Problem 2</span>' in lecture
    assert "Problem 2: Second" in lecture
    assert lecture.count("the solutions") == 2
    assert (book.out / "_sources/lecture.rst.txt").exists()


def test_a_worksheet_does_not_hint_at_a_blank_row(tmp_path):
    page = ".. trm-trace::\n   :blank: 1\n\n   ((lambda (n) 'done) (* 111 11))"
    book = Book(tmp_path, {"set.rst": page})
    assert not any(name.startswith("set") for name in files_holding(book.build(), "1221"))
    assert "Value after 2 steps" in book.html("set")


@pytest.mark.parametrize(
    "route", ["trmpdf", pytest.param("latex", marks=pytest.mark.needs("latexmk"))]
)
def test_handouts(book, route):
    book.write_page("set.rst", PAGES["set.rst"].replace(".. image:: zebra.svg", ""))
    pages = {}
    for edition in ("student", "solutions"):
        out = book.build(route, "-D", f"trm_edition={edition}", out=edition)
        if route == "latex":
            compile_latex(out)
        pages[edition] = pdf_pages(out / "set.pdf")
    first = pages["student"][0]
    assert first.startswith("Course Set One Name Date As in Table 1.1 (in “Lecture”)")
    assert "Lecture (in Book)" in first
    assert not any("Contents" in page or "Solutions" in page for page in pages["student"])
    assert len(pages["solutions"]) > 2
    assert all(page.startswith("Solutions") for page in pages["solutions"])
    assert "Value after 68 steps ZEBRA" in " ".join(pages["solutions"])


def test_a_student_build_is_refused_where_solutions_are(book):
    out = book.build("html", *SOLUTIONS, out="site/private")
    before = sorted(out.rglob("*"))
    for folder in ("site/private", "site"):
        assert book.run(out=folder) != 0
        assert "holds a build of the solutions" in book.warnings[-1]
    assert sorted(out.rglob("*")) == before


def test_editions_may_share_doctrees_outside_the_output(book):
    doctrees = ("-d", book.folder / "doctrees")
    book.build("html", *doctrees, *SOLUTIONS, out="solutions")
    assert files_holding(book.build("html", *doctrees), "ZEBRA") == []


def test_what_is_blanked_later_leaves_the_site(tmp_path):
    page = '.. trm-trace::\n   :tree: 1\n{}\n   (list (string-append "ZEB" "RA"))'
    book = Book(tmp_path, {"set.rst": page.format("")})
    assert files_holding(book.build(), "ZEBRA")
    book.write_page("set.rst", page.format("   :blank: 1-last\n"))
    assert files_holding(book.build(), "ZEBRA") == []


def test_what_is_moved_into_a_solution_leaves_the_site(tmp_path):
    answer = "\n\n      ZEBRA :download:`zebra.txt`\n\n      .. image:: zebra.svg"
    pages = {"set.rst": f"{PROBLEM}\n   .. note::{answer}", "zebra.txt": "", "zebra.svg": SVG}
    book = Book(tmp_path, pages)
    book.write("draft.rst", ":orphan:\n\nZEBRA")
    (book.build() / "_images/mine.png").write_text("not made by the build")
    book.write_page("set.rst", f"{PROBLEM}\n   .. trm-solution::{answer}")
    (book.source / "draft.rst").unlink()
    assert files_holding(book.build(), "ZEBRA") == []
    assert (book.out / "_images/mine.png").exists()


PROBLEM = ".. trm-problem:: One\n\n   A question.\n"
FENCED = "`````{trm-problem} One\nA question.\n\n"
SLIPS = {
    "outside.rst": f"{PROBLEM}\n.. trm-solution::\n\n   ZEBRA\n",
    "flush.rst": f"{PROBLEM}\n   .. trm-solution::\n      :space: 2\n\n   ZEBRA\n\n   ZEBRA\n",
    "dedented.rst": f"{PROBLEM}\n   .. trm-solution::\n\nZEBRA\n",
    "both.rst": f"{PROBLEM}\n.. trm-solution::\n\nZEBRA\n",
    "colon.rst": f"{PROBLEM}\n   .. trm-solution:\n\n      ZEBRA\n",
    "dots.rst": f"{PROBLEM}\n   ..trm-solution::\n\n      ZEBRA\n",
    "typo.rst": f"{PROBLEM}\n   .. trm-soltuion::\n\n      ZEBRA\n",
    "joined.rst": f"{PROBLEM}   .. trm-solution::\n\n      ZEBRA\n",
    "code.rst": f"{PROBLEM}\n   .. code:: scheme\n\n      1\n\n"
    "      .. trm-solution::\n\n         ZEBRA\n",
    "option.rst": f"{PROBLEM}\n   .. trm-solution::\n      :spice: 2\n\n      ZEBRA\n",
    "parent.rst": ".. trm-problem:: One\n   :pints: 2\n\n   .. trm-solution::\n\n      ZEBRA\n",
    "early.md": f"{FENCED}```{{trm-solution}}\n```scheme\n1\n```\nZEBRA\n```\n`````\n",
    "heading.md": f"{FENCED}```{{trm-solution}}\n```scheme\n```\n\n### B\n\nZEBRA\n```\n`````\n",
    "cell.rst": "+-------------------+\n| .. trm-solution:: |\n|                   |\n"
    "| ZEBRA             |\n+-------------------+\n",
    "answer.rst": f"{PROBLEM}\n   .. trm-answer:\n\n      ZEBRA\n",
    "foreign.rst": f"{PROBLEM}\n   .. solution::\n\n      ZEBRA\n",
    "lost.md": "```{trm-trace}\n:blank: 1\n:expect: 'ZEBRA\n\n"
    "(string #\\Z #\\E #\\B #\\R #\\A)\n```\n",
    "braces.md": f"{FENCED}```trm-solution\nZEBRA\n```\n`````\n",
    "colons.md": f"{FENCED}:::{{trm-solution}}\nZEBRA\n:::\n`````\n",
    "indented.md": f"{FENCED}    ```{{trm-solution}}\n    ZEBRA\n    ```\n`````\n",
    "empty.md": f"{FENCED}```{{trm-solution}}\n```\nZEBRA\n`````\n",
    "unclosed.md": f"{FENCED}```\n1\n\n```{{trm-solution}}\nZEBRA\n```\n`````\n",
    "embedded.md": f"{FENCED}```{{eval-rst}}\n.. trm-solution::\n\nZEBRA\n```\n`````\n",
    "title.md": "````{trm-problem} `a`\n````\n\n````{trm-problem} B\n"
    "```{trm-solution}\nZEBRA\n```\n````\n",
}
NEXT = {
    "rst": "\n.. trm-problem:: Survivor\n\n   Kept.\n",
    "md": "\n```{trm-problem} Survivor\n```\n",
}


def test_a_slip_fails_safe_with_a_warning(tmp_path):
    pages = {name: text + NEXT[name.partition(".")[2]] for name, text in SLIPS.items()}
    book = Book(tmp_path, pages, "keep_warnings = True")
    book.run()
    assert files_holding(book.out, "ZEBRA") == []
    for name in SLIPS:
        assert any(warning.startswith(f"{name}:") for warning in book.warnings), name
        assert ". <span>Survivor" in book.html(name.partition(".")[0]), name


def test_examples_of_the_markup_are_not_slips(tmp_path):
    pages = {
        "one.rst": "Write::\n\n   .. trm-solution::\n\n   Shown. Also ``.. trm-solution::``.",
        "two.md": "````md\n```{trm-solution}\nShown.\n```\n````\n\n`{trm-solution}` is a name.",
    }
    book = Book(tmp_path, pages)
    book.build()
    assert "Shown." in book.html("one")
    assert "Shown." in book.html("two")


def test_practice_is_refused_with_blanks(tmp_path):
    book = Book(
        tmp_path, {"page.rst": ".. trm-trace::\n   :practice:\n   :blank: 1\n\n   (* 111 111)"}
    )
    book.run()
    assert "page.rst:4: WARNING" in book.warnings[0]
    assert "cannot go with blank" in book.warnings[0]
    assert files_holding(book.out, "12321") == []


def test_a_hidden_block_with_a_fault_stays_hidden(tmp_path):
    page = (
        ".. trm-problem::\n\n   .. trm-define:: answer\n      :hidden:\n\n      (define (zebra x)"
    )
    book = Book(tmp_path, {"page.rst": page})
    book.run("html", "-d", str(tmp_path / "doctrees"))
    assert "never closed" in book.warnings[0]
    assert files_holding(book.out, "zebra") == []


@pytest.mark.parametrize("name", ["copy.txt", "trm-copy.txt"])
def test_a_stray_copy_of_a_page_fails_every_build(tmp_path, name):
    book = Book(tmp_path, {"page.rst": ".. trm-problem::\n\n   .. trm-solution::\n\n      42"})
    (book.build() / name).write_bytes((book.source / "page.rst").read_bytes())
    assert (book.run(), book.run()) == (1, 1)
