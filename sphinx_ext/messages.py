"""Telling the author what is wrong, and where."""

from typing import Literal

from docutils.nodes import Node
from sphinx.util import logging

from trmdoc.reading.lexemes import visible

_logger = logging.getLogger("trmdoc")
Topic = Literal[
    "syntax",
    "option",
    "file",
    "run",
    "check",
    "derivation",
    "solution",
    "rule",
    "config",
    "math",
    "pdf",
]


def warn(message: str, topic: Topic, location: Node | str | None = None) -> None:
    """`suppress_warnings = ["trmdoc.TOPIC"]` silences a topic."""
    _logger.warning("%s", visible(message), location=location, type="trmdoc", subtype=topic)
