"""Across the book, withholding the pages, citations and substitutions that only solutions need.

That is known only once every page has been read, so the pages concerned are then read again.
"""

import re
from collections.abc import Callable, Iterable, Iterator

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..config import is_student
from ..domain import Page, this_page, trm_domain
from .mentions import name_digest, pages_named

_MOST_ROUNDS = 20  # each settles one more link of a chain


def _public_mentions(env: BuildEnvironment, doctree: nodes.document) -> Iterator[str]:
    for node in doctree.findall(nodes.Element):
        if isinstance(node, addnodes.toctree):
            yield from (name_digest("page", page) for page in node["includefiles"])
        elif isinstance(node, nodes.raw):
            for address in re.findall(r"""href=["']([^"']+)""", node.astext()):
                yield from (
                    name_digest("page", page) for page in pages_named(env, env.docname, address)
                )
        elif target := str(node.get("reftarget") or node.get("refuri") or ""):
            yield name_digest(
                "citation" if node.get("refdomain") == "citation" else "label", target
            )
            if node.get("reftype") not in ("ref", "numref", "term"):
                named = (*pages_named(env, env.docname, target), *pages_named(env, "", target))
                yield from (name_digest("page", page) for page in named[:1])
    yield from (name_digest("whole", page) for page in env.included.get(env.docname, ()))


def _note_mentions(app: Sphinx, doctree: nodes.document) -> None:
    if is_student(app.config):
        this_page(app.env).mentions.update(_public_mentions(app.env, doctree))


def _withheld_pages(env: BuildEnvironment) -> set[str]:
    domain = trm_domain(env)
    pages, emptied = domain.pages, domain.withheld_pages
    by_name = {
        name_digest("label", label): docname
        for label, (docname, _) in env.domains.standard_domain.anonlabels.items()
    }
    by_name |= {label: name for name in emptied & {*pages} for label in pages[name].hidden_labels}
    by_name |= {name_digest(sort, name): name for name in pages for sort in ("page", "whole")}

    def reached(starts: Iterable[str], links: Callable[[Page], set[str]]) -> set[str]:
        found, waiting = set[str](), list(starts)
        while waiting:
            if (name := waiting.pop()) not in found and name in pages:
                found.add(name)
                waiting += (by_name[link] for link in links(pages[name]) if link in by_name)
        return found

    hidden = {link for name in pages.keys() - emptied for link in pages[name].hidden_mentions}
    starts = (by_name[link] for link in hidden if link in by_name)
    doubtful = reached(starts, lambda page: page.mentions | page.hidden_mentions)
    hidden.update(*(pages[name].hidden_mentions for name in doubtful))
    # The text of a page that a solution includes is that solution, even if a toctree lists it.
    included = {name for name in doubtful if name_digest("whole", name) in hidden}
    public = reached(
        (pages.keys() - doubtful) | {env.config.root_doc},
        lambda page: {
            link
            for link in page.mentions
            if (name := by_name.get(link)) not in included
            or link == name_digest("whole", name or "")
        },
    )
    return doubtful - public


def _hidden_names(env: BuildEnvironment) -> set[str]:
    pages = trm_domain(env).pages.values()
    shared = {name for page in pages for name in page.shared_names}
    hidden = {name for page in pages for name in page.hidden_mentions & shared}
    return hidden.difference(*(page.mentions for page in pages))


def _read_again(app: Sphinx, env: BuildEnvironment) -> list[str]:
    domain, again = trm_domain(env), set[str]()
    for _ in range(_MOST_ROUNDS):
        is_secretive = is_student(app.config) and any(p.has_secrets for p in domain.pages.values())
        pages, names = (
            (_withheld_pages(env), _hidden_names(env)) if is_secretive else (set(), set())
        )
        changed = names ^ domain.hidden_names
        stale = {docname for docname, page in domain.pages.items() if page.shared_names & changed}
        stale |= (pages ^ domain.withheld_pages) & env.found_docs
        domain.data.update(withheld_pages=pages, hidden_names=names)
        if not stale:
            break
        for docname in sorted(stale):
            app.events.emit("env-purge-doc", env, docname)
            env.clear_doc(docname)
            app.builder.read_doc(docname)
        again |= stale
    return sorted(again)


def register(app: Sphinx) -> None:
    app.connect("doctree-read", _note_mentions)
    app.connect("env-updated", _read_again, priority=100)
