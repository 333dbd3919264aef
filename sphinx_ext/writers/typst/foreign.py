"""Raw LaTeX and HTML, and the nodes of other extensions that have no standard shape."""

import linecache
import re
from html import unescape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from trmdoc.writing.typst.markup import call

from ...formulas.macros import read_definitions
from .writer import Writer, layout

# What only arranges LaTeX's page, and so has no words to lose.
_ARRANGING = re.compile(
    r"""\\(begin|end)\ ?\{(center|quote|flushleft|flushright|landscape|samepage|sloppypar)\}
    | \\addtocontents.*?(?=\\addtocontents|\\makeatother|$)
    | \\(set|addto)(counter|length)\ ?\{[^}]*\}\{[^}]*\}
    | \\(vspace|[nN]eedspace|(this)?pagestyle|pagenumbering|sphinxsetup|enlargethispage|label)
      \ ?\*?\{[^}]*\}
    | \\((big|med|small)skip|[vh]fill|noindent|centering|par|(front|main|back)matter|appendix
      |(begin|end)group|sloppy|raggedright|relax|tiny|(script|footnote|normal)size|small|large
      |make(atletter|atother)|new(page|line)|clear(double)?page|pagebreak|tableofcontents)\b""",
    re.VERBOSE,
)
_INLINE_TAGS: dict[str, type[nodes.TextElement]] = {
    "sup": nodes.superscript,
    "sub": nodes.subscript,
    **dict.fromkeys(["b", "strong"], nodes.strong),
    **dict.fromkeys(["i", "em", "var"], nodes.emphasis),
    **dict.fromkeys(["code", "kbd", "tt"], nodes.literal),
}
_NOTEBOOK_OUTPUTS = (
    *("image/svg+xml", "application/pdf", "image/png", "image/jpeg", "image/gif"),
    *("text/latex", "text/markdown", "text/plain"),
)


def _printed_part(latex: str) -> str:
    return _ARRANGING.sub("", read_definitions(latex, {})).strip()


def expose_raw_formulas(doctree: nodes.document) -> None:
    """Raw LaTeX is mostly a formula or a proof tree, which can be set like any other."""
    for node in list(doctree.findall(nodes.raw)):
        is_latex = "latex" in node.get("format", "").split() and "typst" not in node["format"]
        if is_latex and (latex := _printed_part(node.astext())) not in ("", "\\\\"):
            if isinstance(node.parent, nodes.TextElement):
                formula: nodes.Element = nodes.math("", f"\\text{{{latex}}}", is_raw=True)
            else:
                formula = nodes.math_block("", latex, is_raw=True)
            formula.source, formula.line = node.source, node.line
            node.parent.insert(node.parent.index(node) + 1, formula)


def pair_inline_html(doctree: nodes.document) -> None:
    """Markdown leaves the <sup> and the </sup> of 2<sup>10</sup> as two nodes around the text."""
    for opener in reversed(list(doctree.findall(nodes.raw))):
        tag = re.fullmatch(r"<(\w+)(?: [^>]*)?>", opener.astext())
        if not tag or tag[1] not in _INLINE_TAGS:
            continue
        parent, start = opener.parent, opener.parent.index(opener)
        closes = (isinstance(n, nodes.raw) and n.astext() == f"</{tag[1]}>" for n in parent)
        if end := next((i for i, is_end in enumerate(closes) if is_end and i > start), 0):
            parent[start : end + 1] = [_INLINE_TAGS[tag[1]]("", "", *parent[start + 1 : end])]


@layout("raw")
def raw(writer: Writer, node: nodes.raw) -> str:
    formats, source = node.get("format", "").split(), node.astext()
    if "typst" in formats:
        return f"#[{source}\n]"
    if "latex" in formats and source.strip() in ("\\\\", "\\newline"):
        return call("linebreak")
    if "latex" in formats and re.search(r"\\(newpage|clear(double)?page|pagebreak)\b", source):
        return call("colbreak", weak=True)
    return _embedded_html(writer, node) if "html" in formats else ""


def _embedded_html(writer: Writer, node: nodes.raw) -> str:
    """A `raw` directive is meant for the web alone. HTML that is typed into Markdown is not."""
    if re.match(r'<input [^>]*type="checkbox"', node.astext()):
        return writer.words("☑" if " checked" in node.astext() else "☐", node)
    line = linecache.getline(node.source or "", node.line or 0)
    is_inline = isinstance(node.parent, nodes.TextElement)
    if re.search(r"raw\s*::|\{raw\}", line) or not line or node["classes"]:
        return ""
    html = re.sub(r"(?is)<!--.*?-->|<(script|style|svg|iframe)\b.*?</\1>", "", node.astext())
    if re.fullmatch(r"<br\s*/?>", html):
        return call("linebreak")
    if re.search(r"(?i)<(img|table)\b", html):
        writer.complain("The PDF cannot set HTML's pictures and tables; their text is kept.", node)
    words = " ".join(unescape(re.sub(r"<[^>]*>", " " * (not is_inline), html)).split())
    return writer.placed(node, writer.words(words, node)) if words else ""


@layout("PassthroughTextElement", "proof_node")
def content(writer: Writer, node: nodes.Element) -> str:
    return writer.children(node)


@layout("sd_line_break")
def line_break(_writer: Writer, _node: nodes.Element) -> str:
    return call("linebreak")


@layout("fontawesome", "sd_icon", "raw_latex")
def ornament(_writer: Writer, _node: nodes.Element) -> str:
    return ""


def _choose_notebook_outputs(_: Sphinx, config: Config) -> None:
    """myst-nb drops every output for a builder that it does not know. The author's choice wins."""
    if "nb_mime_priority_overrides" in config:
        ours = [("trmpdf", kind, 10 * rank) for rank, kind in enumerate(_NOTEBOOK_OUTPUTS, 1)]
        config.nb_mime_priority_overrides = [*ours, *config.nb_mime_priority_overrides]


def register(app: Sphinx) -> None:
    app.connect("config-inited", _choose_notebook_outputs)
