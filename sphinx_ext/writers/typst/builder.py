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

from trmdoc.cli.building import NOTICE
from trmdoc.files import digest, write_atomically
from trmdoc.reading.lexemes import describe
from trmdoc.writing.typst.markup import array, call, string

from ...config import is_student
from ...documents import PdfDocument, paper_size, pdf_documents
from ...domain import trm_domain
from ...ledger import ledger_of
from ...messages import warn
from ...nodes import asks_for_writing
from ...references import unlink_outside
from ...style import POINTS_PER_MM, pdf_style
from . import foreign
from .index import indexes
from .inputs import settings_and_pages, tools
from .numbering import number_formulas
from .project import TypstProject, without_glyphs
from .structure import arrange, assembled, keep_questions_with_their_space
from .writer import Writer

_logger = logging.getLogger(__name__)
_WHOLE_BOOK = "/"  # in the ledger, where no page or PDF has this name
_MOST_GLYPH_WARNINGS = 10
_MARGIN = 27 / 210  # of the paper's width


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
        self.style = pdf_style(self.config)
        self.printed: dict[Path, str] = {}  # the words of each PDF, for the audit
        self.tags.add("latex")  # which is how books mark their print version

    def get_outdated_docs(self) -> str:
        return "all documents"

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return f"%{docname}"

    def get_relative_uri(self, from_: str, to: str, typ: str | None = None) -> str:
        return self.get_target_uri(to)

    def write_documents(self, docnames: Set[str]) -> None:
        self.ledger = ledger_of(self)
        self.tools = digest(*tools(self.style))
        book = self.ledger.made_from[_WHOLE_BOOK] = digest(self.tools, *settings_and_pages(self))
        documents = pdf_documents(self.env)
        if self.ledger.was_made_from.get(_WHOLE_BOOK) == book:
            documents = [each for each in documents if not self.try_to_keep(self.target_of(each))]
        self.preamble = self.checked_preamble() if documents else ""
        for document in documents:
            with progress_message(f"setting {document.name}.pdf"), TemporaryDirectory() as folder:
                self.write_pdf(
                    document, TypstProject(Path(folder), self.config.language, self.style)
                )

    def target_of(self, document: PdfDocument) -> Path:
        return Path(self.outdir, f"{document.name}.pdf")

    def try_to_keep(self, target: Path, sources: str | None = None) -> bool:
        """The PDF of the last build, if it is intact and, given `sources`, was made from those."""
        earlier = self.ledger.was_made_from.get(target.name)
        if earlier and sources in (None, earlier) and self.ledger.is_untouched(target):
            self.ledger.made_from[target.name] = earlier
            self.printed.setdefault(target, "")
            return True
        return False

    def checked_preamble(self) -> str:
        """A fault in the author's own rules costs those rules, and not the PDF."""
        if not self.style.preamble:
            return ""
        try:
            rules = Path(self.style.preamble).read_text(encoding="utf-8")
            with TemporaryDirectory() as folder:
                project = TypstProject(Path(folder), self.config.language, self.style)
                project.pdf(rules + "\nText", has_floats=False)
        except (OSError, ValueError, RuntimeError) as error:
            warn(f"This preamble is left out: {error}", "config", f"{self.style.preamble}:")
            return ""
        return rules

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
        doctree, spoilt, target = self.assemble(document), set[int](), self.target_of(document)
        self.printed[target] = " ".join(doctree.findall(nodes.Text))
        writer, markup = self.markup(document, doctree, spoilt)
        sources = digest(self.tools, project.settings, markup, writer.files)
        while not self.try_to_keep(target, sources):
            project.add(writer.files)
            try:
                write_atomically(target, project.pdf(markup, has_floats=bool(writer.floatable)))
                self.ledger.made_from[target.name] = "" if spoilt else sources
                break
            except RuntimeError as error:
                if not (found := self.refused(project, writer, spoilt)):
                    failure = f"{document.name}.pdf was not made: {error}"
                    _logger.error("%s", failure, type="trmdoc", subtype="pdf")
                    self.has_failed = True
                    pages = trm_domain(self.env).pages.values()
                    if is_student(self.config) and any(page.has_secrets for page in pages):
                        target.unlink(missing_ok=True)  # it may have what is now a solution
                    return
            spoilt |= found
            writer, markup = self.markup(document, doctree, spoilt)
        self.tell_shortcomings(target, project, writer)

    def refused(self, project: TypstProject, writer: Writer, spoilt: set[int]) -> set[int]:
        """The ids of more nodes that Typst cannot set, each of which gets a warning."""
        culprits = project.culprits(writer.passages[0].parts)
        found = [(each.node, why) for each, why in culprits if id(each.node) not in spoilt]
        for node, reason in found:
            what = " ".join(filter(None, (node.tagname, node.get("uri"))))
            warn(f"The PDF cannot set this {what} ({reason}).", "pdf", node)
        return {id(node) for node, _ in found}

    def tell_shortcomings(self, target: Path, project: TypstProject, writer: Writer) -> None:
        writer.tell_complaints()
        if project.inaccessible:
            places = ", ".join(logging.get_node_location(n) or "?" for n in writer.undescribed[:5])
            lack = f"a picture has no alt text, at {places}" if places else project.inaccessible
            name = f"in the {self.config.trm_edition} edition, {target.name}"
            _logger.info("%s", f"\n{NOTICE}{name} does not conform to PDF/UA-1: {lack}")
        missing = without_glyphs(sorted(filter(str.isprintable, writer.characters)), self.style)
        for character in islice(missing, _MOST_GLYPH_WARNINGS):
            self.ledger.made_from[target.name] = ""  # the author may install a font
            message = f"No font has {describe(character)}. Install a font that does, such as Noto."
            warn(message, "pdf", writer.characters[character])

    def markup(
        self, document: PdfDocument, doctree: nodes.document, spoilt: set[int]
    ) -> tuple[Writer, str]:
        config, (width, height) = self.config, paper_size(self.config)
        usual = min(11 * (width / 210) ** 0.4, 11 if width < 260 else 14)  # less on small paper
        size = self.style.font_size or usual
        margin = min(self.style.margin / POINTS_PER_MM or width * _MARGIN, width / 3)
        writer = Writer(self, (width - 2 * margin) * POINTS_PER_MM / size, spoilt)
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
            paper=array(f"{width}mm", f"{height}mm", f"{margin:.1f}mm"),
            size=f"{size:.1f}pt",
            solutions=not is_student(config),
            name_lines=has_name_lines if document.is_handout else None,
        )
        body = writer.write(doctree)
        back = "" if document.is_handout else indexes(writer, doctree)
        return writer, f"#show: {layout.removeprefix('#')}\n{self.preamble}\n{body}{back}"


def _report_failure(app: Sphinx, _: Exception | None) -> None:
    if isinstance(app.builder, PdfBuilder) and app.builder.has_failed:
        app.statuscode = 1


def register(app: Sphinx) -> None:
    app.add_builder(PdfBuilder)
    app.connect("build-finished", _report_failure)
    foreign.register(app)
