"""Matrices, arrays, cases and displayed equations: all that has lines and columns."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .macros import END, TokenStream
from .prose import prose, text_group
from .reader import FormulaReader, command, ems
from .shapes import (
    EMPTY,
    AlignedLine,
    Alignment,
    Atom,
    Atoms,
    Fenced,
    FormulaError,
    Kern,
    Side,
    Size,
    Tagging,
    kern,
)

Environment = Callable[[FormulaReader, str], Atom]
ENVIRONMENTS: dict[str, Environment] = {}
_SIDES: dict[str, Side] = {"l": "left", "c": "center", "r": "right"}
_RULES = {"\\hline": "solid", "\\hdashline": "dashed"} | dict.fromkeys(
    ("\\toprule", "\\midrule", "\\bottomrule"), "solid"
)
_ENDS_A_CELL = ("&", "\\\\", "\\end")


def environment(*names: str) -> Callable[[Environment], Environment]:
    """Declare these environments, with and without a star."""

    def declare(function: Environment) -> Environment:
        ENVIRONMENTS.update({name + star: function for name in names for star in ("", "*")})
        return function

    return declare


@command("begin")
def begin(reader: FormulaReader, _: str) -> Atom:
    name = reader.stream.word()
    if name not in ENVIRONMENTS:
        raise FormulaError(f"{name} is not a known environment")
    with reader.setting(read_rest=reader.atoms):
        atom = ENVIRONMENTS[name](reader, name)
    if reader.stream.take() != "\\end" or reader.stream.word() != name:
        raise FormulaError(f"\\end{{{name}}} is missing")
    return atom


class _Lines(NamedTuple):
    lines: list[AlignedLine]
    last_rules: Sequence[str]

    @property
    def width(self) -> int:
        return max(len(line.cells) for line in self.lines)


def _body(
    reader: FormulaReader, size: Size, is_numbered: bool | None = None, text_from: int = 10**6
) -> _Lines:
    """If `is_numbered` is None, tags belong to the displayed line that this is part of."""
    stream, lines = reader.stream, list[AlignedLine]()
    while True:
        line = AlignedLine([], Tagging(bool(is_numbered)))
        while (token := stream.peek()) in (*_RULES, "\\intertext", "\\shortintertext"):
            stream.take()
            if token in _RULES:
                line.rules = [*line.rules, _RULES[token]]
            else:
                line.remark = text_group(reader, stream.argument())
        if lines and token in ("\\end", "}", "\\]", END):  # a last \\ makes no line
            return _Lines(lines, line.rules)
        lines.append(line)
        while not line.cells or stream.accepts("&"):
            tagging = reader.tagging if is_numbered is None else line.tagging
            with reader.setting(size=size, tagging=tagging):
                is_text = len(line.cells) >= text_from and stream.peek()
                line.cells.append(prose(reader, _ENDS_A_CELL) if is_text else reader.atoms())
        if not stream.accepts("\\\\"):
            return _Lines(lines, ())
        stream.accepts("*", skips_spaces=False)
        line.gap = ems(stream.option(skips_spaces=False) or "0pt")


def _even(body: _Lines, side: Side, gap: float, size: Size) -> Alignment:
    gaps = [0, *[gap] * (body.width - 1), 0]
    return Alignment(body.lines, [side] * body.width, gaps, size, last_rules=body.last_rules)


def _anchored(stream: TokenStream) -> str:
    """Take [t], [b] or [c]. Any other bracket starts the first cell."""
    option = stream.option()
    if option is not None and "".join(option) not in ("t", "b", "c"):
        stream.put_back("[", *option, "]")
    return "".join(option or "")


def _at(anchor: str, alignment: Alignment) -> Atom:
    alignment.anchor = "top" if anchor == "t" else "bottom" if anchor == "b" else "middle"
    return Atom(alignment)


_FENCES = {"": ("", ""), "p": "()", "b": "[]", "B": "{}", "v": "||", "V": "‖‖"}


@environment(*(f"{fence}{small}matrix" for fence in _FENCES for small in ("", "small")))
def matrix(reader: FormulaReader, name: str) -> Atom:
    side = _SIDES.get("".join(reader.stream.option() or "") if "*" in name else "", "center")
    size: Size = "script" if "small" in name else "text"
    atom = Atom(_even(_body(reader, size), side, 0.35 if size == "script" else 1, size))
    fences = _FENCES[re.sub(r"small|matrix|\*", "", name)]
    return Atom(Fenced(fences[0], [atom], fences[1]), "inner") if fences[0] else atom


@environment("cases", "dcases", "rcases", "drcases")
def cases(reader: FormulaReader, name: str) -> Atom:
    size: Size = "display" if name[0] == "d" else "text"
    body = _body(reader, size, text_from=1) if "*" in name else _body(reader, size)
    for line in body.lines[:-1]:
        line.gap += 0.2
    alignment = _even(body, "left", 1, size)
    alignment.gaps = [0.1, *alignment.gaps[1:]]
    opening, closing = ("", "}") if "r" in name else ("{", "")
    return Atom(Fenced(opening, [Atom(alignment)], closing), "inner")


@environment("array", "darray", "subarray", "tabular")
def array(reader: FormulaReader, name: str) -> Atom:
    anchor = _anchored(reader.stream)
    layout = TokenStream(reader.stream.argument(), {})
    sides: list[Side] = []
    gaps, bars, insertions = [0.5], [0], dict[int, Atoms]()
    while token := layout.take():
        if token in (*_SIDES, "p", "m", "b"):
            if token not in _SIDES:
                layout.argument()  # a width
            sides.append(_SIDES.get(token, "left"))
            gaps, bars = [*gaps, 1], [*bars, 0]
        elif token in "|:":
            bars[-1] += 1
        elif token == "@":
            gaps[-1], insertions[len(sides)] = 0, reader.within(layout.argument())
        elif token == "*" and re.fullmatch("[0-9]{1,2}", count := layout.word()):
            layout.put_back(*layout.argument() * int(count))
        else:
            raise FormulaError(f"{token} is not a known kind of column")
        if len(sides) > 200:
            raise FormulaError("it has too many columns")
    gaps[-1] = min(gaps[-1], 0.5)
    size: Size = "script" if name == "subarray" else "display" if name == "darray" else "text"
    body = _body(reader, size, text_from=0) if name == "tabular" else _body(reader, size)
    while len(sides) < body.width:  # MathJax allows more columns than were declared
        sides, gaps, bars = [*sides, "center"], [*gaps[:-1], 1, 0.5], [*bars, 0]
    for edge, atoms in insertions.items():
        if all(isinstance(atom.shape, Kern) for atom in atoms):
            gaps[edge] = sum(atom.shape.width for atom in atoms if isinstance(atom.shape, Kern))
            continue
        for cells in (line.cells for line in body.lines if edge <= len(line.cells)):
            cells += [[]] * (edge == len(cells) < len(sides))
            column = min(edge, len(cells) - 1)
            cells[column] = [*atoms, *cells[column]] if column == edge else [*cells[-1], *atoms]
    gaps = [0] * len(gaps) if name == "subarray" else gaps
    return _at(anchor, Alignment(body.lines, sides, gaps, size, bars, body.last_rules))


def _in_pairs(body: _Lines, gap: float) -> Alignment:
    """Columns meet in pairs, where a relation keeps its spacing."""
    for cells in (line.cells for line in body.lines):
        for index in range(1, len(cells), 2):
            if cells[index - 1] and cells[index - 1][-1].kind in ("rel", "bin"):
                cells[index - 1] = [*cells[index - 1], EMPTY]
            cells[index] = [EMPTY, *cells[index]]
    sides = [_SIDES["rl"[index % 2]] for index in range(body.width)]
    gaps = [0, *(0 if edge % 2 else gap for edge in range(1, body.width)), 0]
    return Alignment(body.lines, sides, gaps, "display", last_rules=body.last_rules)


def _stacked(body: _Lines) -> Alignment:
    return _in_pairs(body, 2) if body.width > 1 else _even(body, "center", 0, "display")


@environment("aligned", "split", "alignedat", "gathered", "multlined")
def aligned(reader: FormulaReader, name: str) -> Atom:
    anchor = _anchored(reader.stream)
    if name == "alignedat":
        reader.stream.argument()
    body = _body(reader, "display")
    if name.startswith(("gathered", "multlined")):
        return _at(anchor, _stacked(body))
    return _at(anchor, _in_pairs(body, 0 if name == "alignedat" else 1))


@environment("align", "flalign", "alignat", "gather", "eqnarray")
def equations(reader: FormulaReader, name: str) -> Atom:
    if name.startswith("alignat"):
        reader.stream.argument()
    body = _body(reader, "display", is_numbered="*" not in name)
    if name.startswith("eqnarray") and body.width <= 3:
        alignment = Alignment(body.lines, ["right", "center", "left"], [0, 0.5, 0.5, 0], "display")
    else:
        alignment = _in_pairs(body, 0) if name.startswith("alignat") else _stacked(body)
    alignment.is_display = True
    return Atom(alignment)


@environment("equation", "multline", "displaymath", "math")
def equation(reader: FormulaReader, name: str) -> Atom:
    """One number, however many lines."""
    alignment = one_equation(reader, Tagging(name in ("equation", "multline")))
    lines = alignment.lines
    if name.startswith("multline") and len(lines) > 1:
        lines[0].side, lines[-1].side = "left", "right"
        lines[0].cells[0] = [*lines[0].cells[0], kern(3)]
        for line in lines[1:]:
            line.cells[0] = [kern(3 * (line is lines[-1])), EMPTY, *line.cells[0]]
    return Atom(alignment)


def one_equation(reader: FormulaReader, tagging: Tagging) -> Alignment:
    """As in Sphinx's `math` directive, & and \\\\ need no environment."""
    with reader.setting(tagging=tagging):
        alignment = _stacked(_body(reader, "display"))
    alignment.lines[-1].tagging, alignment.is_display = tagging, True
    return alignment
