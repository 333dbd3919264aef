"""One build of `trmdoc build`. Importing this imports what nearly every build needs."""

import gc
import os
import sys
from importlib import import_module
from pathlib import Path

from sphinx.application import builtin_extensions
from sphinx.cmd.build import main

gc.set_threshold(200_000)  # a build keeps most of what it makes
for extension in (*builtin_extensions, "myst_parser.sphinx_ext.main", "furo"):
    import_module(extension)
gc.freeze()


def run_sphinx(arguments: list[str], logs: str) -> None:
    """It takes over the process, whose output goes to the files `out` and `err` in that folder."""
    for descriptor, name in ((1, "out"), (2, "err")):
        os.dup2(os.open(Path(logs, name), os.O_WRONLY | os.O_CREAT), descriptor)
    sys.stdout, sys.stderr = (os.fdopen(each, "w", 1, "utf-8", "replace") for each in (1, 2))
    sys.path.insert(0, str(Path.cwd()))  # as `python -m sphinx` has it
    sys.exit(main(arguments))
