"""The Sphinx extension. Books reach it through `extensions = ["trmdoc"]`.

It is installed as `trmdoc_sphinx`, because many projects have a `sphinx_ext` of their own. So its
modules import each other by relative names.
"""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

import trmdoc
from trmdoc.files import fingerprint

from . import (
    catalogues,
    config,
    domain,
    freshness,
    nodes,
    pictures,
    references,
    roles,
    style,
    tidying,
)
from .directives import figures, listings, problems, tables
from .solutions import conditions, editions, reachability, screening, withholding
from .writers import text
from .writers.html import epub, formulas
from .writers.html import tables as html_tables
from .writers.latex import documents
from .writers.latex import tables as latex_tables
from .writers.typst import builder

_PARTS = (
    *(catalogues, config, domain, freshness, nodes, pictures, references, roles, style, tidying),
    *(conditions, editions, reachability, screening, withholding),
    *(figures, listings, problems, tables),
    *(html_tables, formulas, epub, latex_tables, documents, text, builder),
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
