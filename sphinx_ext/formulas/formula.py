"""Reading a whole formula, inline or displayed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from .environments import one_equation
from .macros import END, Macros, TokenStream, tokens
from .prose import prose
from .reader import FormulaReader
from .shapes import (
    AlignedLine,
    Alignment,
    Atom,
    Atoms,
    EquationNumber,
    FormulaError,
    Prose,
    Tagging,
)

Mode = Literal["inline", "display", "text"]  # the last is LaTeX text with displays in it
_ENDS_TEXT = ("\\[", "\\\\")


@dataclass
class Formula:
    """An inline formula has atoms, and a displayed one blocks. One that only defines has none."""

    atoms: Atoms
    blocks: list[Alignment]
    references: list[EquationNumber]

    @property
    def taggings(self) -> list[Tagging]:
        return [line.tagging for block in self.blocks for line in block.lines]


def read_formula(latex: str, mode: Mode, macros: Macros) -> Formula:
    """Raises FormulaError. What the formula defines is added to the macros."""
    if mode == "display":  # a blank line parts two equations, unless it is inside something
        latex = _with_line_breaks(latex)
    elif mode == "text":
        for delimiter in "[]" * (latex.count("$$") // 2):
            latex = latex.replace("$$", f"\\{delimiter}", 1)
    stream = TokenStream(tokens(latex), macros)
    reader = FormulaReader(stream, "text" if mode == "inline" else "display")
    try:
        atoms = reader.atoms() if mode == "inline" else []
        blocks = [] if mode == "inline" else [*_blocks(reader, mode)]
    except RecursionError:
        raise FormulaError("it is nested too deeply") from None
    reader.expect(END)
    if reader.proof.trees:
        raise FormulaError("a proof tree is not finished")
    return Formula(atoms, [block for block in blocks if _shows(block)], reader.references)


def _with_line_breaks(latex: str) -> str:
    parts = [part for part in latex.split("\n\n") if part.strip()]
    joined = ""
    for part in parts:
        before = tokens(joined)
        depth = sum((t in ("{", "\\begin")) - (t in ("}", "\\end")) for t in before)
        is_closed = before and not depth and "".join(before).strip()[-2:] != "\\\\"
        joined += ("\n\\\\ " if is_closed else "\n") * bool(joined) + part
    return joined


def _blocks(reader: FormulaReader, mode: Mode) -> Iterator[Alignment]:
    if mode == "display":
        yield from _unwrapped(one_equation(reader, Tagging()))
        return
    while reader.stream.peek():
        if reader.stream.accepts("\\["):
            yield from _unwrapped(one_equation(reader, Tagging()))
            reader.expect("\\]")
        elif reader.stream.accepts("\\\\"):
            reader.stream.option()
        else:
            for is_display, run in groupby(prose(reader, _ENDS_TEXT), key=_is_display):
                atoms = [*run]
                if not all(isinstance(a.shape, Prose) and a.shape.text.isspace() for a in atoms):
                    line = Alignment([AlignedLine([atoms])], ["center"], [0, 0], "display")
                    yield from _unwrapped(line) if is_display else [line]


def _is_display(atom: Atom) -> bool:
    return isinstance(atom.shape, Alignment) and atom.shape.is_display


def _unwrapped(block: Alignment) -> Iterator[Alignment]:
    """An environment such as align that is put inside an equation stands for itself."""
    cells = [cell for line in block.lines for cell in line.cells]
    inner = [a.shape for cell in cells for a in cell if isinstance(a.shape, Alignment)]
    if not any(each.is_display for each in inner):
        yield block
    elif len(inner) == sum(map(len, cells)):
        outer = block.lines[-1].tagging
        if outer.tag or outer.labels:
            inner[-1].lines[-1].tagging = outer
        yield from inner
    elif any(line.tagging.tag for each in inner for line in each.lines):
        raise FormulaError("\\tag is out of place")
    else:
        yield block


def _shows(block: Alignment) -> bool:
    """Drop the lines that held only definitions."""
    if len(block.sides) == 1:
        block.lines = [line for line in block.lines if line.cells[0] or line.tagging.tag]
    return bool(block.lines)
