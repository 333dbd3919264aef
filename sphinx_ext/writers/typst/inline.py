"""The layouts of what occurs within a paragraph."""

from docutils import nodes

from trmdoc.writing.typst.breaking import width_of
from trmdoc.writing.typst.markup import call, string, text, wrap

from .writer import Writer, layout, wrappers

_BY_CLASS = {
    "trm-keyword": "code-keyword", "trm-builtin": "code-builtin", "trm-literal": "code-literal",
    "trm-string": "code-string", "trm-comment": "code-comment",
    "trm-points": "points", "trm-total": "total", "trm-rule": "emph", "guilabel": "strong",
    "menuselection": "emph", "versionmodified": "emph", "sd-badge": "badge",
}  # fmt: skip
_LONGEST_UNBROKEN = 10  # ems of code

wrappers(emphasis="emph", strong="strong", subscript="sub", superscript="super")
wrappers(title_reference="emph", manpage="emph", desc_annotation="plain-weight")


@layout(
    *("target", "problematic", "acronym", "generated", "label", "caption", "option_string"),
    *("option", "download_reference", "pending_xref", "pending_xref_condition", "production"),
    *("substitution_reference", "desc_name", "desc_addname", "desc_type", "desc_parameter"),
    *("desc_type_parameter", "desc_inline", "desc_optional"),
)
def content(writer: Writer, node: nodes.Element) -> str:
    return writer.children(node)


@layout("inline")
def by_class(writer: Writer, node: nodes.inline) -> str:
    function = next((_BY_CLASS[name] for name in node["classes"] if name in _BY_CLASS), None)
    return wrap(function, writer.children(node)) if function else writer.children(node)


@layout("literal")
def code(writer: Writer, node: nodes.literal) -> str:
    is_short = width_of(node.astext(), is_code=True) <= min(writer.room, _LONGEST_UNBROKEN)
    if writer.face != "prose":
        return writer.children(node)
    return wrap("quoted" if is_short else "code", writer.children(node, face="code"))


@layout("reference")
def link(writer: Writer, node: nodes.reference) -> str:
    if "sd-hide-link-text" in node["classes"]:  # a card of sphinx-design's is itself the link
        return ""
    words, uri = writer.children(node), node.get("refuri", "")
    if node.get("refid") or uri.startswith("#"):
        uri = f"%{writer.docname}#{node.get('refid') or uri[1:]}"
    if writer.is_copy or not uri:
        return words
    if uri.startswith("%"):
        return wrap("cross-link", words, to=string(uri[1:].rstrip("#")))
    return wrap("web-link", words, to=string(uri))


@layout("number_reference")
def unbroken_link(writer: Writer, node: nodes.reference) -> str:
    is_short = width_of(node.astext(), is_code=False) <= min(writer.room, _LONGEST_UNBROKEN)
    return wrap("box", link(writer, node)) if is_short else link(writer, node)


@layout("citation_reference")
def citation_mark(writer: Writer, node: nodes.citation_reference) -> str:
    return writer.words(f"[{node.astext()}]", node)


@layout("footnote_reference")
def footnote_mark(writer: Writer, node: nodes.footnote_reference) -> str:
    label = f"{writer.docname}#{node.get('refid')}"
    if writer.is_copy:
        return ""
    earlier = node.parent.children[: node.parent.index(node)]
    before = next((each for each in earlier[::-1] if each.astext().strip()), None)
    comma = wrap("super", text(",")) if isinstance(before, nodes.footnote_reference) else ""
    if label not in writer.footnotes:
        return comma + wrap("super", writer.children(node))
    if not writer.anchor(label):  # it has been set already
        return comma + call("footnote-again", string(label))
    note = writer.footnotes[label]
    parts = [child for child in note.children if not isinstance(child, nodes.label)]
    if parts and isinstance(parts[-1], nodes.paragraph):  # no break after the last
        parts[-1:] = parts[-1].children
    body = writer.children(parts, room=writer.page_room, face="prose")
    return comma + wrap("labelled-footnote", body, name=string(label))


@layout("abbreviation")
def abbreviation(writer: Writer, node: nodes.abbreviation) -> str:
    explanation = node.get("explanation")
    return writer.children(node) + (writer.words(f" ({explanation})", node) if explanation else "")


@layout("classifier")
def classifier(writer: Writer, node: nodes.classifier) -> str:
    """In a definition list, the term before it has set it."""
    is_set = isinstance(node.parent, nodes.definition_list_item)
    return "" if is_set else writer.children(node)


@layout("desc_parameterlist", "desc_type_parameter_list", "desc_returns")
def with_punctuation(writer: Writer, node: nodes.Element) -> str:
    return wrap("plain-weight", writer.words(node.astext().replace(" -> ", " → "), node))


@layout("desc_signature_line")
def signature_line(writer: Writer, node: nodes.Element) -> str:
    return writer.children(node) + call("linebreak") * (node is not node.parent[-1])


@layout("option_argument")
def option_argument(writer: Writer, node: nodes.option_argument) -> str:
    return text(node.get("delimiter", " ")) + wrap("emph", writer.children(node))
