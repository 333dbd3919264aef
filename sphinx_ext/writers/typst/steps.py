"""A step table in a PDF, with its caption, links and notes."""

from functools import partial

from trmdoc.writing.typst.steps import SENTENCE_ROOM, typst_table

from ...nodes import StepTable
from .blocks import caption_above
from .writer import Writer, layout


@layout("StepTable")
def step_table(writer: Writer, node: StepTable) -> str:
    above = caption_above(writer, node)
    writer.note_characters("".join(node.texts()), node)
    return above + typst_table(
        node.table, node.inserted(partial(writer.children, room=SENTENCE_ROOM))
    )
