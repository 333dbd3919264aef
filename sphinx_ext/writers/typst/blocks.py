"""The layouts of pages, sections, lists, notes and other blocks."""

import re
from collections.abc import Iterator

from docutils import nodes
from sphinx.locale import admonitionlabels, get_translation

from trmdoc.writing.typst.markup import array, block, call, string, text, wrap

from ...nodes import Problem, WritingSpace
from .writer import Writer, layout, wrappers

_NUMERALS = {"loweralpha": "a", "upperalpha": "A", "lowerroman": "i", "upperroman": "I"}
_ALARMING = ("attention", "caution", "danger", "error", "warning", "system_message")
_SHORT = 600  # characters: a note with fewer stays on one page

wrappers(block_quote="quotation", attribution="attribution", centered="centred", legend="legend")
wrappers(rubric="rubric", subtitle="rubric", title="box-title", field_name="term", line="verse")
wrappers(topic="aside", sidebar="aside", line_block="line-block")
wrappers(definition="description", field_body="description", description="description")
wrappers(desc_content="description", Solution="solution", Bibliographic="paragraph")
wrappers(header="paragraph", footer="paragraph")


@layout(
    *("compound", "glossary", "definition_list", "definition_list_item", "field_list", "field"),
    *("option_list", "option_list_item", "list_item", "hlistcol", "desc", "versionmodified"),
    *("acks", "only", "decoration", "docinfo", "thead", "tbody", "row", "entry"),
)
def content(writer: Writer, node: nodes.Element) -> str:
    return writer.children(node)


@layout(
    *("substitution_definition", "index", "meta", "tabular_col_spec", "toctree", "pending"),
    *("highlightlang", "colspec"),
)
def nothing(_writer: Writer, _node: nodes.Element) -> str:
    return ""


@layout("comment")
def comment(writer: Writer, node: nodes.comment) -> str:
    """Some extensions, such as autosummary, wrap real content in a comment of their own."""
    return writer.children(child for child in node.children if isinstance(child, nodes.Element))


@layout("document", "start_of_file")
def page(writer: Writer, node: nodes.Element) -> str:
    docname = node.get("docname", writer.docname)
    notes = [note for note in node.findall(nodes.footnote) if note.get("docname") == docname]
    writer.footnotes |= {f"{docname}#{id_}": note for note in notes for id_ in note["ids"]}
    with writer.setting(docname=docname):
        has_heading = any(isinstance(child, nodes.section) for child in node.children[:3])
        start = "" if has_heading and node.parent else writer.anchor(docname)
        return start + writer.children(node) + "".join(_uncited(writer, notes))


def _uncited(writer: Writer, notes: list[nodes.footnote]) -> Iterator[str]:
    """Footnotes with no mark in print stand at the end of their page."""
    yield writer.anchor(writer.docname)
    for note in notes:
        if anchors := writer.anchors(note):
            body = (child for child in note.children if not isinstance(child, nodes.label))
            yield wrap("loose-note", anchors + writer.children(body))


@layout("section")
def section(writer: Writer, node: nodes.section) -> str:
    """`structure.py` has given a depth to those that are part of the book's outline."""
    if "depth" not in node or not node.children or not isinstance(node[0], nodes.title):
        return writer.children(node)
    numbers = writer.env.toc_secnumbers.get(writer.docname, {})
    anchor = f"#{node['ids'][0]}" if node["ids"] else None
    is_first = writer.docname not in writer.labels
    number = numbers.get(anchor or "#") or (numbers.get("") if is_first and anchor else None)
    anchors = writer.anchor(writer.docname) + writer.anchors(node) + writer.anchors(node[0])
    heading = wrap(
        "section",
        writer.children(node[0].children, is_copy=True),
        shown=block(writer.children(node[0].children)),
        anchors=block(anchors),
        depth=node["depth"],
        is_in_part=node["is_in_part"],
        starts_page=node["starts_page"],
        number=string(".".join(map(str, number))) if number and node["may_have_number"] else None,
    )
    return heading + writer.children(node[1:], level=max(node["depth"], 1) + node["is_in_part"])


@layout("Problem")
def problem(writer: Writer, node: Problem) -> str:
    title, *body = node.children
    shown = block(writer.children(title.children))
    heading = wrap(
        "problem-heading", text(node["title"]), shown=shown, level=max(writer.level, 1) + 1
    )
    return writer.anchors(node) + heading + writer.children(body)


@layout("paragraph")
def paragraph(writer: Writer, node: nodes.paragraph) -> str:
    return wrap("lead-in" if leads_in(node) else "paragraph", writer.children(node))


def leads_in(node: nodes.Node) -> bool:
    """Whether it introduces what follows it, and so stays on the same page."""
    if not isinstance(node, nodes.paragraph):
        return isinstance(node, nodes.Titular)
    words = node.astext()
    is_opening = isinstance(node.parent, Problem) and node.parent.children[1:2] == [node]
    is_label = "trm-solution-label" in node["classes"]
    return len(words) < 300 and (words.endswith(":") or is_opening or is_label)


@layout("transition")
def transition(_: Writer, node: nodes.transition) -> str:
    return "" if "footnotes" in node["classes"] else call("transition")


def _items(writer: Writer, node: nodes.Element, room: float) -> list[str]:
    return [block(writer.children([item], room=room)) for item in node.children]


def _spacing(node: nodes.Element) -> str | None:
    """Items are no closer to each other than the paragraphs within one."""
    return "1em" if any(len(item.children) > 1 for item in node.children) else None


@layout("bullet_list")
def bullets(writer: Writer, node: nodes.bullet_list) -> str:
    return call("list", *_items(writer, node, writer.room - 1.6), spacing=_spacing(node))


@layout("enumerated_list")
def enumeration(writer: Writer, node: nodes.enumerated_list) -> str:
    numeral = _NUMERALS.get(node.get("enumtype"), "1")
    pattern = string(node.get("prefix", "") + numeral + node.get("suffix", "."))
    items = _items(writer, node, writer.room - 2.2)
    return call(
        "enum", *items, numbering=pattern, start=node.get("start", 1), spacing=_spacing(node)
    )


@layout("hlist")
def side_by_side(writer: Writer, node: nodes.Element) -> str:
    return _in_columns(writer, node, max(len(node), 1))


def _in_columns(writer: Writer, node: nodes.Element, columns: int) -> str:
    items = _items(writer, node, (writer.room + 1.2) / columns - 1.2)
    return call("grid", *items, columns=array(*["1fr"] * columns), gutter="1.2em")


@layout("term")
def term(writer: Writer, node: nodes.term) -> str:
    classifiers = (each for each in node.parent.children if isinstance(each, nodes.classifier))
    kinds = "".join(wrap("classifier", writer.children(each)) for each in classifiers)
    return wrap("term", writer.anchors(node) + writer.children(node) + kinds)


@layout("desc_signature", "option_group")
def code_term(writer: Writer, node: nodes.Element) -> str:
    joint = text(", ") if isinstance(node, nodes.option_group) else ""
    parts = (writer.children([child], face="code") for child in node.children)
    return wrap("code-term", writer.anchors(node) + joint.join(parts))


@layout("citation")
def citation(writer: Writer, node: nodes.citation) -> str:
    key = [child for child in node.children[:1] if isinstance(child, nodes.label)]
    body = writer.anchors(node) + writer.children(node.children[len(key) :])
    return wrap("citation", body, key=block(writer.children(key)))


@layout("Admonition", "system_message")
def admonition(writer: Writer, node: nodes.Element) -> str:
    titles = [child for child in node.children[:1] if isinstance(child, nodes.title)]
    name = writer.label(node)
    if kind := node.get("realtype"):  # sphinx-proof counts some kinds together
        name = " ".join([str(get_translation("proof")(kind.title())), *name.split()[-1:]])
    elif not titles:
        name = name or str(admonitionlabels.get(node.tagname, ""))
    own = writer.children(child for title in titles for child in title.children)
    needs_space = name and own and not titles[0].astext().startswith(" ")
    title = writer.words(name + " " * bool(needs_space), node) + own
    anchors = "".join(map(writer.anchors, (node, *titles)))
    body = writer.children(node.children[len(titles) :], room=writer.room - 1)
    is_short = len(node.astext()) < _SHORT and not any(node.findall(_is_tall))
    return wrap(
        "admonition",
        anchors + (wrap("box-title", title) if title else "") + body,
        alarming=node.tagname in _ALARMING,
        breakable=not is_short,
    )


def _is_tall(node: nodes.Node) -> bool:
    is_plain = isinstance(node, nodes.Text | nodes.Inline | nodes.paragraph | nodes.title)
    return isinstance(node, nodes.image) or not (is_plain or isinstance(node, nodes.Admonition))


def caption(writer: Writer, node: nodes.Element) -> str | None:
    """As an argument."""
    found = next((c for c in node.children if isinstance(c, nodes.caption | nodes.title)), None)
    if found is None:
        return None
    label = writer.label(node)
    return block(wrap("caption", writer.children(found), label=string(label) if label else None))


def caption_above(writer: Writer, node: nodes.Element) -> str:
    return wrap("caption-above", writer.anchors(node), caption=caption(writer, node))


def without_caption(node: nodes.Element) -> list[nodes.Node]:
    return [child for child in node.children if not isinstance(child, nodes.caption | nodes.title)]


@layout("container", "table")
def captioned(writer: Writer, node: nodes.Element) -> str:
    body = without_caption(node)
    above = caption_above(writer, node) if len(body) < len(node.children) else ""
    if "sd-card" in node["classes"] or node.get("design_component") == "dropdown":
        return wrap("aside", writer.children(node, room=writer.room - 2))
    if grid := re.search(r"sd-row-cols-md-([2-4])\b", " ".join(node["classes"])):
        return _in_columns(writer, node, int(grid[1]))  # paper is like a screen of medium width
    if "sd-card-title" in node["classes"]:
        return wrap("box-title", writer.children(node))
    return above + writer.children(body)


@layout("WritingSpace")
def writing_space(_: Writer, node: WritingSpace) -> str:
    return call("writing-space", str(node["lines"]))
