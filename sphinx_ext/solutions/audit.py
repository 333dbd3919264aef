"""After a student build, looking for the solutions' own words in all that will be published."""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from html import unescape
from itertools import chain
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from trmdoc.files import digest
from trmdoc.printing.layout import Span
from trmdoc.views.figures.figure import is_figure

from ..domain import trm_domain
from ..ledger import Ledger
from ..messages import warn
from ..nodes import Picture, StepTable
from .markups import lines_of
from .mentions import reach_of

_logger = logging.getLogger("trmdoc")
Phrasing = tuple[str, ...]  # some words in a row
_RUN = 6  # words
_DISTINCTIVE = 22  # letters in the different words of a run
_WORD = re.compile(r"[\u3040-\u9fff]|[^\W_\u3040-\u9fff]+")
_ASCII_WORDS = {code: chr(code).lower() if chr(code).isalnum() else " " for code in range(128)}
# What stands between words in the source and not on the page: addresses, roles, footnote marks.
_UNPRINTED = re.compile(
    r"\]\([^)]*\)|\]\[[^]]*\]|<[^<>]*>(?=`)|[:{][\w:-]+[:}](?=`)|\[\^\w+\]|\[[#*]?\w*\]_"
)
_OPENERS = ("trm", "ifconfig")  # a run that starts with one shows that source has been copied
_NOT_TEXT = {".png", ".jpg", ".jpeg", ".gif", ".webp", ".ico", ".pdf", ".woff", ".woff2", ".ttf"}


def _words(text: str) -> list[str]:
    return text.translate(_ASCII_WORDS).split() if text.isascii() else _WORD.findall(text.lower())


def _runs(words: Sequence[str], length: int = _RUN) -> Iterator[Phrasing]:
    return zip(*(words[start:] for start in range(length)), strict=False)


def _is_distinctive(run: Phrasing) -> bool:
    return sum(len(word.encode()) + (not word.isascii()) for word in set(run)) >= _DISTINCTIVE


def _text_of(file: Path) -> str:
    """With its markup, where attributes may hide text, and once more without."""
    data = file.read_bytes()
    if data[:2] == b"PK":
        with suppress(zipfile.BadZipFile, RuntimeError), zipfile.ZipFile(file) as archive:
            data = b" ".join(
                archive.read(n) for n in archive.namelist() if Path(n).suffix not in _NOT_TEXT
            )
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8", "replace")
    if text.lstrip()[:1] == "<" or data[:2] == b"PK" or file.suffix in (".epub", ".docx"):
        tags = re.findall(r'="([^"]* [^"]* [^"]*)"', text)
        return unescape(re.sub(r"<(?!!--)[^<>]*>", " ", text) + " ".join(tags))
    escaped = re.sub(r"\\u([0-9a-fA-F]{4})", lambda found: chr(int(found[1], 16)), text)
    return escaped.replace("\\n", " ") if file.suffix in (".json", ".js", ".ipynb") else text


class Audit:
    def __init__(self, app: Sphinx) -> None:
        self.app, self.env = app, app.env
        self.places: dict[Phrasing, str] = {}  # the file and line of each secret run
        self.public_parts: dict[Path, str] = {}  # of the files that have secrets
        self.solutions_files: dict[Path, str] = {}  # with the place that refers to each
        self.originals: dict[bytes, str] = {}  # the files that have secrets, with the first place
        spans: dict[Path, list[tuple[str, int, int]]] = {}
        for docname, page in trm_domain(self.env).pages.items():
            for file, start, end in page.secret_lines:
                spans.setdefault(Path(file), []).append((docname, start, end))
        for path in filter(Path.is_file, spans):
            self._note_file(path, spans[path])

    def _read(self, path: Path) -> list[str]:
        return lines_of(path, path.read_text(self.env.config.source_encoding, "replace"))

    def _note_file(self, path: Path, spans: Iterable[tuple[str, int, int]]) -> None:
        lines = self._read(path)
        public = lines.copy()
        for docname, start, end in spans:
            self.originals.setdefault(path.read_bytes(), f"{path}:{start + 1}")
            self._note_secret(path, lines[start:end], start)
            public[start:end] = [""] * len(public[start:end])
            text = "\n".join(lines[start:end])
            reach = reach_of(self.env, docname, text, path.parent, "\n".join(lines))
            for file, is_whole in reach.files.items():
                is_new = file not in self.solutions_files and not self.env.path2doc(file)
                self.solutions_files.setdefault(file, f"{path}:{start + 1}")
                if is_whole and is_new and file not in self.publicly_used:
                    self._note_secret(file, self._read(file), 0)
        self.public_parts[path.resolve()] = "\n".join(public)

    def _note_secret(self, path: Path, lines: Sequence[str], first: int) -> None:
        numbered = [(w, n) for n, line in enumerate(lines, first + 1) for w in _words(line)]
        words = [word for word, _ in numbered]
        for run, (_, number) in zip(_runs(words), numbered, strict=False):
            if _is_distinctive(run):
                self.places.setdefault(run, f"{path}:{number}")
        if words[:1] and words[0] in _OPENERS and sum(map(len, words[2:_RUN])) > 3:
            self.places.setdefault(tuple(words[:_RUN]), f"{path}:{first + 1}")

    @cached_property
    def publicly_used(self) -> set[Path]:
        """The files that the pages show or offer."""
        names = (*self.env.images, *self.env.dlfiles)
        return {Path(self.env.srcdir, name).resolve() for name in names}

    @cached_property
    def digest(self) -> str:
        return digest(sorted(self.places), sorted(self.originals))

    def runs_in(self, text: str) -> set[Phrasing]:
        words = _words(text)
        lengths = {len(run) for run in self.places}
        return {run for n in lengths for run in self.places.keys() & _runs(words, n)}

    def _public_texts(self) -> Iterator[str]:
        """The cheapest first, since the search ends when nothing is left to explain."""
        pages = [Path(self.env.doc2path(docname)).resolve() for docname in self.env.all_docs]
        yield from self.public_parts.values()
        yield from (_UNPRINTED.sub(" ", text) for text in self.public_parts.values())
        for path in (*pages, *self.publicly_used):
            if path not in self.public_parts and path.suffix not in _NOT_TEXT and path.is_file():
                yield "" if self._is_our_copy(path) else "\n".join(self._read(path))
        for docname in self.env.all_docs:
            yield " ".join(self._shown(self.env.get_doctree(docname)))

    def _is_our_copy(self, path: Path) -> bool:
        return not path.is_relative_to(Path(self.env.srcdir).resolve())

    def _shown(self, node: nodes.Node, source: str = "") -> Iterator[str]:
        """What a page computes, and what it takes from files that have no secrets."""
        if isinstance(node, StepTable):
            for row in node.table.rows:
                spans = chain(*([*line, Span(" ")] for line in row.lines))
                yield " ".join([row.label, "".join(span.text for span in spans), row.rule])
                yield " ".join(["".join(span.text for span in row.sentence), *row.output])
            yield from dict.fromkeys(line for row in node.table.rows for line in row.program)
        elif isinstance(node, Picture):
            yield node["figure"].alt
        if not isinstance(node, nodes.Element):
            yield "" if source in self.secret_sources else node.astext()
            return
        source = (
            "" if "trm-code" in node["classes"] else node.get("source") or node.source or source
        )
        for child in node.children:
            yield from self._shown(child, str(source))

    @cached_property
    def secret_sources(self) -> set[str]:
        paths = (
            *self.public_parts,
            *(Path(place.rpartition(":")[0]) for place in {*self.places.values()}),
        )
        return {str(path) for path in paths}

    def leaks(self, found: dict[Path, set[Phrasing]]) -> dict[Path, str]:
        """For each file, the place of a run that nothing public accounts for."""
        left = set[Phrasing]().union(*found.values())
        for text in self._public_texts() if left else ():
            if not (left := left - self.runs_in(text)):
                break
        return {
            file: min(self.places[run] for run in runs & left)
            for file, runs in found.items()
            if runs & left
        }

    def copies_among(self, files: Iterable[Path]) -> dict[Path, str]:
        """Of a whole file that has a secret, however short that is."""
        sizes = {*map(len, self.originals)}
        likely = {file: file.read_bytes() for file in files if file.stat().st_size in sizes}
        return {f: self.originals[data] for f, data in likely.items() if data in self.originals}

    def needless_copies(self, ledger: Ledger) -> Iterator[Path]:
        """Of the static files that only solutions refer to."""
        wanted = {f.name: f for f in self.solutions_files if f not in self.publicly_used}
        copies = [file for file in ledger.files() if file.name in wanted and ledger.is_ours(file)]
        for copy in (c for c in copies if c.read_bytes() == wanted[c.name].read_bytes()):
            pages = (file for file in ledger.files() if file.suffix in (".html", ".css", ".tex"))
            if not any(copy.name.encode() in page.read_bytes() for page in pages):
                yield copy


def audit(app: Sphinx, ledger: Ledger) -> None:
    if not any(page.secret_lines for page in trm_domain(app.env).pages.values()):
        return
    search = Audit(app)
    for copy in search.needless_copies(ledger):
        copy.unlink()
    printed: dict[Path, str] = getattr(app.builder, "printed", {})  # the words of our own PDFs
    found = {
        file: search.runs_in(printed[file] if file in printed else _text_of(file))
        for file in ledger.unaudited(search.digest)
        if (file in printed or file.suffix not in _NOT_TEXT) and not is_figure(file.name)
    }
    leaks = search.copies_among(found) | search.leaks(found)
    # What is merely public today is looked at again next time.
    ledger.note_audit(search.digest, [*leaks, *(file for file, runs in found.items() if runs)])
    for file, place in leaks.items():
        is_page = ledger.name(file) in ledger.products and file.parent.name != "_sources"
        is_page &= "_downloads" not in file.parts
        is_ours = ledger.is_ours(file)
        message = f"Text of this solution is in {file}"
        if is_ours:
            file.unlink()
        if is_ours and not is_page:
            warn(f"{message}, which has been removed from the student edition.", "solution", place)
        else:
            ending = "which has been removed" if is_ours else "which no build wrote. Move it away"
            _logger.error("%s, %s.", message, ending, location=place)
            app.statuscode = 1
