"""What we remember about each page from one build to the next."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from typing import Any, ClassVar, cast

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode


@dataclass
class Page:
    """Names that may be part of a solution are digests: see `solutions/mentions.py`."""

    rules: dict[tuple[str, str], str] = field(default_factory=dict)  # each (model, rule)'s id
    problems: dict[str, tuple[int, str]] = field(default_factory=dict)  # number and title, by id
    figures: set[str] = field(default_factory=set)
    conditions: dict[str, bool] = field(default_factory=dict)  # of `only`, as they were decided
    has_secrets: bool = False  # its source must not be published
    secret_lines: list[tuple[str, int, int]] = field(default_factory=list)  # file, start and end
    mentions: set[str] = field(default_factory=set)  # what its public text refers to
    hidden_mentions: set[str] = field(default_factory=set)  # what its unparsed text refers to
    hidden_labels: set[str] = field(default_factory=set)  # what its unparsed text defines
    shared_names: set[str] = field(default_factory=set)  # its citations and substitutions


class TrmDomain(Domain):
    name = "trm"
    label = "Term rewriting"
    initial_data: ClassVar[dict[str, Any]] = {
        "pages": {},
        "withheld_pages": set(),
        "hidden_names": set(),
    }

    @property
    def pages(self) -> dict[str, Page]:
        return cast(dict[str, Page], self.data["pages"])

    @property
    def withheld_pages(self) -> set[str]:
        """Those that only solutions refer to. For students they are empty."""
        return cast(set[str], self.data["withheld_pages"])

    @property
    def hidden_names(self) -> set[str]:
        """The citations and substitutions that only solutions refer to."""
        return cast(set[str], self.data["hidden_names"])

    def page(self, docname: str) -> Page:
        return self.pages.setdefault(docname, Page())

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
                if anchor := self.pages[docname].rules.get((model, target)):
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
    app.connect("missing-reference", _leave_rule_unlinked)


def _leave_rule_unlinked(
    _app: Sphinx, _env: BuildEnvironment, node: pending_xref, text: nodes.Element
) -> nodes.Element | None:
    """A book need not list the rules, even when it is built with -n."""
    return text if node.get("refdomain") == "trm" else None
