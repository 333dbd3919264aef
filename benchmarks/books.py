"""Building books."""

import compileall
import os
import re
import shutil
import subprocess
import sys
import textwrap
import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import Result, best_times
from trmdoc.printing.layout import line_text
from trmdoc.reading.source import Source
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.steps import step_table

_TRACES_A_PAGE = 10
_REPOSITORY = Path(__file__).parents[1]
_RELEASE = "210bbde"


def _program(number: int) -> str:
    """Fifty steps, and no two programs alike."""
    return f"(define (f n) (if (= n 0) {number} (* n (f (- n 1))))) (f 5)"


def _as_trace(number: int) -> str:
    return f".. trm-trace::\n   :show: all\n\n   {_program(number)}\n\n"


def _as_code_blocks(number: int) -> str:
    """The same rows, without their rules and sentences, as an author would paste them."""
    table, _ = step_table(Job(Source(_program(number)), Options(show="all"), Path()))
    rows = ("\n".join(map(line_text, row.lines)) for row in table.rows if row.kind == "step")
    return "".join(f".. code-block:: scheme\n\n{textwrap.indent(row, '   ')}\n\n" for row in rows)


def _as_one_code_block(number: int) -> str:
    header = ".. code-block:: scheme\n\n"
    return header + _as_code_blocks(number).replace(f"\n{header}", "").removeprefix(header)


def _write_book(folder: Path, traces: int, write: Callable[[int], str]) -> Path:
    folder.mkdir()
    (folder / "conf.py").write_text('extensions = ["trmdoc"]' if write is _as_trace else "")
    (folder / "index.rst").write_text("Book\n====\n\n.. toctree::\n   :glob:\n\n   p*\n")
    for start in range(0, traces, _TRACES_A_PAGE):
        body = "".join(map(write, range(start, start + _TRACES_A_PAGE)))
        (folder / f"p{start}.rst").write_text(f"Page\n====\n\n{body}", encoding="utf-8")
    return folder


def _cold_build(book: Path) -> None:
    out = book.with_suffix(".out")
    shutil.rmtree(out, ignore_errors=True)
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", book, out], check=True)


def cold_builds() -> Iterator[Result]:
    plans = [(200, _as_trace), (200, _as_code_blocks), (200, _as_one_code_block), (20, _as_trace)]
    with TemporaryDirectory() as folder:
        books = [_write_book(Path(folder, str(i)), *plan) for i, plan in enumerate(plans)]
        ours, by_row, by_trace, few = best_times(
            *(partial(_cold_build, b) for b in books), rounds=3
        )
    for pasted, how, target in (
        (by_row, "a code block for each row", 1),
        (by_trace, "one for each trace", 1.25),
    ):
        what = f"Cold HTML build of 200 traces, against {how}"
        measured = f"{ours / pasted:.2f}× ({ours:.1f} s against {pasted:.1f} s)"
        yield Result(what, measured, f"at most {target}×", ours / pasted <= target)
    yield Result("200 traces against 20", f"{ours / few:.1f}×", "at most 11×", ours / few <= 11)


def _release(folder: Path) -> tuple[Path, dict[str, str]]:
    """Its handbook, and an environment in which `python -m trmdoc` is the first release."""
    archive = subprocess.check_output(["git", "archive", _RELEASE], cwd=_REPOSITORY)
    subprocess.run(["tar", "x", "-C", folder], input=archive, check=True)
    needs = Path(sys.prefix, "release-needs")
    if not needs.exists():
        install = [sys.executable, "-m", "pip", "install", "--quiet", "ziamath", "latex2mathml"]
        subprocess.run([*install, "--target", str(needs)], check=True)
    for code in (folder, _REPOSITORY / "trmdoc", _REPOSITORY / "sphinx_ext"):
        compileall.compile_dir(code, quiet=1)  # as installing a wheel does
    return folder / "book", os.environ | {"PYTHONPATH": f"{folder}{os.pathsep}{needs}"}


def rebuilds() -> Iterator[Result]:
    def build(
        book: Path, environment: Mapping[str, str], *, before: Callable[[Path], object]
    ) -> None:
        before(book)
        command = [sys.executable, "-m", "trmdoc", "build"]
        subprocess.run(command, cwd=book, env=environment, capture_output=True, check=True)

    def edit(book: Path) -> None:
        with (book / "processes.rst").open("a") as chapter:
            chapter.write("\nOne more sentence.\n")

    plans: list[tuple[str, Callable[[Path], object], float]] = [
        ("cold", lambda book: shutil.rmtree(book / "_build", ignore_errors=True), 0.6),
        ("after editing one chapter", edit, 0.45),
        ("with nothing changed", lambda _: None, 0.15),
    ]
    with TemporaryDirectory() as folder:
        book, environment = _release(Path(folder))
        sides = (shutil.copytree(book, Path(folder, "copy")), os.environ), (book, environment)
        for when, before, target in plans:
            ours, theirs = best_times(
                *(partial(build, *side, before=before) for side in sides), rounds=3
            )
            measured = f"{ours / theirs:.2f}× ({ours:.1f} s against {theirs:.1f} s)"
            what = f"`trmdoc build` {when}, against the first release"
            yield Result(what, measured, f"at most {target}×", ours / theirs <= target)


def audits() -> Iterator[Result]:
    """The audit is the last thing that a student build does, so its time can be read off."""
    conf = """
import time
def setup(app):
    for priority in (989, 991):
        app.connect("build-finished", lambda *_: print(time.perf_counter()), priority=priority)
"""
    with TemporaryDirectory() as folder:
        book = Path(folder, "book")
        shutil.copytree(_REPOSITORY / "book", book, ignore=lambda *_: ["_build"])
        (book / "conf.py").write_text((book / "conf.py").read_text() + conf)
        started = time.perf_counter()
        command = [sys.executable, "-m", "sphinx", "-q", "-d", f"{folder}/doctrees"]
        before, after = map(float, subprocess.check_output([*command, book, book / "out"]).split())
        share = (after - before) / (time.perf_counter() - started)
    what = "The audit's share of a cold student build of the handbook"
    yield Result(what, f"{share:.1%}", "under 5%", share < 0.05)


def formulas() -> Iterator[Result]:
    """Thirty chapters, in which every fifth formula is displayed. They are those of the tests."""
    samples = (_REPOSITORY / "tests/formulas.txt").read_text("utf-8").splitlines()
    displays = [each for each in samples if not re.search(r"\\(label|eqref|let)", each)]
    with TemporaryDirectory() as folder:
        book = _write_book(Path(folder, "book"), 0, _as_trace)
        for chapter in range(30):
            text = "Chapter\n=======\n\n"
            for n in range(chapter * 20, chapter * 20 + 20):
                inline = (f":math:`{samples[(4 * n + i) % 80]} + {n}`" for i in range(4))
                text += f"We have {', and so '.join(inline)}.\n\n"
                text += f".. math:: {displays[n % len(displays)]}\n\n"
            (book / f"p{chapter}.rst").write_text(text, encoding="utf-8")
        started = time.perf_counter()
        command = [sys.executable, "-m", "sphinx", "-q", "-W", "-b", "trmpdf"]
        _, status, usage = os.wait4(subprocess.Popen([*command, book, book / "out"]).pid, 0)
        seconds, memory = time.perf_counter() - started, usage.ru_maxrss / 1000
        size = sum(pdf.stat().st_size for pdf in book.glob("out/*.pdf")) / 10**6
    is_met = not status and seconds < 30 and memory < 500 and size < 5
    measured = f"{seconds:.0f} s, {memory:.0f} MB of memory, a file of {size:.1f} MB"
    yield Result("A PDF of 3,000 formulas", measured, "under 30 s, 500 MB and 5 MB", is_met)
