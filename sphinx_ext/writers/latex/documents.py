"""Having Sphinx's LaTeX builder make the same documents as `trmpdf` does."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.latex import LaTeXBuilder
from sphinx.config import Config
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import texescape

from trmdoc.views.palette import with_accent
from trmdoc.wording import say

from ...config import is_set, is_student
from ...documents import pdf_documents
from ...nodes import Anchored, StepTable, asks_for_writing
from ...references import unlink_outside
from ...style import pdf_style
from .characters import declarations

_STYLE_FILE = Path(__file__).with_name("trmdoc.sty")
_FRONT_AND_BACK = ("maketitle", "tableofcontents", "printindex", "secnumdepth", "preamble")
_HANDOUT = "howto"  # the theme


def _follows_our_list(config: Config) -> bool:
    return bool(config.trm_pdf_documents) and not is_set(config, "latex_documents")


def _escaped(text: str, config: Config) -> str:
    return texescape.escape(text, config.latex_engine)


def _list_documents(app: Sphinx, builder: object) -> None:
    config = app.config
    if not isinstance(builder, LaTeXBuilder):
        return
    builder.context["trm_plain"] = {key: builder.context.get(key, "") for key in _FRONT_AND_BACK}
    builder.context["trm_handouts"] = handouts = set[str]()
    if _follows_our_list(config):
        documents = pdf_documents(app.env)
        handouts.update(each.start for each in documents if each.is_handout)
        config.latex_documents = [
            (start, f"{name}.tex", _escaped(title, config), _escaped(config.author, config), theme)
            for start, name, title, *_ in documents
            for theme in [_HANDOUT if start in handouts else config.latex_theme]
        ]


def _reaching_outside(app: Sphinx) -> type[SphinxPostTransform]:
    class ReachOutside(SphinxPostTransform):
        """A reference to a page that is not in this PDF still gets its words."""

        default_priority = 1

        def run(self, **_: Any) -> None:
            if isinstance(app.builder, LaTeXBuilder) and _follows_our_list(self.config):
                app.builder.docnames = set(self.env.all_docs)

    return ReachOutside


def _prepare(app: Sphinx, doctree: nodes.document, start: str) -> None:
    builder, config = app.builder, app.config
    if not isinstance(builder, LaTeXBuilder) or "trm_plain" not in builder.context:
        return
    if _follows_our_list(config):
        pages = (page for page in doctree.findall(_is_page) if isinstance(page, nodes.Element))
        builder.docnames = {page["docname"] for page in pages}
        unlink_outside(doctree, app.env, builder.docnames)
    _keep_figures_in_place(doctree)
    _drop_repeated_labels(doctree)
    colours = (
        rf"\definecolor{{trm{n}}}{{HTML}}{{{rgb[1:].upper()}}}"
        for n, rgb in with_accent(pdf_style(config).accent).items()
    )
    context = builder.context
    context |= context["trm_plain"]
    words = {"name": say("Name"), "date": say("Date"), "solutions": say("Solutions")}
    macros = (rf"\def\trm{key}word{{{_escaped(word, config)}}}" for key, word in words.items())
    setup = [*colours, *macros, *declarations(doctree, builder), context["preamble"]]
    context["preamble"] = "\n".join(setup)
    if start in context["trm_handouts"]:
        has_name_lines = asks_for_writing(doctree) and is_student(config)
        title = rf"\trmhandout{{{_escaped(config.project, config)}}}"
        context |= {"tableofcontents": "", "printindex": "", "secnumdepth": ""}
        context["maketitle"] = title + r"\trmnamelines" * has_name_lines


def _is_page(node: nodes.Node) -> bool:
    return isinstance(node, nodes.document | addnodes.start_of_file)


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


def _configure(app: Sphinx, config: Config) -> None:
    config.latex_additional_files = [*config.latex_additional_files, str(_STYLE_FILE)]
    if config.trm_paper:
        config.latex_elements = {"papersize": f"{config.trm_paper}paper", **config.latex_elements}
    app.add_latex_package(
        "trmdoc", None if is_student(config) else "solutions", after_hyperref=True
    )


def register(app: Sphinx) -> None:
    app.connect("config-inited", _configure)
    app.connect("write-started", _list_documents)
    app.connect("doctree-resolved", _prepare, priority=900)
    app.add_post_transform(_reaching_outside(app))
