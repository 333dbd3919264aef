"""The part of the Typst writer that sets what occurs within a paragraph, and finds the handlers."""

import re
from collections.abc import Iterable
from pathlib import Path

from docutils import nodes
from sphinx.builders import Builder

from sphinx_ext.messages import warn
from sphinx_ext.nodes import Problem
from sphinx_ext.pdf.formulas import formula
from sphinx_ext.pdf.markup import call, string, text, wrap

# Nodes that are their content, wrapped in one function of the template.
_WRAPPERS = {
    "emphasis": "emph", "strong": "strong", "subscript": "sub", "superscript": "super",
    "title_reference": "emph", "manpage": "emph",
    "block_quote": "quotation", "attribution": "attribution", "centered": "centred",
    "rubric": "rubric", "subtitle": "rubric", "title": "box-title",
    "field_name": "term", "option_group": "code-term", "desc_signature": "code-term",
    "definition": "description", "field_body": "description", "description": "description",
    "desc_content": "description", "line_block": "line-block", "line": "verse",
    "topic": "aside", "sidebar": "aside", "legend": "legend",
    "Solution": "solution", "Problem": "problem",
}  # fmt: skip
_CLASS_WRAPPERS = {
    "trm-keyword": "code-keyword", "trm-builtin": "code-builtin", "trm-literal": "code-literal",
    "trm-string": "code-string", "trm-comment": "code-comment",
    "trm-points": "points", "trm-total": "total", "trm-rule": "emph", "guilabel": "strong",
    "menuselection": "emph", "versionmodified": "emph",
}  # fmt: skip
_TRANSPARENT = {
    "document", "inline", "compound", "container", "target", "problematic",
    "acronym", "generated", "glossary", "definition_list", "definition_list_item", "field_list",
    "field", "option_list", "option_list_item", "option", "option_string", "list_item", "entry",
    "caption", "hlistcol", "desc", "desc_name", "desc_addname", "desc_annotation", "desc_type",
    "desc_parameter", "desc_inline", "versionmodified", "acks", "download_reference",
}  # fmt: skip
_INVISIBLE = {
    "comment", "substitution_definition", "index", "meta", "docinfo", "tabular_col_spec", "toctree",
    "system_message", "pending", "footnote", "label", "highlightlang", "classifier", "decoration",
}  # fmt: skip
_LENGTH = re.compile(r"([0-9.]+)\s*(%|em|cm|mm|in|pt|px|)")


class InlineWriter:
    """`write(node)` gives markup. The handler for a class of node is the method `write_CLASS`."""

    def __init__(self, builder: Builder, docname: str) -> None:
        self.builder = builder
        self.docname = docname
        self.images: dict[Path, str] = {}  # the name that each has in the Typst project
        self.characters: dict[str, nodes.Node] = {}  # where each beyond ASCII is first used
        self.footnotes: dict[str, nodes.footnote] = {}
        self._labels: set[str] = set()
        self._unknown: set[type] = set()

    def write(self, node: nodes.Node) -> str:
        if not isinstance(node, nodes.Element):
            return self.words(re.sub(r"\s*\n\s*", " ", node.astext()), node.parent)
        for name in (kind.__name__ for kind in type(node).__mro__):
            if name in _INVISIBLE:
                return "" if name == "footnote" else self.anchors(node)
            if handler := getattr(self, f"write_{name}", None):
                content: str = handler(node)
                return self.anchors(node) + content  # a handler may have placed them itself
            if name in _WRAPPERS or name in _TRANSPARENT:
                return self.anchors(node) + self.wrapped(node, _WRAPPERS.get(name))
        if type(node) not in self._unknown:
            self._unknown.add(type(node))
            warn(
                f"The PDF has no layout for {node.tagname} nodes; their text is kept.", "pdf", node
            )
        content = self.anchors(node) + self.children(node)
        return content if isinstance(node.parent, nodes.TextElement) else wrap("block", content)

    def children(self, node: Iterable[nodes.Node]) -> str:
        return "".join(map(self.write, node))

    def wrapped(self, node: nodes.Element, function: str | None) -> str:
        content = self.children(node)
        if isinstance(node, nodes.inline):
            function = next(
                (_CLASS_WRAPPERS[c] for c in node["classes"] if c in _CLASS_WRAPPERS), None
            )
        return wrap(function, content) if function else content

    def words(self, words: str, node: nodes.Node) -> str:
        self.note_characters(words, node)
        return text(words)

    def note_characters(self, words: str, node: nodes.Node) -> None:
        for character in () if words.isascii() else set(words):
            self.characters.setdefault(character, node)

    def anchors(self, node: nodes.Element) -> str:
        return "".join(self.anchor(f"{self.docname}#{id_}") for id_ in node["ids"])

    def anchor(self, label: str) -> str:
        is_new = label not in self._labels
        self._labels.add(label)
        return call("anchor", string(label)) if is_new else ""

    def write_paragraph(self, node: nodes.paragraph) -> str:
        """One that introduces what follows it stays on the same page."""
        words = node.astext()
        is_opening = isinstance(node.parent, Problem) and node.parent.index(node) == 1
        is_label = "trm-solution-label" in node["classes"]
        is_lead_in = len(words) < 300 and (words.endswith(":") or is_opening or is_label)
        return wrap("lead-in" if is_lead_in else "paragraph", self.children(node))

    def write_literal(self, node: nodes.literal) -> str:
        return wrap("quoted" if len(node.astext()) <= 20 else "code", self.children(node))

    def write_number_reference(self, node: nodes.reference) -> str:
        return wrap("box", self.write_reference(node))

    def write_reference(self, node: nodes.reference) -> str:
        content, uri = self.children(node), node.get("refuri", "")
        if node.get("refid") or uri.startswith("#"):
            uri = f"%{self.docname}#{node.get('refid') or uri[1:]}"
        if uri.startswith("%"):
            return wrap("cross-link", content, to=string(uri[1:].rstrip("#")))
        return wrap("web-link", content, to=string(uri)) if uri else content

    def write_citation_reference(self, node: nodes.citation_reference) -> str:
        return self.words(f"[{node.astext()}]", node)

    def write_footnote_reference(self, node: nodes.footnote_reference) -> str:
        label = f"{self.docname}#{node.get('refid')}"
        if label not in self.footnotes:
            return wrap("super", self.children(node))
        if not self.anchor(label):  # it has been set already
            return call("footnote-again", string(label))
        return wrap("labelled-footnote", self.children(self.footnotes[label]), name=string(label))

    def write_abbreviation(self, node: nodes.abbreviation) -> str:
        explanation = node.get("explanation")
        return self.children(node) + (self.words(f" ({explanation})", node) if explanation else "")

    def write_desc_parameterlist(self, node: nodes.Element) -> str:
        return self.words(node.astext(), node)

    def write_option_argument(self, node: nodes.option_argument) -> str:
        return text(node.get("delimiter", " ")) + wrap("emph", self.children(node))

    def write_raw(self, node: nodes.raw) -> str:
        return f"#[{node.astext()}\n]" if "typst" in node.get("format", "").split() else ""

    def write_math(self, node: nodes.math) -> str:
        return self.formula(node.astext(), node, is_inline=True)

    def formula(self, latex: str, node: nodes.Element, is_inline: bool) -> str:
        try:
            return formula(latex, is_inline)
        except ValueError as error:
            warn(f"Cannot set the formula {latex}: {error}.", "math", node)
            return wrap("code", self.words(latex, node))

    def write_image(self, node: nodes.image) -> str:
        alt, path = node.get("alt", ""), Path(self.builder.srcdir, node["uri"])
        if "?" in node["candidates"] or not path.is_file():  # on the web, or already warned of
            return wrap("web-link", self.words(alt or node["uri"], node), to=string(node["uri"]))
        name = self.images.setdefault(path, f"{len(self.images)}{path.suffix.lower()}")
        if "trm-picture" in node["classes"]:
            self.note_characters(path.read_text(encoding="utf-8"), node.parent)
        size = {side: length(node.get(side, "")) for side in ("width", "height")}
        is_inline = isinstance(node.parent, nodes.TextElement) and not isinstance(
            node.parent.parent, nodes.figure
        )
        return call(
            "picture",
            string(name),
            string(alt),
            **size,
            factor=node.get("scale", 100) / 100,
            inline=is_inline,
        )


def length(css: str) -> str | None:
    if not (found := _LENGTH.fullmatch(css)):
        return None
    return (
        f"{float(found[1]) * 0.75}pt" if found[2] in ("", "px") else f"{float(found[1])}{found[2]}"
    )
