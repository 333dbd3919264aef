"""The Sphinx extension. Books reach it through `extensions = ["trmdoc"]`."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

import trmdoc
from sphinx_ext import config, domain, editions, nodes, pictures, references, roles, screening
from sphinx_ext.directives import figures, listings, problems, tables
from sphinx_ext.pdf import builder
from sphinx_ext.writers import html, latex, latex_builder, mathml, text
from trmdoc.views.figure import fingerprint

_PARTS = (
    *(config, domain, editions, nodes, pictures, references, roles, screening),
    *(figures, listings, problems, tables),
    *(html, mathml, latex, latex_builder, text, builder),
)


def setup(app: Sphinx) -> ExtensionMetadata:
    for part in _PARTS:
        part.register(app)
    code = fingerprint(Path(__file__).parent, Path(trmdoc.__file__).parent)
    return {
        "version": trmdoc.__version__,
        "env_version": int(code[:12], 16),  # so that any upgrade reads every page again
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
