"""`sphinx-build -b trmpdf`"""

from collections.abc import Set
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import ClassVar

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.util import logging
from sphinx.util.display import progress_message

from trmdoc.reading.lexemes import describe
from trmdoc.views.figures.figure import write_atomically

from ...config import is_student
from ...documents import PdfDocument, paper_size, pdf_documents
from ...messages import warn
from ...nodes import asks_for_writing
from ...references import unlink_outside
from . import foreign
from .index import indexes
from .markup import array, call, string
from .numbering import number_formulas
from .project import TypstProject, without_glyphs
from .structure import arrange, assembled, keep_questions_with_their_space
from .writer import Writer

_logger = logging.getLogger(__name__)
_MOST_GLYPH_WARNINGS = 10
_MARGIN = 27 / 210  # of the paper's width
_POINTS_PER_MM = 72 / 25.4


class PdfBuilder(Builder):
    name = "trmpdf"
    format = "typst"
    epilog = "The PDF files are in %(outdir)s."
    supported_image_types: ClassVar[list[str]] = [
        *("image/svg+xml", "application/pdf", "image/png", "image/jpeg", "image/gif"),
        *("image/webp", "image/tiff", "image/bmp", "image/x-ms-bmp"),
    ]
    supported_remote_images = True  # or Sphinx would download them; they are set as links

    def init(self) -> None:
        self.has_failed = False
        self.printed: dict[Path, str] = {}  # the words of each PDF, for the audit
        self.tags.add("latex")  # which is how books mark their print version

    def get_outdated_docs(self) -> str:
        return "all documents"

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return f"%{docname}"

    def get_relative_uri(self, from_: str, to: str, typ: str | None = None) -> str:
        return self.get_target_uri(to)

    def write_documents(self, docnames: Set[str]) -> None:
        for document in pdf_documents(self.env):
            with progress_message(f"setting {document.name}.pdf"), TemporaryDirectory() as folder:
                self.write_pdf(document, TypstProject(Path(folder), self.config.language))

    def assemble(self, document: PdfDocument) -> nodes.document:
        doctree = assembled(self.env, document)
        self.env.resolve_references(doctree, document.start, self)
        inside = (page["docname"] for page in doctree.findall(addnodes.start_of_file))
        unlink_outside(doctree, self.env, [document.start, *inside])
        self.post_process_images(doctree)
        arrange(doctree, document.top_level, document.is_handout)
        keep_questions_with_their_space(doctree)
        foreign.expose_raw_formulas(doctree)
        foreign.pair_inline_html(doctree)
        number_formulas(doctree, self, document.is_handout)
        return doctree

    def write_pdf(self, document: PdfDocument, project: TypstProject) -> None:
        doctree, spoilt = self.assemble(document), set[int]()
        target = Path(self.outdir, f"{document.name}.pdf")
        self.printed[target] = " ".join(doctree.findall(nodes.Text))
        while True:
            writer, markup = self.markup(document, doctree, spoilt)
            project.add(writer.files)
            try:
                pdf = project.pdf(markup, has_floats=bool(writer.floatable))
                break
            except RuntimeError as error:
                culprits = project.culprits(writer.passages[0].parts)
                found = [(each.node, why) for each, why in culprits if id(each.node) not in spoilt]
                if not found:
                    failure = f"{document.name}.pdf was not made: {error}"
                    _logger.error("%s", failure, type="trmdoc", subtype="pdf")
                    self.has_failed = True
                    return
            for node, reason in found:
                spoilt.add(id(node))
                what = " ".join(filter(None, (node.tagname, node.get("uri"))))
                warn(f"The PDF cannot set this {what} ({reason}).", "pdf", node)
        write_atomically(target, pdf)
        writer.tell_complaints()
        missing = without_glyphs(sorted(filter(str.isprintable, writer.characters)))
        for character in islice(missing, _MOST_GLYPH_WARNINGS):
            message = f"No font has {describe(character)}. Install a font that does, such as Noto."
            warn(message, "pdf", writer.characters[character])

    def markup(
        self, document: PdfDocument, doctree: nodes.document, spoilt: set[int]
    ) -> tuple[Writer, str]:
        config, (width, height) = self.config, paper_size(self.config)
        size = min(11 * (width / 210) ** 0.4, 11 if width < 260 else 14)  # smaller on small paper
        writer = Writer(self, width * (1 - 2 * _MARGIN) * _POINTS_PER_MM / size, spoilt)
        writer.note_characters(document.title + config.project + document.author, doctree)
        language, _, region = config.language.partition("_")
        has_name_lines = is_student(config) and asks_for_writing(doctree)
        layout = call(
            "handout.with" if document.is_handout else "book.with",
            title=string(document.title),
            course=string(config.project),
            author=string(document.author),
            release=string(config.release),
            language=string(language[:2].lower() if language[:2].isalpha() else "en"),
            region=string(region) if len(region) == 2 and region.isalpha() else None,
            paper=array(f"{width}mm", f"{height}mm", f"{width * _MARGIN:.1f}mm"),
            size=f"{size:.1f}pt",
            solutions=not is_student(config),
            name_lines=has_name_lines if document.is_handout else None,
        )
        body = writer.write(doctree)
        back = "" if document.is_handout else indexes(writer, doctree)
        return writer, f"#show: {layout.removeprefix('#')}\n{body}{back}"


def _report_failure(app: Sphinx, _: Exception | None) -> None:
    if isinstance(app.builder, PdfBuilder) and app.builder.has_failed:
        app.statuscode = 1


def register(app: Sphinx) -> None:
    app.add_builder(PdfBuilder)
    app.connect("build-finished", _report_failure)
    foreign.register(app)
