"""Builders of plain text, manual pages and Texinfo get a table as preformatted text."""

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.writing.terminal import TextTable

from ..nodes import Note, StepTable, WritingSpace

_WIDTH = 96


def _preformat(app: Sphinx, doctree: nodes.document, _: str) -> None:
    if app.builder.format in ("html", "latex", "typst", ""):  # "" writes no document at all
        return
    for node in list(doctree.findall(StepTable)):
        notes = {step: note.astext() for step, note in node.insertions(Note).items()}
        text = "\n".join(TextTable(node.table, _WIDTH, False, notes).lines())
        caption = [nodes.paragraph("", "", *node.caption.children)] if node.caption else []
        node.replace_self(nodes.container("", *caption, nodes.literal_block(text, text)))
    for space in list(doctree.findall(WritingSpace)):
        text = "\n\n".join(["_" * 60] * space["lines"])
        space.replace_self(nodes.literal_block(text, text))


def register(app: Sphinx) -> None:
    app.connect("doctree-resolved", _preformat)
