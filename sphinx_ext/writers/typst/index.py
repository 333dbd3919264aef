"""The index at the back of a book, and those of the domains, such as the index of modules."""

from collections.abc import Iterable, Iterator

from docutils import nodes
from sphinx.environment.adapters.indexentries import IndexEntries
from sphinx.locale import _

from trmdoc.writing.typst.markup import array, block, call, string

from .writer import Writer

_ROOM = 17  # of a column, in ems


def indexes(writer: Writer, doctree: nodes.document) -> str:
    """To be asked for once the rest is written: only what is in this PDF is listed."""
    config = writer.env.config
    found = [*_domain_indexes(writer, doctree)]
    if config.latex_elements.get("printindex") != "":
        found.append(("genindex", str(_("Index")), [*_general(writer, doctree)]))
    return "".join(
        call("index", *groups, title=string(title), anchors=block(writer.anchor(name)))
        for name, title, groups in found
        if groups
    )


def _entry(
    writer: Writer,
    node: nodes.Node,
    name: str,
    targets: Iterable[tuple[object, object]],
    level: int,
) -> str:
    labels = ((str(uri).removeprefix("%"), is_main) for is_main, uri in targets)
    places = (
        array(string(at), str(bool(main)).lower()) for at, main in labels if at in writer.labels
    )
    with writer.setting(room=_ROOM):
        return array(str(level), block(writer.words(name, node)), array(*places)) + "\n"


def _is_here(writer: Writer, targets: Iterable[tuple[object, object]]) -> bool:
    """An entry with no place at all is a cross-reference."""
    uris = [str(uri).removeprefix("%") for _main, uri in targets if uri]
    return not uris or any(uri in writer.labels for uri in uris)


def _general(writer: Writer, node: nodes.Node) -> Iterator[str]:
    for letter, entries in IndexEntries(writer.env).create_index(writer.builder):
        lines = []
        for name, (targets, subentries, _key) in entries:
            kept = [each for each in subentries if _is_here(writer, each[1])]
            if kept or (targets and _is_here(writer, targets)):
                lines.append(_entry(writer, node, name, targets, 0))
                lines += (_entry(writer, node, *each, 1) for each in kept)
        if lines:
            yield array(string(letter), array(*lines))


def _domain_indexes(writer: Writer, node: nodes.Node) -> Iterator[tuple[str, str, list[str]]]:
    wanted = writer.env.config.latex_domain_indices
    for domain in writer.env.domains.sorted():
        for index in domain.indices:
            name = f"{domain.name}-{index.name}"
            # sphinx-proof's index is of labels, which mean nothing to a reader.
            if (wanted is True and domain.name != "prf") or (
                wanted not in (True, False) and name in wanted
            ):
                groups = []
                for letter, entries in index(domain).generate()[0]:
                    places = ((each[0], f"{each[2]}#{each[3]}") for each in entries)
                    here = (place for place in places if place[1] in writer.labels)
                    lines = [_entry(writer, node, title, [("", at)], 0) for title, at in here]
                    groups += [array(string(letter.upper()), array(*lines))] if lines else []
                yield name, str(index.localname), groups
