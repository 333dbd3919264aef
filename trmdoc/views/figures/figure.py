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
from typing import TYPE_CHECKING, Literal, NamedTuple

from trmdoc.views.palette import COLOURS, MONOSPACE, MONOSPACE_STACK, with_accent

if TYPE_CHECKING:
    import typst

FORMATS = ("svg", "pdf", "png")
PREFIX = "trm-"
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
        return PREFIX + digest.hexdigest()[:20]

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


@cache
def _style_and_tool(kind: str) -> str:
    return fingerprint(Path(__file__).parents[1]) + version(_TOOLS[kind]) + version("typst")


def fingerprint(*folders: Path) -> str:
    """Changes whenever the code in these folders does."""
    digest = hashlib.sha256()
    for folder in folders:
        for file in sorted(folder.rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()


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


def convert(svg: bytes, format_: str) -> bytes:
    """To PDF or PNG. Typst does it, because it brings its own copy of our font."""
    import typst

    fill = "white" if format_ == "png" else "none"
    page = f"#set page(width: auto, height: auto, margin: 0pt, fill: {fill})"
    source = f'{page}\n#set document(date: none)\n#image(bytes(sys.inputs.svg), format: "svg")'
    compiler = typst.Compiler(source.encode(), sys_inputs={"svg": svg.decode()}, font_paths=fonts())
    # pdflatex warns about anything newer than PDF 1.5.
    data = (
        compiler.compile(format="png", ppi=220)
        if format_ == "png"
        else compiler.compile(pdf_standards="1.5")
    )
    assert isinstance(data, bytes)
    return data


@cache
def fonts(folders: tuple[str, ...] = ()) -> "typst.Fonts":
    """Looking through the system's fonts is slow, so it is done once."""
    import typst

    return typst.Fonts(font_paths=list(folders))


def write_atomically(path: Path, data: bytes) -> None:
    """A build that is killed leaves the old file or the new one, never half of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
