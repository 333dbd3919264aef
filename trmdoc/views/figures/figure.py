"""Figures: described as plain data, named by a hash, drawn once and written atomically."""

import hashlib
import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Literal, NamedTuple

from trmdoc.files import fingerprint, write_atomically
from trmdoc.views.figures.converting import convert
from trmdoc.views.palette import COLOURS, MONOSPACE, MONOSPACE_STACK, with_accent

FORMATS = ("svg", "pdf", "png")
_TOOLS = {"graph": "pygraphviz", "chart": "matplotlib", "drawing": "typst"}


class Figure(NamedTuple):
    kind: Literal["graph", "chart", "drawing"]
    description: str  # DOT, a chart as JSON, or SVG
    alt: str
    accent: str = ""  # a colour in place of our own

    @property
    def stem(self) -> str:
        digest = hashlib.sha256(
            (_style_and_tool(self.kind) + self.accent + self.description).encode()
        )
        return f"trm-{digest.hexdigest()[:20]}"

    def file(self, cache_folder: Path, format_: str = "svg") -> Path:
        """The drawing, which is made only if the folder does not have it."""
        path = cache_folder / f"{self.stem}.{format_}"
        if not path.exists():
            is_master = format_ == "svg"
            data = (
                self.svg() if is_master else convert(self.file(cache_folder).read_bytes(), format_)
            )
            write_atomically(path, data)
        return path

    def svg(self) -> bytes:
        if self.kind == "chart":
            logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it reports on its font cache
            from trmdoc.views.figures.plotting import plot

            text = plot(self.description)
        else:
            text = lay_out(self.description) if self.kind == "graph" else self.description
        for name, colour in with_accent(self.accent).items():
            text = re.sub(rf'(?<=ill="|oke="|ill: |oke: ){COLOURS[name]}', colour, text)
        # A reader's browser may not have our font.
        for style in (f'font-family="{MONOSPACE}"', f"font-family: '{MONOSPACE}'"):
            text = text.replace(
                style,
                style.replace(f"'{MONOSPACE}'", MONOSPACE).replace(MONOSPACE, MONOSPACE_STACK),
            )
        return text.encode()


def is_figure(name: str) -> bool:
    """Whether a file is one that we drew. An author's own may also start with trm-."""
    return bool(re.fullmatch(r"trm-[0-9a-f]{20}\.\w+", name))


@cache
def _style_and_tool(kind: str) -> str:
    return fingerprint(Path(__file__).parents[1]) + version(_TOOLS[kind]) + version("typst")


def lay_out(dot: str, program: str = "dot") -> str:
    """As SVG."""
    with _quiet_stderr():  # Fontconfig, inside the wheel, complains about the system's settings
        import pygraphviz

        graph = pygraphviz.AGraph(string=dot)
        svg: bytes = graph.draw(format="svg", prog=graph.graph_attr.get("layout") or program)
        return svg.decode()


@contextmanager
def _quiet_stderr() -> Iterator[None]:
    sys.stderr.flush()
    saved = os.dup(2)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
