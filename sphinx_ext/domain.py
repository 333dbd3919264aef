"""What we remember about each page from one build to the next."""

from collections.abc import Iterable, Set
from typing import Any, ClassVar, TypedDict

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode


class Page(TypedDict):
    rules: dict[tuple[str, str], str]  # the id of each (model, rule) that is listed
    problems: dict[str, int]  # the number of the problem that has each id
    withheld: set[str]  # digests of the labels inside withheld solutions
    figures: set[str]
    has_secrets: bool  # its source must not be published


class TrmDomain(Domain):
    name = "trm"
    label = "Term rewriting"
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}, "targets": None, "solution_files": set()}

    @property
    def pages(self) -> dict[str, Page]:
        pages: dict[str, Page] = self.data["pages"]
        return pages

    def page(self, docname: str) -> Page:
        empty = Page(rules={}, problems={}, withheld=set(), figures=set(), has_secrets=False)
        return self.pages.setdefault(docname, empty)

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        self.pages.update(
            {name: page for name, page in otherdata["pages"].items() if name in docnames}
        )

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> nodes.reference | None:
        """A rule links to its entry on this page, or else on the first page that lists it."""
        for model in node["models"]:
            for docname in sorted(self.pages, key=lambda name: (name != fromdocname, name)):
                if anchor := self.pages[docname]["rules"].get((model, target)):
                    return make_refnode(builder, fromdocname, docname, anchor, contnode)
        return None

    def resolve_any_xref(self, *_: Any, **__: Any) -> list[tuple[str, nodes.reference]]:
        return []


def trm_domain(env: BuildEnvironment) -> TrmDomain:
    domain = env.get_domain("trm")
    assert isinstance(domain, TrmDomain)
    return domain


def this_page(env: BuildEnvironment) -> Page:
    return trm_domain(env).page(env.docname)


def rule_reference(name: str, models: Iterable[str], text: nodes.Element) -> pending_xref:
    return pending_xref("", text, refdomain="trm", reftype="rule", reftarget=name, models=[*models])


def register(app: Sphinx) -> None:
    app.add_domain(TrmDomain)
    app.connect("env-get-updated", _pages_with_stale_links)
    app.connect("missing-reference", _leave_rule_unlinked)


def _pages_with_stale_links(_: Sphinx, env: BuildEnvironment) -> Iterable[str]:
    """When a target has come, gone or been renumbered, every page is written again."""
    domain = trm_domain(env)
    targets = {
        name: (page["rules"], page["problems"], page["withheld"])
        for name, page in domain.pages.items()
        if page["rules"] or page["problems"] or page["withheld"]
    }
    has_changed, domain.data["targets"] = targets != domain.data["targets"], targets
    return sorted(env.all_docs) if has_changed else []


def _leave_rule_unlinked(
    _app: Sphinx, _env: BuildEnvironment, node: pending_xref, text: nodes.Element
) -> nodes.Element | None:
    """A book need not list the rules, even when it is built with -n."""
    return text if node.get("refdomain") == "trm" else None
