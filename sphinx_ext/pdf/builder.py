"""`sphinx-build -b trmpdf`"""

import shutil
from collections.abc import Iterator, Sequence, Set
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import ClassVar

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.util import logging
from sphinx.util.display import progress_message
from sphinx.util.nodes import inline_all_toctrees

from sphinx_ext.config import PdfDocument, is_set, is_student, pdf_documents
from sphinx_ext.messages import warn
from sphinx_ext.nodes import asks_for_writing
from sphinx_ext.pdf.markup import call, string
from sphinx_ext.pdf.writer import Writer
from sphinx_ext.references import unlink_outside
from trmdoc.syntax.lexemes import describe
from trmdoc.views.figure import fonts, write_atomically
from trmdoc.views.palette import COLOURS

_logger = logging.getLogger(__name__)
_TEMPLATES = Path(__file__).with_name("template")
_MOST_GLYPH_WARNINGS = 10


class PdfBuilder(Builder):
    name = "trmpdf"
    format = "typst"
    epilog = "The PDF files are in %(outdir)s."
    supported_image_types: ClassVar[list[str]] = [
        *("image/svg+xml", "application/pdf", "image/png", "image/jpeg", "image/gif", "image/webp")
    ]
    supported_remote_images = True  # or Sphinx would download them; they are set as links

    def init(self) -> None:
        self.has_failed = False

    def get_outdated_docs(self) -> str:
        return "all documents"

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return f"%{docname}"

    def get_relative_uri(self, from_: str, to: str, typ: str | None = None) -> str:
        return self.get_target_uri(to)

    def write_documents(self, docnames: Set[str]) -> None:
        for document in pdf_documents(self.env):
            with progress_message(f"setting {document.name}.pdf"):
                self.write_pdf(document)

    def assemble(self, start: str) -> nodes.document:
        inside = {start}
        doctree = inline_all_toctrees(
            self, inside, start, self.env.get_doctree(start), str, [start]
        )
        doctree["docname"] = start
        self.env.resolve_references(doctree, start, self)
        unlink_outside(doctree, self.env, inside)
        self.post_process_images(doctree)
        return doctree

    def write_pdf(self, document: PdfDocument) -> None:
        import typst

        config, doctree = self.config, self.assemble(document.start)
        is_handout = document.is_handout(self.env)
        writer = Writer(self, document.start, is_handout)
        writer.note_characters(document.title + config.project + config.author, doctree)
        paper = config.trm_paper or config.latex_elements.get("papersize", "a4").removesuffix(
            "paper"
        )
        layout = call(
            "handout.with" if is_handout else "book.with",
            title=string(document.title),
            course=string(config.project),
            author=string(config.author if is_set(config, "author") else ""),
            release=string(config.release),
            language=string(config.language[:2].lower()),
            paper=string("us-letter" if paper == "letter" else "a4"),
            solutions=not is_student(config),
            name_lines=is_student(config) and asks_for_writing(doctree) if is_handout else None,
        )
        imports = "".join(f'#import "{file.name}": *\n' for file in sorted(_TEMPLATES.iterdir()))
        source = f"{imports}#show: {layout.removeprefix('#')}\n{writer.write(doctree)}"
        try:
            pdf = _compile(source, writer.images)
        except typst.TypstError as error:
            faulty = (f" ({path})" for path in writer.images if not _can_be_shown(path))
            failure = f"{document.name}.pdf was not made: {error.message}{next(faulty, '')}"
            _logger.error("%s", failure, type="trmdoc", subtype="pdf")
            self.has_failed = True
            return
        write_atomically(Path(self.outdir, f"{document.name}.pdf"), pdf)
        missing = _without_glyphs(sorted(filter(str.isprintable, writer.characters)))
        for character, _ in zip(missing, range(_MOST_GLYPH_WARNINGS), strict=False):
            message = f"No font has {describe(character)}. Install a font that does, such as Noto."
            warn(message, "pdf", writer.characters[character])


def _compile(source: str, images: dict[Path, str]) -> bytes:
    import typst

    with TemporaryDirectory() as folder:
        project = Path(shutil.copytree(_TEMPLATES, Path(folder, "project")))
        colours = "".join(f'  {name}: rgb("{rgb}"),\n' for name, rgb in COLOURS.items())
        (project / "palette.typ").write_text(f"#let colours = (\n{colours})\n", encoding="utf-8")
        (project / "main.typ").write_text(source, encoding="utf-8")
        for path, name in images.items():
            shutil.copyfile(path, project / name)
        pdf = typst.Compiler(project / "main.typ", root=project, font_paths=fonts()).compile()
    assert isinstance(pdf, bytes)
    return pdf


def _can_be_shown(image: Path) -> bool:
    import typst

    try:
        _compile(call("image", string(f"0{image.suffix}")), {image: f"0{image.suffix}"})
    except typst.TypstError:
        return False
    return True


def _without_glyphs(characters: Sequence[str]) -> Iterator[str]:
    """Typst prints a box for a missing glyph, except in PDF/A, where it is an error."""
    import typst

    if not characters:
        return
    dated = "#set document(date: datetime(year: 2000, month: 1, day: 1))"
    probe = f"{dated}\n#{string(' '.join(characters))}"
    try:
        typst.Compiler(probe.encode(), font_paths=fonts()).compile(pdf_standards="a-2b")
    except typst.TypstError:
        if len(characters) == 1:
            yield characters[0]
        else:
            yield from _without_glyphs(characters[: len(characters) // 2])
            yield from _without_glyphs(characters[len(characters) // 2 :])


def _report_failure(app: Sphinx, _: Exception | None) -> None:
    if isinstance(app.builder, PdfBuilder) and app.builder.has_failed:
        app.statuscode = 1


def register(app: Sphinx) -> None:
    app.add_builder(PdfBuilder)
    app.connect("build-finished", _report_failure)
