"""Sphinx's LaTeX builder, extended to make the same documents as `trmpdf` does."""

from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from docutils.utils.math.unichar2tex import uni2tex_table
from sphinx.application import Sphinx
from sphinx.builders.latex import LaTeXBuilder
from sphinx.config import Config
from sphinx.util import texescape

from sphinx_ext.config import is_set, is_student, pdf_documents
from sphinx_ext.messages import warn
from sphinx_ext.nodes import Anchored, StepTable, asks_for_writing
from sphinx_ext.references import unlink_outside
from trmdoc.syntax.lexemes import describe
from trmdoc.views.palette import COLOURS

_STYLE_FILE = Path(__file__).parents[1] / "tex" / "trmdoc.sty"
_PUNCTUATION = "–—‘’‚“”„†‡•…‰‹›€™␣─│└├╲\u202f\ufeff"  # beyond Latin, what pdflatex knows as it is
_SIGNS = {"‣": r"\triangleright", "∎": r"\blacksquare", "✓": r"\checkmark", "✗": r"\times"}


class Builder(LaTeXBuilder):
    def init_document_data(self) -> None:
        config = self.config
        self.handouts: set[str] = set()
        self.plain_context = dict(self.context)
        if config.trm_pdf_documents and not is_set(config, "latex_documents"):
            documents = pdf_documents(self.env)
            self.handouts = {each.start for each in documents if each.is_handout(self.env)}
            config.latex_documents = [
                (start, f"{name}.tex", self.escaped(title), self.escaped(config.author), theme)
                for start, name, title in documents
                for theme in ["howto" if start in self.handouts else config.latex_theme]
            ]
        super().init_document_data()

    def escaped(self, text: str) -> str:
        return texescape.escape(text, self.config.latex_engine)

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        """Even for a page that is not in this PDF, so that a reference to it gets its words."""
        return f"%{docname}"

    def assemble_doctree(
        self, indexfile: str, toctree_only: bool, appendices: list[str]
    ) -> nodes.document:
        doctree = super().assemble_doctree(indexfile, toctree_only, appendices)
        unlink_outside(doctree, self.env, self.docnames)
        _keep_figures_in_place(doctree)
        _drop_repeated_labels(doctree)
        setup = [
            rf"\definecolor{{trm{name}}}{{HTML}}{{{rgb[1:].upper()}}}"
            for name, rgb in COLOURS.items()
        ]
        setup += _character_declarations(doctree) if self.config.latex_engine == "pdflatex" else ()
        self.context |= self.plain_context
        self.context["preamble"] = "\n".join([*setup, self.context["preamble"]])
        if indexfile in self.handouts:
            has_name_lines = asks_for_writing(doctree) and is_student(self.config)
            title = rf"\trmhandout{{{self.escaped(self.config.project)}}}"
            self.context |= {"tableofcontents": "", "printindex": "", "secnumdepth": ""}
            self.context["maketitle"] = title + r"\trmnamelines" * has_name_lines
        return doctree


def _keep_figures_in_place(doctree: nodes.document) -> None:
    for figure in list(doctree.findall(nodes.figure)):
        if "trm-figure" in figure["classes"]:
            figure.parent.replace(figure, anchored := Anchored(classes=["trm-in-place"]))
            anchored += figure


def _drop_repeated_labels(doctree: nodes.document) -> None:
    """Our nodes write their own labels, which a target before one would write again."""
    ours: tuple[nodes.Element, ...] = (*doctree.findall(StepTable), *doctree.findall(Anchored))
    ids = {id_ for node in ours for id_ in node["ids"]}
    for target in list(doctree.findall(nodes.target)):
        if target.get("refid") in ids:
            target.parent.remove(target)


def _character_declarations(doctree: nodes.document) -> Iterator[str]:
    """pdflatex stops at a character such as λ unless it is told what to print."""
    places: dict[str, nodes.Node] = {}
    for node in doctree.findall(lambda node: isinstance(node, nodes.Text | StepTable)):
        text = "".join(node.texts()) if isinstance(node, StepTable) else node.astext()
        if isinstance(node, nodes.Text):  # Sphinx replaces some characters itself
            text = texescape.escape(text, "pdflatex")
        places = dict.fromkeys(() if text.isascii() else text, node) | places
    for character, node in sorted(places.items()):
        code = ord(character)
        if code < 0x180 or character in _PUNCTUATION:
            continue
        command = _SIGNS.get(character) or uni2tex_table.get(code, "").strip()
        yield rf"\trmcharacter{{{character}}}{{{code:04X}}}{{{command}}}"
        if not command and not 0x400 <= code < 0x530:  # Cyrillic comes with a language's settings
            advice = "Its code is printed instead. The builder trmpdf, or xelatex, may have it."
            place = node.parent if isinstance(node, nodes.Text) else node
            warn(f"pdflatex has no glyph for {describe(character)}. {advice}", "pdf", place)


def _configure(app: Sphinx, config: Config) -> None:
    config.latex_additional_files = [*config.latex_additional_files, str(_STYLE_FILE)]
    if config.trm_paper:
        config.latex_elements = {"papersize": f"{config.trm_paper}paper", **config.latex_elements}
    app.add_latex_package(
        "trmdoc", None if is_student(config) else "solutions", after_hyperref=True
    )


def register(app: Sphinx) -> None:
    app.add_builder(Builder, override=True)
    app.connect("config-inited", _configure)
