"""The Typst writer: sections, lists, tables, figures and other blocks."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.locale import admonitionlabels

from sphinx_ext.nodes import Note, RuleName, StepTable, WritingSpace
from sphinx_ext.pdf.highlighting import highlighted
from sphinx_ext.pdf.inline import InlineWriter, length
from sphinx_ext.pdf.markup import array, block, call, string, text, wrap
from sphinx_ext.pdf.steps import step_table
from sphinx_ext.writers.mathml import equations_in
from trmdoc.syntax.layout import text_width

_NUMERALS = {"loweralpha": "a", "upperalpha": "A", "lowerroman": "i", "upperroman": "I"}
_ALARMING = ("attention", "caution", "danger", "error", "warning")


def _within(
    *parents: nodes.Element, kind: type[nodes.Element] = nodes.Element
) -> list[nodes.Element]:
    return [child for parent in parents for child in parent.children if isinstance(child, kind)]


class Writer(InlineWriter):
    def __init__(self, builder: Builder, docname: str, is_handout: bool) -> None:
        super().__init__(builder, docname)
        self.env = builder.env
        self.level = 0
        self.has_chapters = not is_handout

    def write_document(self, document: nodes.document) -> str:
        """The first section's title is the document's, which the template has set already."""
        self.note_footnotes(document)
        first = next((child for child in document if isinstance(child, nodes.section)), None)
        parts = (
            self.anchors(child) + self.children(child[1:]) if child is first else self.write(child)
            for child in document.children
            if isinstance(child, nodes.Element)
        )
        return self.anchor(self.docname) + "".join(parts)

    def note_footnotes(self, root: nodes.Element) -> None:
        for note in root.findall(nodes.footnote):
            self.footnotes.update({f"{note['docname']}#{id_}": note for id_ in note["ids"]})

    def write_start_of_file(self, node: addnodes.start_of_file) -> str:
        outer, self.docname = self.docname, node["docname"]
        content = self.children(node) + self.anchor(self.docname)
        self.docname = outer
        return content

    def write_section(self, node: nodes.section) -> str:
        numbers = self.env.toc_secnumbers.get(self.docname, {})
        number = numbers.get(f"#{node['ids'][0]}") or numbers.get("") if node["ids"] else None
        self.level += 1
        anchors = self.anchor(self.docname) + self.anchors(node)
        heading = wrap(
            "section",
            self.children(node[0].children),
            level=self.level,
            number=string(".".join(map(str, number))) if number and self.has_chapters else None,
            anchors=block(anchors),
        )
        content = heading + self.children(node[1:])
        self.level -= 1
        return content

    def write_transition(self, node: nodes.transition) -> str:
        return "" if "footnotes" in node["classes"] else call("transition")

    def items(self, node: nodes.Element) -> list[str]:
        return [block(self.write(item)) for item in node.children]

    def write_bullet_list(self, node: nodes.bullet_list) -> str:
        return call("list", *self.items(node))

    def write_enumerated_list(self, node: nodes.enumerated_list) -> str:
        numeral = _NUMERALS.get(node.get("enumtype"), "1")
        pattern = string(node.get("prefix", "") + numeral + node.get("suffix", "."))
        return call("enum", *self.items(node), numbering=pattern, start=node.get("start", 1))

    def write_hlist(self, node: nodes.Element) -> str:
        return call("grid", *self.items(node), columns=array(*["1fr"] * len(node)))

    def write_term(self, node: nodes.term) -> str:
        classifiers = "".join(
            wrap("classifier", self.children(c))
            for c in _within(node.parent, kind=nodes.classifier)
        )
        return wrap("term", self.children(node) + classifiers)

    def write_citation(self, node: nodes.citation) -> str:
        return wrap("citation", self.children(node), key=block(self.words(node[0].astext(), node)))

    def write_Admonition(self, node: nodes.Element) -> str:
        has_title = bool(node.children) and isinstance(node[0], nodes.title)
        kind = node.tagname
        title = (
            ""
            if has_title or kind not in admonitionlabels
            else wrap("box-title", text(str(admonitionlabels[kind])))
        )
        return wrap("admonition", title + self.children(node), alarming=kind in _ALARMING)

    def write_literal_block(self, node: nodes.Element) -> str:
        code = node.astext()
        self.note_characters(code, node)
        is_parsed = isinstance(node, nodes.literal_block) and node.rawsource != code
        options: dict[str, Any] = node.get("highlight_args", {})
        return call(
            "listing",
            highlighted(code, "none" if is_parsed else node.get("language", "default")),
            columns=max(map(text_width, code.expandtabs().split("\n"))),
            first=options.get("linenostart", 1) if node.get("linenos") else None,
            stressed=array(*map(str, options.get("hl_lines", ()))),
        )

    write_doctest_block = write_productionlist = write_literal_block

    def write_math_block(self, node: nodes.math_block) -> str:
        number = node.get("number")
        if number and self.builder.config.math_numfig and self.builder.config.numfig:
            number = self.number(node, "displaymath") or number
        formulas = (
            block(self.formula(latex, node, is_inline=False)) for latex in equations_in(node)
        )
        return call("equation", *formulas, number=string(f"({number})") if number else None)

    def number(self, node: nodes.Element, kind: str) -> str:
        numbers = self.env.toc_fignumbers.get(self.docname, {}).get(kind, {})
        return ".".join(map(str, numbers.get(node["ids"][0], ()))) if node["ids"] else ""

    def caption(self, node: nodes.Element, kind: str) -> str | None:
        """As an argument, with the number that it has in HTML."""
        found = next((c for c in node.children if isinstance(c, nodes.caption | nodes.title)), None)
        if found is None:
            return None
        number = self.number(node, kind)
        label = string(self.builder.config.numfig_format[kind] % number) if number else None
        return block(wrap("caption", self.children(found), label=label))

    def without_caption(self, node: nodes.Element) -> list[nodes.Node]:
        return [
            child for child in node.children if not isinstance(child, nodes.caption | nodes.title)
        ]

    def write_figure(self, node: nodes.figure) -> str:
        anchors, (picture, *legend) = self.anchors(node), self.without_caption(node)
        content = anchors + self.write(picture)
        return wrap(
            "illustration",
            content,
            caption=self.caption(node, "figure"),
            width=length(node.get("width", "")),
        ) + self.children(legend)

    def write_container(self, node: nodes.container) -> str:
        content = self.children(self.without_caption(node))
        if caption := self.caption(node, "code-block"):
            return wrap("caption-above", self.anchors(node), caption=caption) + content
        return content

    def write_table(self, node: nodes.table) -> str:
        caption = self.caption(node, "table")
        above = wrap("caption-above", self.anchors(node), caption=caption) if caption else ""
        return above + self.children(self.without_caption(node))

    def write_tgroup(self, node: nodes.tgroup) -> str:
        widths = [
            spec.get("colwidth", 1) for spec in node.children if isinstance(spec, nodes.colspec)
        ]
        is_given = "colwidths-given" in node.parent["classes"]
        head, body = (
            [
                self.cell(entry)
                for row in _within(*_within(node, kind=part))
                for entry in _within(row)
            ]
            for part in (nodes.thead, nodes.tbody)
        )
        columns = array(*(f"{width}fr" if is_given else "auto" for width in widths))
        return call("data-table", *body, columns=columns, head=array(*head))

    def cell(self, entry: nodes.Element) -> str:
        spans = {"colspan": entry.get("morecols", 0) + 1, "rowspan": entry.get("morerows", 0) + 1}
        side = next((s for s in ("center", "right") if f"text-{s}" in entry["classes"]), None)
        return wrap("table.cell", self.write(entry), **spans, align=side).removeprefix("#")

    def write_StepTable(self, node: StepTable) -> str:
        self.note_characters("".join(node.texts()), node)
        rules, notes = (
            {key: self.children(child) for key, child in node.insertions(kind).items()}
            for kind in (RuleName, Note)
        )
        above = wrap("caption-above", self.anchors(node), caption=self.caption(node, "table"))
        return above + step_table(node.table, rules, notes)

    def write_WritingSpace(self, node: WritingSpace) -> str:
        return call("writing-space", str(node["lines"]))
