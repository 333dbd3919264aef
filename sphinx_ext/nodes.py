"""The doctree nodes. Most are standard nodes with a name of their own."""

import pickle
from collections.abc import Callable, Iterator
from functools import lru_cache

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.views.tables.table import Table

_unpickled: Callable[[bytes], Table] = lru_cache(maxsize=4)(pickle.loads)


class StepTable(nodes.General, nodes.Element):
    """The children are a caption, notes and rule names.

    Its table is kept pickled: Sphinx holds all pages in memory, and loads them to number them.
    """

    @property
    def table(self) -> Table:
        return _unpickled(self["table"])

    @table.setter
    def table(self, table: Table) -> None:
        self["table"] = pickle.dumps(table, pickle.HIGHEST_PROTOCOL)

    @property
    def caption(self) -> nodes.caption | None:
        return next((child for child in self.children if isinstance(child, nodes.caption)), None)

    def insertions(self, kind: "type[Insertion]") -> dict[str, "Insertion"]:
        return {child["key"]: child for child in self.children if isinstance(child, kind)}

    def inserted(self, write: "Callable[[Insertion], str]") -> dict[tuple[str, str], str]:
        """The markup of each rule name and note, by the role and the key of its part."""
        children = (child for child in self.children if isinstance(child, Insertion))
        return {(child.role, child["key"]): write(child) for child in children}

    def texts(self) -> Iterator[str]:
        """All that is printed, apart from the children."""
        yield from (*(column.heading for column in self.table.columns), *self.table.legend.values())
        yield from (row.label for row in self.table.rows)
        for part in (part for row in self.table.rows for c in self.table.cells(row) for part in c):
            yield from (span.text for line in part.lines for span in line)


class Insertion(nodes.inline):
    """Inline content that a writer puts into the rows that its attribute "key" selects."""

    role = ""


class Note(Insertion):
    """The author's remark on one step."""

    role = "note"


class RuleName(Insertion):
    """A rule's name, which may be a link or a link's target."""

    role = "rule"


class Picture(nodes.General, nodes.Element):
    """The attribute "figure" is a `Figure`. It becomes an image when a builder has been chosen.

    One with a "step" follows the stepper. Where there is none, it is left out.
    """


class Anchored(nodes.container):
    """Figures in it do not float away."""


class Problem(Anchored):
    """It has a "number" and "points", and starts with a rubric."""


class Solution(Anchored):
    pass


class WritingSpace(nodes.General, nodes.Element):
    """A number of ruled "lines"."""


def asks_for_writing(doctree: nodes.document) -> bool:
    """Whether a student is meant to write on it, and so to put their name on it."""
    blanks = (row.kind == "blank" for node in doctree.findall(StepTable) for row in node.table.rows)
    return any(doctree.findall(Problem)) or any(blanks)


def register(app: Sphinx) -> None:
    app.add_enumerable_node(StepTable, "table")
    for node in (Note, RuleName, Picture, Anchored, Problem, Solution, WritingSpace):
        app.add_node(node)
