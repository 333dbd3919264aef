"""Importing this imports what nearly every build needs, once for all of `trmdoc build`."""

import gc
from importlib import import_module

from sphinx.application import builtin_extensions

gc.disable()
for name in (*builtin_extensions, "sphinx.cmd.build", "myst_parser.sphinx_ext.main", "furo"):
    import_module(name)
gc.freeze()
gc.enable()
