"""The examples in the README and the manual, the starter, and the handbook."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import gallery
import pytest
import yaml
from books import REPOSITORY, Book, compile_latex, files_holding, pdf_pages, sphinx
from guile import verdicts
from PIL import Image

from trmdoc.cli import main
from trmdoc.views.options import OPTIONS

PAGES = [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("docs/*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
WITH_TRMDOC = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}


def examples(language, text=MANUAL):
    blocks = re.findall(r"(?ms)^(`{3,})(\w+)\n(.*?)^\1$", text)
    return [body for _, its_language, body in blocks if its_language == language]


def test_the_markup_examples_build(tmp_path):
    pages = {f"{s}{i}.{s}": body for s in ("rst", "md") for i, body in enumerate(examples(s))}
    book = Book(tmp_path, pages)
    book.build("html", "-D", "trm_edition=solutions")
    assert all("trm-" in book.html(name.partition(".")[0]) for name in pages)


def test_the_python_sessions_are_true():
    session = doctest.DocTestParser().get_doctest("\n".join(examples("pycon")), {}, "docs", None, 0)
    failed, attempted = doctest.DocTestRunner().run(session)
    assert attempted > 0 == failed


@pytest.mark.parametrize("example", examples("console"))
def test_the_commands_print_what_is_shown(example, tmp_path):
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", example):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=WITH_TRMDOC, capture_output=True, text=True
        )
        assert done.stderr == ""
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )


@pytest.fixture
def extended(tmp_path):
    """Runs Python on a copy of the source in which every recipe has been followed."""
    page = (REPOSITORY / "docs/architecture.md").read_text(encoding="utf-8")
    builtin, rule, form, its_rule, option, cell, column = examples("python", page)
    copy = shutil.copytree(REPOSITORY / "trmdoc", tmp_path / "trmdoc")
    for name, old, new in [
        ("builtins/library.py", "@builtin(", f"{builtin}\n@builtin("),
        ("rules/primitives.py", "@builtin_rule(", f"{rule}\n@builtin_rule("),
        ("forms/choices.py", "def _and(", f"{form}\ndef _and("),
        ("rules/conditionals.py", "import decisive", "import While, decisive"),
        ("rules/conditionals.py", "@rule(", f"{its_rule}\n@rule("),
        ("rules/shared.py", "= [", "= [primitives.negate, conditionals.while_,"),
        ("views/options.py", "    ast = ", f"    {option}    ast = "),
        ("views/tables/columns.py", "def columns(", f"{cell}\ndef columns("),
        ("views/tables/columns.py", "Column(term ", f"{column}, Column(term "),
    ]:
        text = (copy / name).read_text("utf-8")
        assert old in text
        (copy / name).write_text(text.replace(old, new, 1), "utf-8")
    return lambda *arguments: subprocess.check_output(
        [sys.executable, "-m", *map(str, arguments)], cwd=tmp_path, text=True
    )


def test_a_rule_and_a_builtin_can_be_added_as_described(extended):
    printed = extended("trmdoc", "trace", "-e", '(not (string-reverse "ab"))')
    assert 'not: `"ba"` counts as true.' in printed


@pytest.mark.needs("guile")
@pytest.mark.parametrize("model", ["trm", "letrec", "substitution"])
def test_a_special_form_can_be_added_as_described(extended, model):
    source = """(define n 0) (define (count) (while (< n 3) (set! n (+ n 1))) n)
                (define (f while) (+ (count) (while 2))) (f -)"""
    run = json.loads(extended("trmdoc", "trace", "--format=json", "--model", model, "-e", source))
    assert run["value"] == "1"
    assert [row["rule"] for row in run["rows"]].count("while") == 4
    assert set(verdicts([(row["program"], "1") for row in run["rows"]])) == {"ok"}


@pytest.mark.needs("pdftotext")
@pytest.mark.parametrize("builder", ["html", "text", "latex", "trmpdf"])
def test_a_column_and_its_option_can_be_added_as_described(extended, builder, tmp_path):
    book = Book(tmp_path, {"page.rst": ".. trm-trace::\n   :sizes:\n\n   (+ 1 2)"})
    extended("sphinx", "-qW", "-b", builder, book.source, tmp_path / "out")
    assert files_holding(tmp_path / "out", "1 long")
    assert "1 long" in extended("trmdoc", "trace", "--sizes", "-e", "(+ 1 2)")


@pytest.mark.needs("pdftotext")
def test_the_pictures_are_up_to_date_and_show_every_directive(tmp_path):
    pdfs = gallery.settings(tmp_path)
    assert {*pdfs} == {*REPOSITORY.glob("docs/gallery/*")}
    stale = [
        p.name for p, pdf in pdfs.items() if Image.open(p).text["Words"] != gallery.words_of(pdf)
    ]
    assert stale == [], "run `make gallery`"
    shown = (REPOSITORY / "docs/gallery.md").read_text(encoding="utf-8")
    assert {*re.findall(r"(?m)^\| `(trm-[a-z]+)`", MANUAL)} <= {
        *re.findall("trm-[a-z]+", shown),
        "trm-rule",
    }


def test_every_option_is_in_the_manual():
    assert {option.name for option in OPTIONS if f"`{option.name}`" not in MANUAL} == set()


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        prose = re.sub("`[^`\n]*`", "", page.read_text("utf-8"))
        for file, anchor in re.findall(r"\]\(([\w/.]*)#?([\w-]*)\)", prose):
            headings = re.findall(
                r"(?m)^#+ (.*)", (page.parent / (file or page)).read_text("utf-8")
            )
            assert anchor in [
                "",
                *(
                    re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                    for heading in headings
                ),
            ]


@pytest.mark.needs("pdftotext")
def test_the_starter_builds_and_overwrites_nothing(tmp_path, capsys):
    notes = tmp_path / "my notes"
    assert main(["init", str(notes)]) == main(["build", "--strict", str(notes)]) == 0
    assert files_holding(notes / "_build/student", "cannot be called") == []
    assert "pdf/problems.pdf" in files_holding(notes / "_build/solutions", "cannot be called")
    (notes / "index.rst").write_text("Mine\n====\n\n.. trm-trace::\n\n   (")
    assert main(["init", str(notes)]) == 2
    assert (notes / "index.rst").read_text().startswith("Mine")
    assert main(["build", "--strict", str(notes)]) == 1
    assert "index.rst:6: WARNING" in capsys.readouterr().err


def test_the_recipes_for_publishing_gather_pages_and_pdfs(tmp_path):
    pages, read_the_docs = map(yaml.safe_load, examples("yaml"))
    jobs = read_the_docs["build"]["jobs"]["build"]
    steps = [step["run"] for step in pages["jobs"]["publish"]["steps"] if "run" in step][1:]
    script = " && ".join(["trmdoc init notes", *jobs["html"], *jobs["pdf"], *steps])
    environment = WITH_TRMDOC | {"READTHEDOCS_OUTPUT": "rtd"}
    subprocess.run(script, shell=True, cwd=tmp_path, env=environment, check=True)
    assert [pdf.name for pdf in tmp_path.glob("rtd/pdf/*")] == ["notes.pdf"]
    for site in ("rtd/html", "notes/_build/student/html"):
        assert {"index.html", "problems.pdf"} <= {file.name for file in (tmp_path / site).iterdir()}


@pytest.mark.needs("latexmk", "pdftotext")
@pytest.mark.parametrize("edition", ["student", "solutions"])
def test_the_handbook_compiles_with_pdflatex(edition, tmp_path):
    done = sphinx(
        "-qW", "-b", "latex", "-D", f"trm_edition={edition}", REPOSITORY / "book", tmp_path
    )
    assert (done.returncode, done.stderr) == (0, "")
    compile_latex(tmp_path)
    assert len(pdf_pages(tmp_path / "handbook.pdf")) > 40
    assert all("Total: 40 points" in pdf_pages(tmp_path / f"ps{n}.pdf")[-1] for n in (1, 2, 3, 4))
