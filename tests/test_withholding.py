"""What only solutions refer to, the audit, and problem sets as they are really set."""

import json
import re

import pytest
from books import Book, compile_latex, files_holding, page_text, pdf_pages
from random_sheets import SVG, random_book

pytestmark = pytest.mark.needs("pdftotext")
IFCONFIG = 'extensions += ["sphinx.ext.ifconfig"]\n'
SOLUTIONS = ("-D", "trm_edition=solutions")
ANSWER = "The zebra needs exactly seventeen reductions before it stops."


def problem(solution, question="A question."):
    return f".. trm-problem::\n\n   {question}\n\n   .. trm-solution::\n\n      {solution}\n\n"


@pytest.mark.parametrize("seed", [1, 2])
def test_random_sheets_publish_no_secret_and_lose_no_public_word(tmp_path, seed):
    pages, public, files = random_book(seed, 30)
    book = Book(tmp_path, pages, IFCONFIG)
    for name, text in files.items():
        book.write(name, text)
    assert book.run() == 0
    assert files_holding(book.out, "zebra") == []
    assert [w for w in book.warnings if "are withheld from students" not in w] == []
    for page, words in public.items():
        assert [word for word in words if word not in book.html(page)] == [], page
    assert book.html("references").count("Public.") == files["references.rst"].count("Public.")
    assert sum(map(len, public.values())) > 300


def test_what_the_public_text_also_refers_to_stays(tmp_path):
    shared = "|word| [#note]_ [Key]_ :doc:`extra` :doc:`lecture`"
    page = problem(shared, shared) + ".. |word| replace:: kept\n.. [#note] Kept.\n.. [Key] Kept.\n"
    book = Book(tmp_path, {"set.rst": page, "lecture.rst": "Kept."})
    book.write("extra.rst", ":orphan:\n\nExtra\n=====\n\nKept.")
    book.build()
    assert page_text(book.html("set")).lower().count("kept") == 3
    assert "Kept." in book.html("extra")
    assert "Kept." in book.html("lecture")


def test_a_page_follows_what_refers_to_it_from_build_to_build(tmp_path):
    book = Book(tmp_path, {"set.rst": ":doc:`worked`"})
    book.write("worked.rst", ":orphan:\n\nWorked\n======\n\nZEBRA :ref:`deeper`")
    book.write("deeper.rst", ":orphan:\n\n.. _deeper:\n\nDeeper\n======\n\nZEBRA :doc:`worked`")
    for text, is_shown in ((":doc:`worked`", True), (problem(":doc:`worked`"), False)) * 2:
        book.write_page("set.rst", text)
        assert (
            {"worked.html", "deeper.html"} <= {*files_holding(book.build(), "ZEBRA")}
        ) == is_shown
        assert bool(files_holding(book.out, "ZEBRA")) == is_shown


def test_unnamed_footnotes_that_do_not_pair_off_are_withheld(tmp_path):
    page = problem("[#]_ [#]_") + "After [#]_.\n\n.. [#] ZEBRA\n.. [#] ZEBRA\n"
    book = Book(tmp_path, {"set.rst": page})
    book.run()
    assert files_holding(book.out, "ZEBRA") == []
    assert "do not pair off" in book.warnings[0]


def test_a_hidden_block_in_a_problem_cannot_be_copied(tmp_path):
    page = """
        .. trm-define:: model
           :hidden:

           (define (f) (if #t 1 'ZEBRA))

        .. trm-problem::

           .. trm-trace::
              :use: model
              :show: ends

              (f)
    """
    assert files_holding(Book(tmp_path, {"set.rst": page}).build(), "ZEBRA") == []


def test_a_notebook_is_screened_and_its_copy_cleaned(tmp_path):
    source = "# Sheet\n\n````{trm-problem}\nAsked.[^a]\n```{trm-solution}\nZEBRA[^b]\n```\n````\n"
    source += "\n[^a]: Public note.\n\n[^b]: ZEBRA\n"
    slip = "````{trm-problem}\n```trm-solution\nZEBRA\n```\n````\n"
    cells = [{"cell_type": "markdown", "metadata": {}, "source": text} for text in (source, slip)]
    book = Book(tmp_path, {}, 'extensions = ["trmdoc", "myst_nb"]\nnb_execution_mode = "off"')
    book.write(
        "set.ipynb",
        json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells}),
    )
    book.write("index.rst", "Course\n======\n\n.. toctree::\n\n   set\n")
    assert book.run(out="site/html") == 0
    assert files_holding(tmp_path / "site", "ZEBRA") == []
    assert {"html/set.html", "jupyter_execute/set.ipynb"} <= {
        *files_holding(tmp_path / "site", "Public note")
    }


def test_the_screen_reads_markdown_with_its_own_settings(tmp_path):
    matter = "---\nmyst:\n  enable_extensions: [colon_fence, substitution]\n  substitutions:\n"
    page = matter + "    a: ZEBRA\n---\n# Set\n\n::::{trm-problem}\n:::{trm-solution}\n{{a}}\n:::\n"
    page += (
        "::::\n\nOne.\n\n```{include} bank.md.inc\n```\n\n<!--\n```{trm-derivation}\n1\n--> ZEBRA\n"
    )
    page += "```\n```{trm-solution}\nZEBRA\n```\n-->\n\nThree."
    bank = "````{trm-problem}\n```trm-solution\nZEBRA\n```\n\nTwo.\n````\n"
    book = Book(
        tmp_path, {"set.md": "", "bank.md.inc": bank}, 'myst_fence_as_directive = ["trm-solution"]'
    )
    book.write("set.md", page)
    assert files_holding(book.build(), "ZEBRA") == []
    assert re.findall(r"One\.|Two\.|Three\.", book.html("set")) == ["One.", "Two.", "Three."]


# The audit


def test_a_copy_that_the_build_made_is_removed(tmp_path):
    pages = {
        "set.rst": problem(f"{ANSWER}\n\n      .. image:: extra/tree.svg") + ":download:`set.rst`",
        "extra/notes.txt": f"Draft.\n{ANSWER.upper()}",
        "extra/tree.svg": SVG.format("zebra"),
        "extra/harmless.txt": "The zebra needs exactly".replace("zebra", "horse"),
    }
    book = Book(tmp_path, pages, 'html_extra_path = ["extra"]')
    assert book.run() == 0
    assert files_holding(book.out, "zebra") == []
    assert (book.out / "harmless.txt").exists()
    assert sorted(re.match(r"set\.rst:(\d+): .*/(\S+),", w).groups() for w in book.warnings) == [
        ("10", "notes.txt"),
        ("10", "set.rst"),
    ]


def test_a_file_that_no_build_wrote_fails_the_build_and_stays(tmp_path):
    book = Book(tmp_path, {"set.rst": problem(ANSWER)})
    (book.build() / "old.html").write_text(f"<p>{ANSWER.replace('exactly', '<b>exactly</b>')}</p>")
    for _ in range(2):
        assert book.run() == 1
        assert re.match(r"set\.rst:10: ERROR: .*old\.html", book.warnings[0])
        assert (book.out / "old.html").exists()


@pytest.mark.parametrize("builder", ["html", "trmpdf"])
def test_a_page_that_shows_a_solution_fails_the_build(tmp_path, builder):
    book = Book(tmp_path, {"set.rst": problem(ANSWER), "how.rst": ".. literalinclude:: set.rst"})
    assert book.run(builder) == 1
    assert not any(name.endswith((".html", ".pdf")) for name in files_holding(book.out, "zebra"))


def test_what_is_public_anyway_is_no_leak(tmp_path):
    program = "(define (factorial number) (if (= number 0) 1 (* number (factorial (- number 1)))))"
    computed = (
        "(* number#1 (factorial (- number#1 1))) The test is false, so the alternative remains"
    )
    pages = {
        "lecture.rst": f"{ANSWER}\n\n.. trm-trace:: f.scm\n\n.. literalinclude:: quote.txt",
        "set.rst": problem(
            f"{ANSWER} ``{program} {computed}`` Quoted words come from another file."
        ),
        "f.scm": f"{program} (factorial 2)",
        "quote.txt": "Quoted words come from another file.",
    }
    book = Book(tmp_path, pages)
    book.build()
    assert "alternative remains" in book.html("lecture")


# Problem sets


def test_variants_follow_their_tags(tmp_path):
    variant = """
.. only:: {0}

   .. trm-define:: n

      (define n {1})

   .. trm-problem:: {0}
      :points: {1}
"""
    page = variant.format("morning", 3) + variant.format("evening", 4)
    page += "\nSquare :trm-value:`(* n n)`.\n\n.. trm-trace::\n   :use: n\n\n   (+ n 100)\n"
    book = Book(tmp_path, {"exam.rst": page})
    for tag, n, other in (("morning", 3, "evening"), ("evening", 4, "morning")):
        book.build("html", "-t", tag)
        text = page_text(book.html("exam"))
        for words in (f"Problem 1. {tag}", f"Total: {n} points", f"Square {n * n}.", f"10{n}"):
            assert words in text
        assert not {"exam.html", "searchindex.js"} & {*files_holding(book.out, other)}


def test_a_slip_to_find(tmp_path):
    page = ".. trm-derivation::\n   :wrong: {}\n\n   (+ 1 (* 2 3))\n   --> (+ 1 5)\n   --> {}\n"
    book = Book(tmp_path, {"set.rst": page.format(1, 6)})
    book.build()
    assert "".join(page_text(book.html("set")).split()).endswith("0(+1(*23))1(+15)26")
    book.build("html", *SOLUTIONS, out="solutions")
    assert "(* 2 3) is 6, not 5. It could be (+ 1 6)." in page_text(book.html("set"))
    assert "(+ 1 5) is 6" in page_text(book.html("set"))
    book.write_page(
        "set.rst",
        page.format(1, 7) + "\n" + page.format(2, 6).replace("5", "6").replace("> 6", "> 7"),
    )
    book.run()
    assert "step 2 is wrong" in book.warnings[0]
    assert "names step 2, but that step is right" in book.warnings[1]


def test_links_and_headings_follow_numfig_format(tmp_path):
    page = "````{trm-problem} Sums\n:name: p\n```{trm-solution}\n:name: s\nA.\n```\n````\n\n"
    page += "See [](#p); {numref}`p`; [](#s); {ref}`s`; {numref}`s`."
    book = Book(
        tmp_path, {"set.md": page, "other.md": "[](#p)"}, 'numfig_format = {"problem": "Task %s"}'
    )
    book.build("html", *SOLUTIONS, out="solutions")
    assert "Task 1. Sums" in page_text(book.html("set"))
    assert "See Task 1: Sums; Task 1; " + "Solution to Task 1; " * 2 in page_text(book.html("set"))
    assert "Task 1: Sums" in page_text(book.html("other"))
    book.build()
    assert "Task 1; the solutions; the solutions; the solutions." in page_text(book.html("set"))


HANDOUT = 'trm_pdf_documents = [("index", "book", "Book"), ("set", "set", "Set")]\n'


def test_writing_space_only_in_handouts(tmp_path):
    page = problem("A.").replace("n::\n\n      A", "n::\n      :space: 60\n\n      A")
    page += ".. trm-trace::\n   :blank: 1\n\n   (+ 1 2)"
    book = Book(tmp_path, {"set.rst": page}, HANDOUT + 'trm_writing_space = "handouts"')
    book.build()
    assert "trm-space" not in book.html("set")
    out = book.build("trmpdf")
    assert [len(pdf_pages(out / name)) for name in ("book.pdf", "set.pdf")] == [3, 3]
    assert "1 ?" in pdf_pages(out / "book.pdf")[-1]


@pytest.mark.parametrize(
    "route", ["trmpdf", pytest.param("latex", marks=pytest.mark.needs("latexmk"))]
)
def test_writing_space_stays_with_its_question(tmp_path, route):
    space = "n::\n      :space: 11\n\n      A"
    page = "".join(problem("A.", "Filler.\n\n   " * n + "Asked.") for n in (3, 9, 1, 7, 12, 2))
    out = Book(tmp_path, {"set.rst": page.replace("n::\n\n      A", space)}, HANDOUT).build(route)
    if route == "latex":
        compile_latex(out)
    assert all("Asked." in page for page in pdf_pages(out / "set.pdf"))


def test_a_pdf_whose_entry_has_gone_is_removed(tmp_path):
    book = Book(tmp_path, {"set.rst": problem("A.")}, HANDOUT)
    (book.build("trmpdf", *SOLUTIONS) / "mine.pdf").write_text("not made by the build")
    book.write("conf.py", 'project = "Course"\nextensions = ["trmdoc"]')
    out = book.build("trmpdf", *SOLUTIONS)
    assert sorted(pdf.name for pdf in out.glob("*.pdf")) == ["course.pdf", "mine.pdf"]


DESIGN = """extensions += ["sphinx_design"]
myst_enable_extensions = ["substitution"]
myst_substitutions = {"answer": "[It](key.md)"}
"""
BLANK = ".. trm-trace::\n   :blank: 1\n   :notes:\n      1: {}\n\n   (+ 1 (+ 2 3))\n\n"
SLIP = ".. trm-derivation::\n   :wrong: 1\n   :notes:\n      1: {}\n\n   (+ 1 2) --> 4\n\n"
FOR_SOLUTIONS = '.. ifconfig:: trm_edition == "solutions"\n\n   '


def in_markdown(solution):
    return f"`````{{trm-problem}}\nWhy?\n\n````{{trm-solution}}\n{solution}\n````\n`````\n\n"


def test_every_way_for_hidden_text_to_refer_to_something(tmp_path):
    pages = {
        "glob.rst": FOR_SOLUTIONS + ".. toctree::\n      :glob:\n\n      keys/g*",
        "blank.rst": BLANK.format("[#a]_ |b| :doc:`keys/a`")
        + ".. [#a] ZEBRA\n.. |b| replace:: ZEBRA",
        "slip.rst": SLIP.format("See [#]_.") + ".. [#] ZEBRA",
        "quoted.rst": problem('It is "lazy"[#]_.') + ".. [#] ZEBRA",
        "star.rst": problem(".. image:: _static/star.*"),
        "picture.rst": problem("|it|") + ".. |it| image:: _static/it.svg",
        "named.md": in_markdown("[It][r]") + "[r]: keys/b.md",
        "spaced.md": in_markdown("[It](<keys/c c.md>) [It](keys/d%20d.md) {{ answer }}"),
        "buttons.md": in_markdown("```{button-ref} keys/e\n```\n```{card}\n:link: keys/f\n```"),
    }
    book = Book(tmp_path, pages, IFCONFIG + DESIGN + 'html_static_path = ["_static"]')
    for name in ("key", *(f"keys/{each}" for each in ("a", "b", "c c", "d d", "e", "f", "g"))):
        book.write(f"{name}.md", "---\norphan: true\n---\n# Key\n\nZEBRA")
    for name in ("star", "it"):
        book.write(f"_static/{name}.svg", SVG.replace("</svg>", f"<!-- ZEBRA {name} --></svg>"))
    assert files_holding(book.build(), "ZEBRA") == []
    book.write("keys/g2.md", "---\norphan: true\n---\n# Key\n\nZEBRA")
    assert files_holding(book.build(), "ZEBRA") == []


def test_a_download_of_a_page_with_a_short_answer_is_removed(tmp_path):
    book = Book(tmp_path, {"set.rst": ":download:`set.rst`\n\n" + problem("42")})
    book.run()
    assert "has been removed from the student edition" in "".join(book.warnings)
    assert list(book.out.glob("_downloads/*/*")) == []


def test_what_only_looks_like_a_secret_stays(tmp_path):
    question = "Explain why `normal order <https://example.org/x>`_ evaluation terminates here too."
    item = "- Right::\n\n       (f 1)\n\n     .. trm-solution::\n\n        Yes.\n\n   - Kept."
    script = 'var a = "<!--", kept = 1, b = "-->";'
    pages = {
        "restated.rst": problem("Normal order evaluation terminates here too.", question),
        "code.rst": problem("Use ``lambda``, or `lambda`. See :doc:`syllabus`."),
        "item.rst": f".. trm-problem::\n\n   {item}",
        "raw.rst": problem("Yes.")
        + f'.. raw:: html\n\n   <a href="syllabus.html"></a><script>{script}</script>',
    }
    book = Book(tmp_path, pages)
    book.write("sheet.rst", ":orphan:\n\n.. _lambda:\n\nSheet\n=====\n\nKept.")
    book.write("syllabus.rst", ":orphan:\n\nSyllabus\n========\n\nKept.")
    book.build()
    assert [page for page in ("sheet", "syllabus", "item") if "Kept." not in book.html(page)] == []
    assert script in book.html("raw")
