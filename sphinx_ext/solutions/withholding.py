"""Within a page, withholding the footnotes, citations and the like that only solutions refer to."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform

from ..config import is_student
from ..domain import this_page, trm_domain
from ..messages import warn
from ..nodes import Problem, WritingSpace
from .mentions import IN_ORDER, Sort, in_order_counts, name_digest, note_unparsed

_HTML_COMMENT = re.compile(r"(?is)(<script\b.*?</script>)|<!--(?!\[if).*?-->")
_DEFINITIONS: dict[type[nodes.Element], Sort] = {
    nodes.footnote: "note",
    nodes.citation: "citation",
    nodes.substitution_definition: "substitution",
    nodes.target: "label",
}
_MARKS: dict[type[nodes.Element], Sort] = {
    nodes.footnote_reference: "note",
    nodes.citation_reference: "citation",
    nodes.substitution_reference: "substitution",
    nodes.reference: "label",
    nodes.target: "label",
}


class Unparsed(nodes.Element, nodes.Invisible):
    """Holds the place of text that readers do not get, and the "counts" of its unnamed marks."""


def unparsed(env: BuildEnvironment, text: str, file: str | Path | None) -> Unparsed:
    reach = note_unparsed(env, text, file)
    return Unparsed(counts=in_order_counts("\n".join(reach.texts)))


def _order_kind(node: nodes.Node) -> str | None:
    """Which kind of IN_ORDER a mark or a definition is of."""
    if isinstance(node, nodes.footnote | nodes.footnote_reference):
        is_named = node.get("refname") or node["names"] or node["dupnames"]
        return None if is_named else {1: "number", "*": "symbol"}.get(node.get("auto", ""))
    is_link = isinstance(node, nodes.reference | nodes.target)
    return "link" if is_link and node.get("anonymous") else None  # type: ignore[attr-defined]


def _is_definition(node: nodes.Node) -> bool:
    """A target counts if it only gives an address a name."""
    if isinstance(node, nodes.target):
        has_address = "refuri" in node or "refname" in node or node.get("anonymous")
        return bool(has_address) and not isinstance(node.parent, nodes.TextElement)
    return type(node) in _DEFINITIONS


def _names(definition: nodes.Element) -> set[str]:
    return {name_digest(_DEFINITIONS[type(definition)], name) for name in definition["names"]}


class WithholdAroundSolutions(SphinxTransform):
    default_priority = 90  # before anything is numbered, copied or collected

    def apply(self, **_: Any) -> None:
        page, book = this_page(self.env), trm_domain(self.env).hidden_names
        definitions = [n for n in self.document.findall(nodes.Element) if _is_definition(n)]
        page.shared_names = {
            name
            for node in definitions
            if isinstance(node, nodes.citation | nodes.substitution_definition)
            for name in _names(node)
        }
        if page.has_secrets or page.shared_names & book:
            self.withhold_loose_text()
            self.withhold(definitions, book)
            self.erase(*self.document.findall(Unparsed))
        for mark in self.document.findall(nodes.substitution_reference):
            if not isinstance(mark.parent, nodes.substitution_definition):
                page.mentions.add(name_digest("substitution", mark["refname"]))

    def withhold_loose_text(self) -> None:
        if not is_student(self.config):
            return
        for space in list(self.document.findall(WritingSpace)):
            # The screen on the source has dealt with this, except where it cannot see: in a table.
            if space["is_empty"] and (after := list(_text_after(space))):
                warn("This solution is empty, so the text after it is withheld.", "solution", space)
                self.erase(*after)
        self.erase(*self.document.findall(nodes.comment))
        for raw in list(self.document.findall(nodes.raw)):
            raw[:] = [nodes.Text(_HTML_COMMENT.sub(r"\1", raw.astext()))]
            raw.rawsource = ""

    def withhold(self, definitions: list[nodes.Element], book: set[str]) -> None:
        """Those that hidden text leads to, and that nothing else does."""
        paired, secret = self.pair_off()
        named = {name: node for node in definitions for name in _names(node)}
        local = this_page(self.env).hidden_mentions
        secret += (
            node
            for name, node in named.items()
            if name in book or (name in local and not isinstance(node, nodes.citation))
        )

        def reached(starts: list[nodes.Element]) -> dict[int, nodes.Element]:
            found = {id(node): node for node in starts}
            for holder in starts:  # it grows
                for mark in _marks(holder):
                    name = name_digest(_MARKS[type(mark)], mark.get("refname", ""))
                    # A citation may be cited from another page, so the whole book decides on it.
                    node = paired.get(id(mark), named.get(name))
                    is_decided = isinstance(node, nodes.citation) and name not in book
                    if node is not None and id(node) not in found and not is_decided:
                        found[id(node)] = node
                        starts.append(node)
            return found

        doubtful = reached(secret)
        shown = (n for n in definitions if id(n) not in doubtful and _is_printed(n))
        public = reached([self.document, *shown])
        for node in (node for key, node in doubtful.items() if key not in public):
            had_secrets = this_page(self.env).has_secrets
            note_unparsed(self.env, _source_of(node), node.source)
            is_from_conf = str(node.source).startswith("<")  # as <rst_epilog>
            this_page(self.env).has_secrets = had_secrets or not is_from_conf
            self.erase(node)

    def pair_off(self) -> tuple[dict[int, nodes.Element], list[nodes.Element]]:
        """The definition of each unnamed mark, and those whose marks are in unparsed text."""
        paired, secret = dict[int, nodes.Element](), list[nodes.Element]()
        for kind in IN_ORDER:
            marks, notes = list[nodes.Element | None](), list[nodes.Element | None]()
            for node in self.document.findall(nodes.Element):
                if isinstance(node, Unparsed):
                    marks += [None] * node["counts"][kind][0]
                    notes += [None] * node["counts"][kind][1]
                elif _order_kind(node) == kind:
                    (notes if _is_definition(node) else marks).append(node)
            if len(marks) != len(notes) and None in marks:  # there is no telling which is whose
                if kind != "link":
                    message = "The unnamed footnotes and their marks do not pair off, so those"
                    place = next((note for note in notes if note is not None), self.document)
                    warn(f"{message} from the first solution on are withheld.", "solution", place)
                marks[marks.index(None) :] = [None] * len(notes)
            for mark, note in zip(marks, notes, strict=False):
                if note is not None and mark is not None:
                    paired[id(mark)] = note
                elif note is not None:
                    secret.append(note)
        return paired, secret

    def erase(self, *doomed: nodes.Element) -> None:
        """The document's own tables may still hold a node, so it is emptied and struck off."""
        for node in doomed:
            inner = list(node.findall(nodes.Element))
            gone = {id(each) for each in inner}
            names = {name for each in inner for name in (*each["names"], *each["ids"])}
            node.parent.children = [each for each in node.parent.children if each is not node]
            for title, table in vars(self.document).items():
                if isinstance(table, list) and title != "children":
                    table[:] = [each for each in table if id(each) not in gone]
                elif isinstance(table, dict) and title != "attributes":
                    _strike_off(table, gone, names)
            for each in inner:
                each.children, each.rawsource = [], ""
                each.attributes = nodes.Element().attributes


def _strike_off(table: dict[Any, Any], gone: set[int], names: set[str]) -> None:
    for key, value in list(table.items()):
        if isinstance(value, list):
            value[:] = [each for each in value if id(each) not in gone]
        if (
            id(value) in gone
            or value == []
            or (key in names and isinstance(value, str | bool | None))
        ):
            del table[key]


def _is_printed(definition: nodes.Element) -> bool:
    return isinstance(definition, nodes.footnote | nodes.citation)


def _marks(holder: nodes.Element) -> Iterator[nodes.Element]:
    """Those in it, but not in a definition inside it."""
    if type(holder) in _MARKS:
        yield holder
    for child in holder.children:
        if isinstance(child, nodes.Element) and not _is_definition(child):
            yield from _marks(child)


def _source_of(node: nodes.Element) -> str:
    """As near as the nodes still tell."""
    inner = list(node.findall(nodes.Element))
    keys = ("uri", "refuri", "reftarget")
    targets = (f"[]({each[key]})" for each in inner for key in keys if each.get(key))
    return "\n".join([*(each.rawsource for each in inner), *targets])


def _text_after(space: WritingSpace) -> Iterator[nodes.Element]:
    for node in space.parent.children[space.parent.index(space) + 1 :]:
        if isinstance(node, Problem | nodes.section):
            return
        if isinstance(node, nodes.Element) and not isinstance(node, nodes.Invisible | WritingSpace):
            yield node


def _forget_source_text(app: Sphinx, doctree: nodes.document) -> None:
    """Nodes, settings and the parser's messages quote the source, and doctrees are saved."""
    if not is_student(app.config) or not this_page(app.env).has_secrets:
        return
    for message in (*doctree.parse_messages, *doctree.transform_messages):
        del message[1:]
    for node in doctree.findall(nodes.Element):
        if not isinstance(node, nodes.TextElement):
            node.rawsource = ""
    doctree.settings.myst_page_config = None  # it has the front matter's substitutions


def register(app: Sphinx) -> None:
    app.add_node(Unparsed)
    app.add_transform(WithholdAroundSolutions)
    app.connect("doctree-read", _forget_source_text, priority=900)
