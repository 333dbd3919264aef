"""References to problems, into withheld solutions, and out of a PDF."""

import re
from collections.abc import Iterable, Iterator, Set
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform

from trmdoc.wording import say

from .documents import book_title
from .domain import this_page, trm_domain
from .nodes import RuleName
from .solutions.mentions import name_digest


def _stand_in(reference: nodes.Element, has_own_text: bool) -> nodes.Node:
    text = reference.astext()
    is_readable = has_own_text and text and not re.search(r"%s|\{(number|name)\}", text)
    return nodes.inline("", text if is_readable else say("the solutions"))


class LocalLinksIntoSolutions(SphinxTransform):
    """`name`_ is resolved by docutils, while the page is read."""

    default_priority = 600

    def apply(self, **_: Any) -> None:
        for reference in list(self.document.findall(nodes.reference)):
            name = reference.get("refname")
            is_hidden = name and name_digest("label", name) in this_page(self.env).hidden_labels
            if is_hidden and name not in self.document.nameids:
                reference.resolved = True
                reference.parent.replace(reference, _stand_in(reference, True))


class ProblemReferences(SphinxPostTransform):
    default_priority = 5  # before Sphinx and MyST resolve references

    def run(self, **_: Any) -> None:
        pages, labels = trm_domain(self.env).pages, self.env.domains.standard_domain.anonlabels
        withheld = {label for page in pages.values() for label in page.hidden_labels}
        for node in list(self.document.findall(pending_xref)):
            target, kind = node.get("reftarget", ""), node.get("reftype")
            docname, anchor = labels.get(target, ("", ""))
            problem = pages[docname].problems.get(anchor) if docname in pages else None
            if problem and kind == "numref":
                self.number(node, *problem)
            elif withheld and name_digest("label", target) in withheld and not self.is_public(node):
                has_own_text = node.get("refexplicit", False) or kind == "term"
                node.replace_self(_stand_in(node, has_own_text))

    def is_public(self, node: pending_xref) -> bool:
        """Whether something outside the solutions has the same name."""
        target, domains = node["reftarget"], self.env.domains
        if node.get("reftype") == "term":
            return target.lower() in domains.standard_domain.data["terms"]
        if node.get("reftype") in ("ref", "numref", "myst", "any", "eq"):
            known = (domains.standard_domain.anonlabels, domains.math_domain.equations)
            return any(target in names for names in (*known, domains.citation_domain.citations))
        return True

    def number(self, node: pending_xref, number: int, title: str) -> None:
        """A solution has no number of its own."""
        wording = node.astext() if node["refexplicit"] else None
        text = problem_name(self.config, number, title, wording)
        node["reftype"] = "ref"
        if number:
            node["refexplicit"], node[:] = True, [nodes.inline("", text)]


def problem_name(config: Config, number: int, title: str, wording: str | None = None) -> str:
    text: str = (
        wording or config.numfig_format.get("problem") or say("Problem {number}", number="%s")
    )
    for blank, filling in (("%s", number), ("{number}", number), ("{name}", title)):
        text = text.replace(blank, str(filling))
    return text


def unlink_outside(doctree: nodes.document, env: BuildEnvironment, inside: Iterable[str]) -> None:
    """In a PDF of part of a book, a reference to another part says where to look instead."""
    # This is said once: after that, a page's title is enough.
    book = say(" (in {book})", book=book_title(env))
    for reference, docname in list(_leaving(doctree, set(inside))):
        text = nodes.inline("", "", *reference.children)
        classes = {name for inner in text.findall(nodes.inline) for name in inner["classes"]}
        title = env.titles[docname].astext() if docname in env.titles else ""
        if not title:  # an index, which this PDF may have too, or the search page
            continue
        if classes & {"trm-rule", "std-term"} or isinstance(reference.parent, RuleName):
            reference.parent.replace(reference, text)  # these read well as they are
        elif "#" in reference["refuri"] and text.astext() != title:
            reference.parent.replace(
                reference, [text, nodes.Text(say(" (in “{page}”)", page=title))]
            )
        else:
            reference.parent.replace(reference, [nodes.emphasis("", "", text), nodes.Text(book)])
            book = ""


def _leaving(doctree: nodes.document, inside: Set[str]) -> Iterator[tuple[nodes.reference, str]]:
    for reference in doctree.findall(nodes.reference):
        uri = reference.get("refuri", "")
        if uri.startswith("%") and (docname := uri[1:].partition("#")[0]) not in inside:
            yield reference, docname


def register(app: Sphinx) -> None:
    app.add_transform(LocalLinksIntoSolutions)
    app.add_post_transform(ProblemReferences)
