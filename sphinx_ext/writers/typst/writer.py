"""The Typst writer. It finds each node's layout, and keeps one bad node from spoiling the rest."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

from docutils import nodes
from sphinx.builders import Builder

from trmdoc.writing.typst.breaking import breakable
from trmdoc.writing.typst.markup import call, string, wrap

from ...messages import warn
from .running_text import running_text

Layout = Callable[["Writer", Any], str]
LAYOUTS: dict[str, Layout] = {}  # by the name of a node's class, or of one of its bases


def layout(*classes: str) -> Callable[[Layout], Layout]:
    def declare(function: Layout) -> Layout:
        LAYOUTS.update(dict.fromkeys(classes, function))
        return function

    return declare


def wrappers(**functions: str) -> None:
    """Declare nodes that are their content inside one function of the template."""
    for name, function in functions.items():
        LAYOUTS[name] = lambda writer, node, f=function: wrap(f, writer.children(node))  # type: ignore[misc]


@dataclass
class Passage:
    """The markup of a node, and of the nodes inside it."""

    node: nodes.Element
    markup: str = ""
    parts: "list[Passage]" = field(default_factory=list)


class Writer:
    def __init__(self, builder: Builder, room: float, spoilt: set[int]) -> None:
        self.builder = builder
        self.env = builder.env
        self.spoilt = spoilt  # the ids of nodes that Typst has refused, which are set as text
        self.docname = ""
        self.page_room = self.room = room  # the width of a line, in ems
        self.face: Literal["prose", "code", "verbatim"] = "prose"
        self.is_copy = False  # of a heading, for the contents: it has no targets, links or notes
        self.files: dict[str, bytes] = {}  # pictures, by their names in the Typst project
        self.characters: dict[str, nodes.Node] = {}  # where each beyond ASCII is first used
        self.footnotes: dict[str, nodes.footnote] = {}
        self.labels: set[str] = set()
        self.level = 0  # of the heading that the node is under
        self.undescribed: list[nodes.Element] = []  # pictures with no alt text
        self.floatable = 0  # how many figures may float
        self.complaints: list[tuple[str, Any, nodes.Node]] = []
        self.passages: list[Passage] = []

    @contextmanager
    def setting(self, **state: Any) -> Iterator[None]:
        kept = {name: getattr(self, name) for name in state}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(kept)

    def write(self, node: nodes.Node) -> str:
        if not isinstance(node, nodes.Element):
            return self._text(node)
        if isinstance(node, nodes.footnote):  # it is set at its mark
            return ""
        self.passages.append(passage := Passage(node))
        with self.setting(passages=passage.parts):
            try:
                content = self._as_text(node) if id(node) in self.spoilt else self._laid_out(node)
            except Exception as error:  # another extension's node may have any shape
                self.complain(f"The PDF cannot set this {node.tagname} ({error}).", node)
                content = self._as_text(node)
        passage.markup = self.anchors(node) + content  # a layout may have placed them itself
        if node.get("stays_with_next"):
            passage.markup = wrap("lead-in", passage.markup)
        return passage.markup

    def children(self, node: Iterable[nodes.Node], **state: Any) -> str:
        with self.setting(**state):
            return "".join(map(self.write, node))

    def _laid_out(self, node: nodes.Element) -> str:
        for kind in type(node).__mro__:
            if function := LAYOUTS.get(kind.__name__):
                return function(self, node)
        message = f"The PDF has no layout for {node.tagname} nodes; their text is kept."
        if not any(message == earlier for earlier, _, _ in self.complaints):
            self.complain(message, node)
        return self.placed(node, self.children(node))

    def _as_text(self, node: nodes.Element) -> str:
        words = " ".join(node.findall(nodes.Text)) or node.get("alt") or node.get("uri", "")
        return self.placed(node, "" if isinstance(node, nodes.raw) else self.words(words, node))

    def placed(self, node: nodes.Element, content: str) -> str:
        return content if isinstance(node.parent, nodes.TextElement) else wrap("paragraph", content)

    def _text(self, node: nodes.Node) -> str:
        if self.face == "prose":
            return self.words(running_text(node), node.parent)
        if self.face == "code":
            return self.words(re.sub(r"\s*\n\s*", " ", node.astext()), node.parent)
        lines = node.astext().expandtabs().split("\n")
        return call("linebreak").join(self.words(line, node.parent) for line in lines)

    def words(self, words: str, node: nodes.Node) -> str:
        self.note_characters(words, node)
        return breakable(words, self.room, is_code=self.face != "prose")

    def note_characters(self, words: str, node: nodes.Node) -> None:
        for character in () if words.isascii() else set(words):
            self.characters.setdefault(character, node)

    def complain(self, message: str, node: nodes.Node, topic: str = "pdf") -> None:
        """It is held back, since a document may be written more than once."""
        self.complaints += [] if self.is_copy else [(message, topic, node)]

    def tell_complaints(self) -> None:
        for complaint in self.complaints:
            warn(*complaint)

    def anchors(self, node: nodes.Element) -> str:
        return "".join(self.anchor(f"{self.docname}#{id_}") for id_ in node["ids"])

    def anchor(self, label: str) -> str:
        if self.is_copy or label in self.labels:
            return ""
        self.labels.add(label)
        return call("anchor", string(label))

    def label(self, node: nodes.Element) -> str:
        """Such as "Table 2.1": what the node is called in HTML, if it has a number."""
        kind = self.env.domains.standard_domain.get_enumerable_node_type(node) or ""
        numbers = self.env.toc_fignumbers.get(self.docname, {}).get(kind, {})
        number = ".".join(map(str, numbers.get(next(iter(node["ids"]), ""), ())))
        return str(self.env.config.numfig_format.get(kind, "%s") % number) if number else ""
