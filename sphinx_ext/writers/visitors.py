"""Working with the translators of Sphinx's own builders."""

from collections.abc import Callable
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxTranslator

_Handler = Callable[[Any, Any], None]


def add_visitor(
    app: Sphinx,
    format_: str,
    node: type[nodes.Element],
    visit: _Handler,
    depart: _Handler | None = None,
) -> None:
    """If any extension names a builder, Sphinx forgets the handlers for that builder's format."""

    def add(_: Sphinx) -> None:
        if app.builder.format == format_:
            is_named = app.builder.name in app.registry.translation_handlers
            key = app.builder.name if is_named else format_
            app.registry.add_translation_handlers(node, **{key: (visit, depart)})

    app.connect("builder-inited", add, priority=900)


def written(translator: SphinxTranslator, node: nodes.Element) -> str:
    """The children of a node, as a translator that has a `body` writes them."""
    body: list[str] = translator.body  # type: ignore[attr-defined]
    start = len(body)
    for child in node.children:
        child.walkabout(translator)
    text = "".join(body[start:])
    del body[start:]
    return text
