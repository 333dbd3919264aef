"""Step-by-step rewriting of Scheme programs, as a library and as a Sphinx extension.

The names in `__all__` are the public interface. Everything in the subpackages is internal.
"""

from typing import Any

from trmdoc.errors import SchemeSyntaxError
from trmdoc.interface.run import Run, trace
from trmdoc.interface.smeval import printable_version, smeval, smstep_list
from trmdoc.tracing.run import Row

__version__ = "0.1.0"
__all__ = [
    "Row",
    "Run",
    "SchemeSyntaxError",
    "printable_version",
    "setup",
    "smeval",
    "smstep_list",
    "trace",
]


def setup(app: Any) -> dict[str, Any]:
    """Sphinx calls this for `extensions = ["trmdoc"]`."""
    app.setup_extension("trmdoc_sphinx")
    return {"version": __version__, "parallel_read_safe": True, "parallel_write_safe": True}
