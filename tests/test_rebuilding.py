"""Serial, parallel and incremental builds, and the other builders."""

import random
import re
import shutil
import subprocess
import sys
import time
import zipfile
from xml.etree import ElementTree

import pytest
from books import CONF, FACT, REPOSITORY, Book, sphinx
from test_directives import showcase

from trmdoc.cli import main

PAGE = ".. trm-trace::\n   :use: lib.scm\n   :tree: 0\n   :caption: One\n\n   (+ x {})\n"
PAGES = {f"p{n}.rst": PAGE.format(n) for n in range(7)} | {
    "lib.scm": '(load "deeper.scm")',
    "deeper.scm": "(define x 100)",
    "last.rst": f".. trm-chart::\n\n   {FACT} (fact 3)\n",
}


def published(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".doctrees" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in files}


def drawn(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.rglob("trm-*.svg")}


def test_serial_parallel_and_incremental_builds_agree(tmp_path):
    book = Book(tmp_path, PAGES)
    book.build(out="incremental")
    book.write_page("last.rst", PAGES["last.rst"] + "\n.. trm-rules::\n")
    book.write("deeper.scm", "(define x 200)")
    serial = published(book.build(out="serial"))
    assert published(book.build("html", "-j", "2", out="parallel")) == serial
    assert published(book.build(out="incremental")) == serial
    assert "206" in book.html("p6")
    book.write_page("last.rst", PAGES["last.rst"])
    book.build(out="incremental")
    assert "last.html#" not in book.html("p6")


def test_a_changed_setting_or_a_new_file_refreshes_pages(tmp_path):
    book = Book(tmp_path, {"page.rst": '.. trm-trace::\n\n   (load "late.scm") ((λ (y) y) x)'})
    book.run()
    book.write("late.scm", "(define x 1)")
    book.build()
    assert "The call defines" in book.html("page")
    book.build("html", "-D", "trm_defaults.model=substitution")
    assert "The body, with" in book.html("page")


def test_a_file_that_comes_back_with_its_old_date_is_noticed(tmp_path):
    book = Book(tmp_path, {"page.rst": ".. trm-trace:: sum.scm", "sum.scm": "(+ 40 2)"})
    away = (book.source / "sum.scm").rename(tmp_path / "sum.scm")
    book.run()
    away.rename(book.source / "sum.scm")
    book.build()
    assert "Value after 1 step" in book.html("page")


def test_an_upgrade_refreshes_pages(tmp_path, monkeypatch):
    for folder, package in (("trmdoc", "trmdoc"), ("sphinx_ext", "trmdoc_sphinx")):
        shutil.copytree(REPOSITORY / folder, tmp_path / package)
    monkeypatch.chdir(tmp_path)  # `python -m` imports from here first
    book = Book(tmp_path, {"page.rst": ".. trm-trace::\n\n   1"})
    book.build()
    view = tmp_path / "trmdoc/views/tables/steps.py"
    view.write_text(view.read_text(encoding="utf-8").replace("The program.", "Anew."), "utf-8")
    book.build()
    assert "Anew." in book.html("page")


def test_no_figure_is_drawn_twice(tmp_path):
    book = Book(tmp_path, PAGES)
    build = [sys.executable, "-m", "trmdoc", "build", book.source, "-o", tmp_path / "out"]
    subprocess.run([*build, "--edition", "student", "--format", "html"], check=True)
    figures = drawn(tmp_path / "out/.cache")
    book.write_page("last.rst", "More prose.\n\n" + PAGES["last.rst"])
    subprocess.run(build, check=True)
    assert len(figures) == 8
    assert drawn(tmp_path / "out/.cache") == figures


def test_a_killed_build_does_not_spoil_the_next(tmp_path):
    book = Book(tmp_path, PAGES)
    command = [sys.executable, "-m", "sphinx", "-q", book.source, tmp_path / "killed"]
    with subprocess.Popen(command) as build:
        while build.poll() is None and not list(tmp_path.glob("killed/*/*/trm-*.svg")):
            time.sleep(0.005)
        build.kill()
    assert published(book.build(out="killed")) == published(book.build())


@pytest.mark.parametrize("builder", ["dirhtml", "text", "man", "gettext", "epub"])
def test_other_builders(tmp_path, builder):
    conf = 'version = copyright = "1"\nsuppress_warnings = ["epub.unknown_project_files"]'
    out = Book(tmp_path, showcase("rst"), conf).build(builder)
    if builder == "epub":
        with zipfile.ZipFile(out / "Course.epub") as epub:
            assert "Value after 23" in "".join(
                ElementTree.parse(epub.open("page.xhtml")).getroot().itertext()
            )
        return
    file, words = {
        "dirhtml": ("page/index.html", 'src="../_images/trm-'),
        "text": ("page.txt", "Value after 23 steps: 2"),
        "man": ("course.1", "Value after 23 steps: 2"),
        "gettext": ("page.pot", 'msgid "Now a *definition*."'),
    }[builder]
    assert words in (out / file).read_text(encoding="utf-8")


def test_linkcheck_sees_the_links_beside_a_trace(tmp_path):
    pages = showcase("rst") | {"links.rst": "`Gone <missing.txt>`_"}
    book = Book(tmp_path, pages)
    done = sphinx("-q", "-b", "linkcheck", book.source, tmp_path / "out")
    assert "Traceback" not in done.stderr
    assert "[broken] missing.txt" in (tmp_path / "out/output.txt").read_text(encoding="utf-8")


def test_ids_are_unique_on_a_single_page(tmp_path):
    book = Book(tmp_path, PAGES | {"a.rst": ".. trm-rules::", "b.rst": ".. trm-rules::"})
    book.build("singlehtml")
    ids = re.findall(r' id="([^"]*)"', book.html("index"))
    assert len(ids) == len(set(ids)) > 60


def random_page(lot, number, pages):
    """Nearly all of it shows on, or comes from, other pages."""
    title, other = lot.choice(["Sums", "Products", "Powers"]), lot.choice(pages)
    parts = [
        f".. _part-{number}:\n\nOn {lot.choice(['this', 'that'])}\n-------",
        f".. trm-trace::\n   :use: lib.scm\n   :name: t{number}\n   :caption: {title}\n\n   x",
        f"See :ref:`part-{other}`, :numref:`t{other}`, :ref:`t{other}` and :doc:`p{other}`.",
    ]
    extras = [
        f".. trm-tree::\n   :caption: A tree\n\n   (* 2 {lot.randrange(3)})",
        ".. trm-expand::\n   :caption: First\n\n   (when 1 2)",
        ".. trm-rules::",
        f".. trm-problem:: {title}\n\n   .. trm-solution::\n\n      It is {lot.randrange(3)}.",
    ]
    parts[1:1] = lot.sample(extras, lot.randrange(3))
    return f"{title}\n{'=' * len(title)}\n\n" + "\n\n".join(parts) + "\n"


def test_after_random_edits_the_result_is_that_of_a_clean_build(tmp_path):
    lot, pages = random.Random(1), [0, 1, 2]
    conf = 'html_theme = "furo"\ntrm_pdf_documents = [("index", "all", "All"), ("p0", "one", "{}")]'
    book = Book(tmp_path, {"lib.scm": "(define x 0)"}, conf.format("One"))

    def write_page(number=None):
        number = lot.choice(pages) if number is None else number
        book.write(f"p{number}.rst", random_page(lot, number, [0, 1, 2]))

    def reorder():
        lot.shuffle(pages)
        entries = "".join(f"   p{number}\n" for number in pages)
        book.write("index.rst", f"Book\n====\n\n.. toctree::\n   :numbered:\n\n{entries}")

    def add_or_remove():
        if 3 in pages:
            pages.remove(3)
            (book.source / "p3.rst").unlink()
        else:
            pages.append(3)
            write_page(3)
        reorder()

    def build(folder, *options):
        assert main(["build", str(book.source), "-o", str(tmp_path / folder), *options]) == 0
        return [published(tmp_path / folder / edition) for edition in ("student", "solutions")]

    edits = [
        *(write_page, write_page, write_page, reorder, add_or_remove, add_or_remove),
        lambda: book.write("lib.scm", f"(define x {lot.randrange(99)})"),
        lambda: book.write("conf.py", CONF + conf.format("Another title")),
    ]
    for number in pages:
        write_page(number)
    reorder()
    build("kept")
    lot.shuffle(edits)
    for round_ in range(4):
        edits.pop()()
        build("kept", "--format", lot.choice(["html", "pdf"]))  # this one alone reads the edit
        edits.pop()()
        for kept, clean in zip(build("kept"), build(f"clean{round_}"), strict=True):
            assert [name for name in kept | clean if kept.get(name) != clean.get(name)] == []


def test_only_the_pdfs_whose_inputs_changed_are_compiled(tmp_path):
    conf = 'trm_pdf_documents = [("a", "a", "A"), ("b", "b", "B")]'
    book = Book(tmp_path, {"a.rst": "One.", "b.rst": "Two."}, conf)

    def compiled(*options):
        before = {pdf.name: pdf.stat().st_mtime_ns for pdf in tmp_path.glob("trmpdf/*.pdf")}
        pdfs = sorted(book.build("trmpdf", *options).glob("*.pdf"))
        assert len(pdfs) == 2
        return [pdf.name for pdf in pdfs if pdf.stat().st_mtime_ns != before.get(pdf.name)]

    assert (compiled(), compiled()) == (["a.pdf", "b.pdf"], [])
    book.write_page("b.rst", "Three.")
    assert compiled() == ["b.pdf"]
    (book.out / "a.pdf").write_bytes(b"spoilt")
    assert compiled() == ["a.pdf"]
    assert compiled("-D", "trm_paper=a5") == ["a.pdf", "b.pdf"]


def test_a_build_of_one_page_and_a_redirect_leave_nothing_wrong(tmp_path):
    book = Book(tmp_path, {"a.rst": "", "b.rst": "", "old.rst": ""}, 'html_extra_path = ["extra"]')
    book.write("extra/robots.txt", "")
    out = book.build()
    book.write("a.rst", "Renamed\n=======\n")
    assert sphinx("-q", book.source, out, book.source / "a.rst").returncode == 0
    book.build()
    assert "Renamed" in book.html("old")
    (book.source / "old.rst").unlink()
    book.write("extra/old.html", "Moved")
    book.run()
    assert book.html("old") == "Moved"
