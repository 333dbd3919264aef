"""Making one book of many pages: which sections are its parts, chapters and lesser sections."""

from collections.abc import Iterator, Sequence

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...documents import PdfDocument
from ...nodes import WritingSpace

_MERE_CONTENTS = ("contents", "table of contents")  # as sphinx-quickstart captions its toctree
_LISTS = (nodes.bullet_list, nodes.enumerated_list, nodes.list_item, nodes.container)
_PART, _CHAPTER, _SECTION = 0, 1, 2  # depths


class Pages(nodes.compound):
    """Stands for a toctree: its pages themselves, and perhaps a "caption"."""


def assembled(env: BuildEnvironment, document: PdfDocument) -> nodes.document:
    doctree = env.get_doctree(document.start)
    doctree["docname"] = document.start
    if document.has_only_toctrees:
        doctree[:] = list(doctree.findall(addnodes.toctree))
    if document.appendices:
        doctree += addnodes.toctree(includefiles=document.appendices)
    _include_pages(env, doctree, {document.start})
    return doctree


def _include_pages(env: BuildEnvironment, page: nodes.Element, included: set[str]) -> None:
    for toctree in list(page.findall(addnodes.toctree)):
        pages = Pages(caption=toctree.get("caption"))
        pages.source, pages.line = toctree.source, toctree.line
        for docname in toctree["includefiles"]:
            if docname in env.all_docs and docname not in included:
                included.add(docname)
                inner = addnodes.start_of_file(docname=docname)
                inner += env.get_doctree(docname).children
                _include_pages(env, inner, included)
                pages += inner
        toctree.replace_self(pages)


def arrange(doctree: nodes.document, top: str | None, is_handout: bool) -> None:
    """Give each section of the outline its "depth". `top` is `latex_toplevel_sectioning`."""
    for pages in list(doctree.findall(Pages))[::-1]:
        _bring_into_the_open(pages)
    _drop_heading(next(_sections(doctree), None))  # the title, which the template sets
    own = list(_own(doctree))
    holders = [node for node in own if any(isinstance(child, Pages) for child in node.children)]
    has_parts = top is None or top == "chapter"
    named = [h for h in holders if isinstance(h, nodes.section) and not _has_captions(h)]
    for holder in (each for each in holders if isinstance(each, nodes.section)):
        if has_parts and len(named) > 1 and holder in named:
            holder["depth"] = _PART
        elif all(isinstance(each, Pages) or not each.astext() for each in holder.children[1:]):
            _drop_heading(holder)  # such as "Contents"
    first = (
        _SECTION if is_handout else {"part": _PART, "section": _SECTION}.get(top or "", _CHAPTER)
    )
    for pages in (node for node in own if isinstance(node, Pages)):
        pages["depth"] = first
        is_a_name = pages["caption"] and pages["caption"].rstrip(": ").lower() not in _MERE_CONTENTS
        if is_a_name and has_parts and pages.children:
            part = nodes.section("", nodes.title("", pages["caption"]), depth=_PART)
            part += pages.children
            pages[:], pages["caption"] = [part], None
    _note_depths(doctree, max(first, _CHAPTER), is_in_part=False, is_handout=is_handout)


def _own(node: nodes.Element) -> Iterator[nodes.Element]:
    """The sections and toctrees of the first page."""
    for child in node.children:
        if isinstance(child, nodes.section | Pages):
            yield child
            yield from _own(child) if isinstance(child, nodes.section) else ()


def _sections(node: nodes.Element) -> Iterator[nodes.section]:
    return (child for child in node.children if isinstance(child, nodes.section))


def _has_captions(holder: nodes.Element) -> bool:
    return any(isinstance(child, Pages) and child["caption"] for child in holder.children)


def _bring_into_the_open(pages: Pages) -> None:
    """A chapter cannot start inside a note, a list or a card."""
    outer: nodes.Element = pages
    while not _is_in_the_outline(outer.parent):
        outer = outer.parent
    if outer is not pages:
        pages.parent.remove(pages)
        outer.parent.insert(outer.parent.index(outer) + 1, pages)


def _is_in_the_outline(node: nodes.Element) -> bool:
    while isinstance(node, nodes.section):
        node = node.parent
    return isinstance(node, nodes.document | addnodes.start_of_file)


def _drop_heading(section: nodes.section | None) -> None:
    if section is not None:
        content: Sequence[nodes.Node] = section.children[1:]
        section.parent.replace(section, [nodes.target(ids=section["ids"]), *content])


def _note_depths(node: nodes.Element, depth: int, is_in_part: bool, is_handout: bool) -> None:
    for child in node.children:
        if isinstance(child, nodes.section):
            own = child.setdefault("depth", depth)
            child["is_in_part"] = is_in_part and own != _PART
            child["may_have_number"] = not is_handout
            child.setdefault("starts_page", own <= _CHAPTER)
            if own == _PART:
                _share_page_with_first_chapter(child)
            _note_depths(child, own + 1, is_in_part or own == _PART, is_handout)
        elif isinstance(child, Pages | addnodes.start_of_file):
            _note_depths(child, child.get("depth", depth), is_in_part, is_handout)
            if child.get("caption") and child.children:
                child.insert(0, nodes.rubric("", child["caption"]))


def _share_page_with_first_chapter(part: nodes.section) -> None:
    """A part with no text of its own is a heading above its first chapter's."""
    inside = (node for child in part.children[1:] for node in child.findall())
    first = next(
        (n for n in inside if isinstance(n, nodes.section | nodes.Text | nodes.image)), None
    )
    if isinstance(first, nodes.section):
        first["starts_page"] = False


def keep_questions_with_their_space(doctree: nodes.document) -> None:
    """Mark the last block before each writing space, and a space that only the total follows."""
    for space in (each for each in doctree.findall(WritingSpace) if each["lines"]):
        before = space.previous_sibling()
        while isinstance(before, _LISTS) and before.children:
            before = before.children[-1]
        if isinstance(before, nodes.Element):
            before["stays_with_next"] = True
        after = space.next_node(nodes.inline, siblings=True, ascend=True)
        space["stays_with_next"] = after is not None and "trm-total" in after["classes"]
