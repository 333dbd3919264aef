"""All the formulas of a page or a book: their macros, their numbers and their references."""

import re
import textwrap
from collections import ChainMap
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder

from .formula import Formula, Mode, read_formula
from .macros import Macros, read_definitions
from .preambles import book_macros
from .shapes import Atom, Atoms, FormulaError, Prose, Tagging

MathNode = nodes.math | nodes.math_block


@cache
def _macros_of(builder: Builder) -> Macros:
    return book_macros(builder.config, Path(builder.confdir))


def read_formulas(doctree: nodes.Element, builder: Builder) -> list[MathNode]:
    """Give each math node the attribute "formula", or else "fault".

    As with MathJax, what a formula defines holds to the end of its page. As with LaTeX, what raw
    LaTeX defines holds to the end of the book.
    """
    book: Macros = ChainMap({}, _macros_of(builder))
    return list(_read(doctree, book, ChainMap({}, book)))


def _read(node: nodes.Element, book: Macros, page: Macros) -> Iterator[MathNode]:
    if isinstance(node, MathNode):
        try:
            node["formula"] = read_formula(node.astext(), _mode(node), page)
        except FormulaError as error:
            source = textwrap.shorten(node.astext(), 200, placeholder=" …")
            node["fault"] = f"Cannot set the formula {source}: {error}."
        yield node
    elif isinstance(node, nodes.raw) and re.search(r"\\(def|\w*command|Declare)", node.astext()):
        read_definitions(node.astext(), book if "latex" in node.get("format", "") else page)
    elif not isinstance(node, nodes.substitution_definition | nodes.system_message):
        page = ChainMap({}, book) if isinstance(node, addnodes.start_of_file) else page
        for child in node.children:
            yield from _read(child, book, page) if isinstance(child, nodes.Element) else ()


def _mode(node: MathNode) -> Mode:
    if isinstance(node, nodes.math):
        return "inline"
    is_unwrapped = node.get("no-wrap") or node.get("nowrap")
    has_delimiters = re.search(r"\\begin|(?<!\\)(\\[(\[]|\$)", node.astext())
    return "text" if node.get("is_raw") or (is_unwrapped and has_delimiters) else "display"


def number_equations(
    found: list[MathNode], number: Callable[[MathNode], object]
) -> dict[str, Atoms]:
    """Give a tag to each line that asks for a number, and return the tag of each label."""
    tags: dict[str, Atoms] = {}
    for node in found:
        formula: Formula | None = node.get("formula")
        taggings = formula.taggings if formula else [Tagging()]
        if node.get("number") and taggings:  # it has a label of Sphinx's
            tagged = (each for each in taggings if each.is_numbered or each.tag)
            first = next(tagged, taggings[-1])
            first.is_numbered = not first.tag
            first.labels.append(node["label"])
        for tagging in taggings:
            if tagging.is_numbered:
                tagging.tag = [Atom(Prose(str(number(node))))]
            tags.update(dict.fromkeys(tagging.labels, tagging.tag) if tagging.tag else {})
    for node in found:
        for reference in node["formula"].references if "formula" in node else ():
            reference.body = tags.get(reference.label, ())
            if not reference.body and "formula" in node:
                del node["formula"]
                node["fault"] = f"No numbered equation has the label {reference.label}."
    return tags


def printed_tag(tagging: Tagging) -> Atoms:
    if not tagging.tag or tagging.is_bare:
        return tagging.tag or ()
    return [Atom(Prose("(")), *tagging.tag, Atom(Prose(")"))]
