"""Real Sphinx builds of small books."""

import os
import re
import subprocess
import sys
import textwrap
import unicodedata
import zipfile
from collections import namedtuple
from html import unescape
from pathlib import Path

REPOSITORY = Path(__file__).parents[1]
CONF = 'project = "Course"\nextensions = ["trmdoc", "myst_parser"]\n'
FACT = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))"
Word = namedtuple("Word", "text page left top right bottom page_width")


class Book:
    def __init__(self, folder, pages, conf=""):
        """A page that is not the index gets a title, so that its text starts at line 4."""
        self.folder = Path(folder)
        self.source = self.folder / "source"
        names = [name.rpartition(".")[0] for name in pages if name.endswith((".rst", ".md"))]
        toctree = "".join(f"   {name}\n" for name in names)
        self.write("conf.py", CONF + conf)
        self.write("index.rst", f"Course\n======\n\n.. toctree::\n   :numbered:\n\n{toctree}")
        for name, text in pages.items():
            self.write_page(name, text)

    def write(self, name, text):
        path = self.source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def write_page(self, name, text):
        title = Path(name).stem.title()
        heading = {".rst": f"{title}\n{'=' * len(title)}\n\n", ".md": f"# {title}\n\n\n"}
        self.write(name, heading.get(Path(name).suffix, "") + textwrap.dedent(text).lstrip("\n"))

    def run(self, builder="html", *options, out=None):
        self.out = self.folder / (out or builder)
        done = sphinx("-q", "-b", builder, *options, self.source, self.out)
        assert "Traceback" not in done.stderr, done.stderr
        self.printed = done.stdout
        self.warnings = done.stderr.replace(f"{self.source}{os.sep}", "").splitlines()
        return done.returncode

    def build(self, builder="html", *options, out=None):
        """A build that must give no warning."""
        assert self.run(builder, "-W", *options, out=out) == 0, "\n".join(self.warnings)
        return self.out

    def html(self, page):
        return (self.out / f"{page}.html").read_text(encoding="utf-8")


def sphinx(*arguments):
    command = [sys.executable, "-m", "sphinx", "--no-color", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def pdf_text(path, *options):
    command = ["pdftotext", "-layout", *options, str(path), "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def pdf_pages(path):
    pages = pdf_text(path).replace("\u2060", "").split("\f")[:-1]
    return [" ".join(page.split()) for page in pages]


def compile_latex(folder):
    done = subprocess.run(
        ["make", "all-pdf", "LATEXMKOPTS=-silent -halt-on-error"],
        cwd=folder,
        capture_output=True,
        stdin=subprocess.DEVNULL,
        check=False,
    )
    logs = "".join(log.read_text(errors="replace") for log in Path(folder).glob("*.log"))
    faults = re.findall(
        r"(?m)^!.*|^Overfull.*|^Missing char.*|.*(?:undefined|multiply def).*", logs
    )
    assert (done.returncode, faults) == (0, [])


def files_holding(folder, word):
    """Every file that has the word in its name or content, also inside archives and PDFs."""
    found = []
    for path in filter(Path.is_file, Path(folder).rglob("*")):
        content = path.name.encode() + path.read_bytes()
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                content += b"".join(map(archive.read, archive.namelist()))
        if path.suffix == ".pdf":
            content += pdf_text(path).encode()
        if word.lower().encode() in content.lower():
            found.append(path.relative_to(folder).as_posix())
    return found


def pdf_words(path):
    """Each word's text, page and box, and the width of its page."""
    for number, page in enumerate(pdf_text(path, "-bbox").split("<page ")[1:], 1):
        width = float(re.match(r'width="([\d.]+)', page)[1])
        for *box, word in re.findall(
            r'<word \w+="(.*?)" \w+="(.*?)" \w+="(.*?)" \w+="(.*?)">(.*?)<', page
        ):
            yield Word(unescape(word), number, *map(float, box), width)


def plain(text):
    """Without white space, and with mathematical letters as ordinary ones."""
    return unicodedata.normalize("NFKD", "".join(text.split()))


def page_text(html):
    body = html.partition('role="main">')[2].partition('<div class="sphinxsidebar"')[0]
    return unescape(re.sub(r"<[^>]*>", "", body))
