"""Math in HTML: MathML, which needs no network, or MathJax on a page that needs more."""

import re
from html import escape
from itertools import count

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.locale import _
from sphinx.util.math import get_node_equation_number
from sphinx.writers.html5 import HTML5Translator

from ...config import is_set
from ...formulas.formula import Formula
from ...formulas.pages import MathNode, number_equations, printed_tag, read_formulas
from ...messages import warn
from ..visitors import add_visitor
from . import mathml

_FOR_MATHJAX = re.compile(r"\\\(.*\\\)|\\\[.*\\\]|\$\$.*\$\$|\\begin\{", re.DOTALL)


def _is_named(config: Config) -> bool:
    return bool(config.html_math_renderer == "mathml")


def _is_ours(app: Sphinx) -> bool:
    """MathML is the default, but an author who has set up another renderer keeps it."""
    config = app.config
    wants_mathjax = "sphinx.ext.mathjax" in config.extensions or any(
        is_set(config, option.name) for option in config if option.name.startswith("mathjax")
    )
    has_another = config.html_math_renderer or len(app.registry.html_inline_math_renderers) > 1
    return _is_named(config) or not (wants_mathjax or has_another)


def _has_loose_math(doctree: nodes.document) -> bool:
    """MathJax also sets what it finds between its delimiters in running text and raw HTML."""
    hidden = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.substitution_definition)
    return any(
        _FOR_MATHJAX.search(text.astext())
        for text in doctree.findall(nodes.Text)
        if not isinstance(text.parent, hidden) or text.parent.get("format") == "html"
    )


def _read_page(app: Sphinx, doctree: nodes.document, _docname: str) -> None:
    if app.builder.format != "html" or not (found := read_formulas(doctree, app.builder)):
        return
    # Other pages cite Sphinx's numbers, so those stay, and amsmath's environments count on.
    labelled = [node for node in found if node.get("number")]
    for tagging in (t for node in labelled if "formula" in node for t in node["formula"].taggings):
        tagging.is_numbered = False
    numbers = count(first := len(labelled) + 1)
    number_equations([node for node in found if not node.get("number")], lambda _: next(numbers))
    is_out_of_order = labelled and next(numbers) > first
    can_have_mathjax = not _is_named(app.config) and app.builder.name != "epub"
    source = " ".join(node.astext() for node in found)
    has_two_scripts = "\\mathscr" in source and "\\mathcal" in source  # most fonts have one
    is_inexact = is_out_of_order or has_two_scripts or any("fault" in node for node in found)
    if can_have_mathjax and (is_inexact or _has_loose_math(doctree)):
        for node in found:
            node["fault"] = "It is left to MathJax."


def _visit(self: HTML5Translator, node: MathNode) -> None:
    if "formula" not in node and "fault" not in node:  # a title, in a table of contents
        read_formulas(node, self.builder)
    if "fault" in node and not _is_named(self.config):
        getattr(type(self), f"visit_{node.tagname}")(self, node)
        return
    is_inline = isinstance(node, nodes.math)
    classes = "math notranslate" + " trm-math" * (not is_inline)
    self.body.append(self.starttag(node, "span" if is_inline else "div", "", CLASS=classes))
    if "fault" in node:
        warn(node["fault"], "math", node)
        self.body.append(f"<code>{escape(node.astext())}</code>")
    elif is_inline:
        self.body.append(mathml.inline(node["formula"].atoms))
    else:
        _write_display(self, node, node["formula"])
    self.body.append("</span>" if is_inline else "</div>\n")
    raise nodes.SkipNode


def _write_display(self: HTML5Translator, node: MathNode, formula: Formula) -> None:
    """The number of a single line stays in sight when the line is scrolled."""
    tags = [printed_tag(tagging) for tagging in formula.taggings]
    has_rows = len(tags) > 1 and any(tags)
    blocks = "".join(mathml.displayed(block, has_rows) for block in formula.blocks)
    self.body.append(f"<div>{blocks}</div>")
    if len(tags) == 1 and tags[0]:
        self.body.append(f'<span class="trm-eqno">{mathml.inline(tags[0])}</span>')
    if isinstance(node, nodes.math_block) and node.get("number"):
        self.body.append(f'<span class="trm-eqno">({get_node_equation_number(self, node)})')
        self.add_permalink_ref(node, _("Link to this equation"))
        self.body.append("</span>")


def _choose(app: Sphinx, config: Config) -> None:
    """MathJax stays Sphinx's renderer, and is loaded by just those pages that are left to it."""
    if not _is_ours(app):
        return
    if _is_named(config):
        app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    for node in (nodes.math, nodes.math_block):
        add_visitor(app, "html", node, _visit)
    app.connect("doctree-resolved", _read_page, priority=800)


def register(app: Sphinx) -> None:
    app.connect("config-inited", _choose)
