"""`only` and `ifconfig`, decided while the page is read where that keeps something from readers.

Sphinx parses their content and drops it later. By then it has defined names, counted problems,
and left its words in the search index.
"""

from collections.abc import Iterable
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.directives.other import Only
from sphinx.environment import BuildEnvironment
from sphinx.ext.ifconfig import IfConfig
from sphinx.util.docutils import SphinxDirective

from ..config import is_student
from ..domain import this_page, trm_domain
from .mentions import reach_of
from .withholding import unparsed


def is_for_solutions(config: Config, condition: str) -> bool:
    """Whether an `ifconfig` asks about the edition, and holds for no student in any format."""
    settings = {option.name: option.value for option in config} | {"trm_edition": "student"}
    try:
        return "trm_edition" in condition and not any(
            eval(condition, settings | {"builder": builder})  # as sphinx.ext.ifconfig does
            for builder in ("html", "dirhtml", "singlehtml", "epub", "latex", "trmpdf")
        )
    except Exception:  # the solutions edition reports it
        return True


def _text(directive: SphinxDirective) -> str:
    return "\n".join(directive.content)


class IfEdition(IfConfig):
    def run(self) -> list[nodes.Node]:
        if is_student(self.config) and is_for_solutions(self.config, self.arguments[0]):
            return [unparsed(self.env, _text(self), self.get_source_info()[0])]
        return super().run()


def _holds(app: Sphinx, condition: str) -> bool:
    try:
        return app.builder.tags.eval_condition(condition)
    except Exception:  # Sphinx reports it, and keeps the content
        return True


def _variants(app: Sphinx) -> type[Only]:
    class OnlyVariant(Only):
        def run(self) -> list[nodes.Node]:
            file = self.get_source_info()[0] or ""
            texts = reach_of(self.env, self.env.docname, _text(self), Path(file).parent, "").texts
            if any("trm-" in text for text in texts):
                holds = _holds(app, self.arguments[0])
                this_page(self.env).conditions[self.arguments[0]] = holds
                if not holds:
                    return [unparsed(self.env, _text(self), file)]
            return super().run()

    return OnlyVariant


def _pages_of_other_variants(app: Sphinx, env: BuildEnvironment, *_: object) -> Iterable[str]:
    return [
        docname
        for docname, page in trm_domain(env).pages.items()
        if any(_holds(app, condition) != held for condition, held in page.conditions.items())
    ]


def _take_over_ifconfig(app: Sphinx, _: Config) -> None:
    if "sphinx.ext.ifconfig" in app.extensions:
        app.add_directive("ifconfig", IfEdition, override=True)


def register(app: Sphinx) -> None:
    app.add_directive("only", _variants(app), override=True)
    app.connect("config-inited", _take_over_ifconfig)
    app.connect("env-get-outdated", _pages_of_other_variants)
