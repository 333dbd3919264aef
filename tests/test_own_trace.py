"""Columns, plain traces, the PDF's style, and one trace in other formats."""

import os
import re
import subprocess
import sys

import nbformat
import pytest
from books import FACT, Book, pdf_text, pdf_words, plain
from markdown_it import MarkdownIt
from nbclient import NotebookClient
from PIL import Image
from test_directives import as_rst

from trmdoc.cli import main

SQUARE = "((lambda (x) (* x x)) (+ 1 2))"
AWKWARD = r"""(begin (display "<b>&\\ $x^2$ | `%` {#_} ~") '(λ-1 a--b))"""


@pytest.fixture
def printed(capsys):
    def run(*arguments):
        main(list(arguments))
        return capsys.readouterr().out

    return run


def test_a_plain_trace_of_calls_is_the_picture_of_a_process(printed):
    picture = printed(
        "trace", "--model=substitution", "--style=plain", "--show=calls", "-e", f"{FACT} (fact 2)"
    )
    assert picture.splitlines() == [
        *("(fact 2)", "(* 2 (fact 1))", "(* 2 (* 1 (fact 0)))", "(* 2 (* 1 1))", "(* 2 1)", "2")
    ]


def test_arrows_and_skipped_steps(printed):
    text = printed("trace", "--style=plain", "--arrow=⇒", "--show=0,1,last", "-e", SQUARE)
    assert text.splitlines() == [f"  {SQUARE}", "⇒ ((lambda (x) (* x x)) 3)", "  …", "⇒ 9"]
    text = printed("expand", "--style=plain", "--arrow==", "-e", "(when a b)")
    assert [line[:5] for line in text.splitlines()] == ["  (wh", "= (if"]


def test_plain_rows_of_several_forms_are_kept_apart(printed):
    text = printed("trace", "--style=plain", "-e", "(define x 1) (- x)")
    assert [row.strip() for row in re.split(r"\n *\n", text)] == [
        "(define x 1)\n(- x)",
        "(- 1)",
        "-1",
    ]


def test_the_sentences_of_a_process_say_what_waits(printed):
    text = printed("trace", "--model=substitution", "--show=calls", "-e", f"{FACT} (fact 2)")
    assert "There are 2 operations waiting for its result." in " ".join(text.split())


@pytest.mark.parametrize(
    ("columns", "header", "row"),
    [
        ("term", "Term", "3"),
        ("step,term", "Step Term", "1 3"),
        ("term,rule", "Term Rule", "3 primitive"),
        ("step,sentence", "Step Explanation", "1 `(+ 1 2)` is `3`."),
    ],
)
def test_columns(printed, columns, header, row):
    lines = printed("trace", "--columns", columns, "-e", "(+ 1 2)").splitlines()
    assert {header, row} <= {" ".join(line.split()) for line in lines}


def test_a_column_that_is_left_out_gives_its_room(printed):
    long = f"(+ {'1000000 ' * 7}1)"
    assert long in printed("trace", "--columns=term", "-e", long)
    assert long not in printed("trace", "--format=markdown", "-e", long)


@pytest.mark.needs("pdftotext")
@pytest.mark.parametrize(
    "start",
    [".. list-table::\n\n   * - {0}\n     - {0}", ".. grid:: 2\n\n   {1}\n\n   {1}"],
    ids=["table", "grid"],
)
def test_side_by_side_in_the_pdf_the_sentence_is_under_the_term(tmp_path, start):
    trace = ".. trm-trace::\n\n          (+ 20 22)"
    page = start.format(trace, f".. grid-item::\n\n       {trace}")
    book = Book(tmp_path, {"page.rst": page}, 'extensions += ["sphinx_design"]')
    words = [*pdf_words(book.build("trmpdf") / "course.pdf")]
    left, right = (word for word in words if word.text == "program.")
    term = next(word for word in words if word.text == "20")
    assert left.top == right.top > term.bottom - 1
    assert left.right < left.page_width / 2 < right.left


STYLE = """trm_pdf_style = {"font": "DejaVu Sans", "font_size": "14pt", "margin": "15mm",
                  "accent": "#8c1515", "preamble": "own.typ"}"""


@pytest.mark.needs("pdftotext")
def test_the_style_reaches_pages_tables_and_figures(tmp_path):
    page = "Some words.\n\n" + as_rst("trm-trace", {"chart": ""}, "(* 2 (+ 1 2))")
    book = Book(tmp_path, {"page.rst": page, "own.typ": '#show "words": "letters"'}, STYLE)
    pdf = book.build("trmpdf") / "course.pdf"
    some, letters = [word for word in pdf_words(pdf) if word.text in ("Some", "letters.")]
    assert some.left == pytest.approx(15 / 25.4 * 72, abs=0.5)
    assert letters.bottom - letters.top == pytest.approx(14)
    assert "DejaVuSans " in subprocess.check_output(["pdffonts", pdf], text=True)
    subprocess.run(
        [
            "pdftocairo",
            "-svg",
            "-f",
            str(some.page),
            "-l",
            str(some.page),
            pdf,
            tmp_path / "page.svg",
        ],
        check=True,
    )
    assert re.search(r"rgb\(54\.\d+%, ?8\.\d+%, ?8\.\d+%\)", (tmp_path / "page.svg").read_text())
    [chart] = book.build("html").glob("_images/*.svg")
    assert "#8c1515" in chart.read_text()
    assert "--trm-book-accent: #8c1515" in book.html("page")


def test_a_bad_style_is_a_warning_and_the_pdf_is_made(tmp_path):
    style = 'trm_pdf_style = {"font": "Nope", "margin": "wide", "colour": 1, "preamble": "own.typ"}'
    book = Book(tmp_path, {"page.rst": "Text.", "own.typ": "#nonsense()"}, style)
    assert book.run("trmpdf") == 0
    assert (book.out / "course.pdf").exists()
    told = ("no such font", "expected a length", "has no 'colour'", "preamble is left out")
    assert [fault for fault in told if fault not in "".join(book.warnings)] == []


def export(folder, name, *options, program=AWKWARD):
    assert main(["trace", "-e", program, "-o", str(folder / name), *options]) == 0
    return folder / name


def test_markdown_is_a_table_whose_code_is_as_typed(tmp_path):
    html = MarkdownIt("js-default").render(export(tmp_path, "t.md").read_text("utf-8"))
    assert html.count("<tr>") == 5
    assert "<code>&lt;b&gt;&amp;\\ $x^2$ | `%` {#_} ~</code>" in html


def test_html_stands_alone(tmp_path):
    page = export(tmp_path, "t.html").read_text("utf-8")
    assert "mark.trm-redex" in page
    assert "&lt;b&gt;&amp;" in page
    assert not re.search("<b>|<link|<script", page)


@pytest.mark.needs("pdflatex", "pdftotext")
@pytest.mark.parametrize(
    "document",
    [
        r"\documentclass{beamer}\begin{document}\begin{frame}{Title}%s\end{frame}\end{document}",
        r"\documentclass{article}\usepackage{xcolor}\begin{document}%s\end{document}",
    ],
    ids=["beamer", "article"],
)
@pytest.mark.parametrize("options", [(), ("--style=plain", "--arrow=⇒")])
def test_latex_goes_into_a_frame_or_an_article(tmp_path, document, options):
    table = export(tmp_path, "t.tex", *options).read_text("utf-8")
    (tmp_path / "main.tex").write_text(document % f"\n{table}", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    assert re.findall(r"(?m)^!.*|^Overfull.*|^Missing.*", log) == []
    text = plain(pdf_text(tmp_path / "main.pdf"))
    assert text.count(r'"<b>&\\$x^2$|`%`{#_}~"') >= 1
    assert "a--b" in text


@pytest.mark.needs("pdftotext")
def test_typst_can_be_included_and_pictures_are_cropped(tmp_path):
    import typst

    export(tmp_path, "t.typ")
    (tmp_path / "main.typ").write_text('Before #include "t.typ"')
    typst.compile(tmp_path / "main.typ", tmp_path / "main.pdf")
    for pdf in (tmp_path / "main.pdf", export(tmp_path, "t.pdf")):
        assert r'"<b>&\\$x^2$|`%`{#_}~"' in plain(pdf_text(pdf))
    assert export(tmp_path, "t.svg").read_text().startswith("<svg")
    width, height = Image.open(export(tmp_path, "t.png")).size
    assert width > 2 * height


def test_a_run_shows_as_its_table_in_a_real_kernel():
    cell = nbformat.v4.new_code_cell(f"import trmdoc\ntrmdoc.trace({SQUARE!r}, order='normal')")
    NotebookClient(nbformat.v4.new_notebook(cells=[cell]), kernel_name="python3").execute()
    html = cell.outputs[0]["data"]["text/html"]
    command = [sys.executable, "-m", "trmdoc", "trace", "--format=html", "--order=normal"]
    assert html in subprocess.check_output([*command, "-e", SQUARE], encoding="utf-8")
    assert "Value after 6 steps" in html


def test_an_output_that_is_a_link_or_a_pipe_is_written_through(tmp_path):
    (tmp_path / "link.md").symlink_to(tmp_path / "real.md")
    assert export(tmp_path, "link.md").is_symlink()
    os.mkfifo(tmp_path / "pipe.md")
    reader = os.open(tmp_path / "pipe.md", os.O_RDONLY | os.O_NONBLOCK)
    assert export(tmp_path, "pipe.md").is_fifo()
    assert os.read(reader, 10**5) == (tmp_path / "real.md").read_bytes()
