"""A formula's shapes as Typst's own math. Every sign is an escape and all text a string."""

from collections.abc import Iterable
from dataclasses import is_dataclass
from itertools import chain

from docutils import nodes

from trmdoc.writing.typst.markup import array, call, string, wrap

from ...formulas import shapes
from ...formulas.formula import Formula
from ...formulas.pages import MathNode, printed_tag
from ...formulas.shapes import (
    IN_FRACTIONS,
    IN_SCRIPTS,
    Alignment,
    Atom,
    Atoms,
    Size,
    has_limits,
    in_ems,
)
from ...formulas.spacing import MEDIUM, THICK, THIN, Placed, pieces, spaced
from ...formulas.spelling import is_long, spelled
from ...formulas.symbols import lettered
from .writer import Writer, layout

_DEEPEST = 7  # each level triples the time that Typst takes
_LISTS = (list, tuple)
_ROW_GAPS = {"display": 0.5, "text": 0.2}
_MOST_TIED_LINES = 8  # more may break across pages
_GAPS = {0: "tight", THIN: "narrow", MEDIUM: "medium", THICK: "broad"}
_SIZES = {"display": "display", "text": "inline", "script": "script", "scriptscript": "sscript"}
_BRACES = {
    "⏞": "overbrace", "⏟": "underbrace", "⎴": "overbracket", "⎵": "underbracket",
    "⏜": "overparen", "⏝": "underparen",
}  # fmt: skip
_NATIVE_EFFECTS = {
    "overline": "overline({})", "underline": "underline({})", "cancel": "cancel({})",
    "bcancel": "cancel({}, inverted: #true)", "xcancel": "cancel({}, cross: #true)",
    "sout": "cancel({}, angle: #90deg)", "not": "cancel({}, angle: #22deg, length: #1em)",
    "phantom": "#hide(${}$)",
}  # fmt: skip


def _space(width: float) -> str:
    return _GAPS.get(width) or f"#h({in_ems(width)})"


def _sign(text: str) -> str:
    if text.isascii() and text.isdigit():
        return text
    if "\ufe00" <= text[-1] <= "\ufe0f":  # a variant of the sign before it
        return call("symbol", string(text))
    return " ".join(c if c.isascii() and c.isalnum() else f"\\u{{{ord(c):x}}}" for c in text)


def _run(placed: Iterable[Placed], size: Size) -> str:
    """A written gap, even of nothing, stops Typst from adding one of its own."""
    parts, pending, was_letter = list[str](), 0.0, True
    for gap, atom in placed:
        pending += gap
        if isinstance(atom.shape, shapes.Kern):  # Typst would keep just one of several
            pending += atom.shape.width
            continue
        is_letter = isinstance(atom.shape, shapes.Glyphs) and atom.shape.text.isalpha()
        parts += [_space(pending)] if pending or (parts and not (is_letter and was_letter)) else []
        parts.append(_atom(atom, size))
        pending, was_letter = 0, is_letter
    return " ".join([*parts, _space(pending)] if pending or not parts else parts)


def _row(atoms: Atoms, size: Size) -> str:
    return _run(spaced(atoms, size), size)


def _alone(markup: str, size: Size) -> str:
    """As an equation of its own, which can be measured and moved."""
    return f"${markup}$" if size == "text" else f"${_SIZES[size]}({markup}, cramped: #false)$"


def _boxed(function: str, body: Atoms, size: Size, **options: object) -> str:
    return call(function, _alone(_row(body, size), size), **options)


def _atom(atom: Atom, size: Size) -> str:
    match atom.shape:
        case shapes.Glyphs(text, is_upright):
            return f"upright({_sign(text)})" if is_upright else _sign(text)
        case shapes.Prose(text, faces):
            return _prose(text, faces)
        case shapes.Kern(width):
            return _space(width)
        case shapes.Bar(width, height, lift):
            return call("solid-bar", in_ems(width), in_ems(height), in_ems(lift))
        case shapes.Braced(body) | shapes.EquationNumber(_, body):
            return _row(body, size)
        case shapes.Scripted(base, below, above):
            place = "limits" if has_limits(base, size) else "scripts"
            return _attached(f"{place}({_atom(base, size)})", below, above, size)
        case shapes.Fenced("(", [Atom(shapes.Quotient(above, below, False))], ")"):
            return f"binom({_row(above, IN_FRACTIONS[size])}, {_row(below, IN_FRACTIONS[size])})"
        case shapes.Quotient(above, below, has_bar):
            parts = f"{_row(above, IN_FRACTIONS[size])}, {_row(below, IN_FRACTIONS[size])}"
            return f"frac({parts})" if has_bar else f"atop({parts})"
        case shapes.Radical(body, None):
            return f"sqrt({_row(body, size)})"
        case shapes.Radical(body, index):
            return f"root({_row(index or (), 'scriptscript')}, {_row(body, size)})"
        case shapes.Fenced(opening, body, closing):
            left, right = _fence(opening, "opening"), _fence(closing, "closing")
            return f"lr({left} tight {_row(body, size)} tight {right})"
        case shapes.Delimiter(sign, None):
            return f"mid({_sign(sign)})"
        case shapes.Delimiter(sign, height):
            return f"lr({_fence(sign, 'opening')}, size: #{in_ems(height or 1)})"
        case shapes.Accented(body, sign, is_wide):
            if sign in _BRACES:
                return f"{_BRACES[sign]}({_row(body, size)})"
            narrow = "" if is_wide else ", size: #0.5em"
            return f"accent({_row(body, size)}, #{string(sign)}{narrow})"
        case shapes.LongArrow(sign, below, above):
            arrow = f"limits(stretch({_sign(sign)}, size: #(100% + 0.9em)))"
            return _attached(arrow, below or None, above or None, size)
        case shapes.Sized(body, inner):
            return f"{_SIZES[inner]}({_row(body, inner)}, cramped: #false)"
        case shapes.Scaled(body, factor):
            return call("text", f"${_row(body, size)}$", size=in_ems(factor))
        case shapes.Raised(body, lift):
            return _boxed("raised", body, size, lift=in_ems(lift))
        case shapes.Coloured(body, rgb, True):
            return _boxed("framed", body, size, fill=f'rgb("{rgb}")')
        case shapes.Coloured(body, rgb):
            return call("text", f"${_row(body, size)}$", fill=f'rgb("{rgb}")')
        case shapes.Decorated(body, effect) if effect in _NATIVE_EFFECTS:
            return _NATIVE_EFFECTS[effect].format(_row(body, size))
        case shapes.Decorated(body, effect):
            return _boxed({"boxed": "framed"}.get(effect, effect), body, size)
        case Alignment([line], hangs=True) as table:
            cells = (_boxed("hanging", cell, table.size) for cell in line.cells)
            gaps = [*map(_space, table.gaps)]
            return " ".join(chain([gaps[0]], *zip(cells, gaps[1:], strict=True)))
        case Alignment() as table if _is_regular(table):
            return _matrix(table)
        case Alignment() as table:
            return call("alignment", _table(table), string(table.anchor))
    raise AssertionError(atom)


def _prose(text: str, faces: frozenset[shapes.Face]) -> str:
    if "sans" in faces:  # no sans-serif text font comes with Typst, but the math font has one
        text = "".join(lettered(character, "SANS-SERIF") for character in text)
    styles = dict.fromkeys(sorted(faces), True)
    return call("words", string(text.replace(" ", "\xa0")), **styles)


def _fence(sign: str, kind: str) -> str:
    return f'class("{kind}", {_sign(sign)})' if sign else _space(0.12)


def _attached(base: str, below: Atoms | None, above: Atoms | None, size: Size) -> str:
    scripts = (
        f", {place}: {_row(script, IN_SCRIPTS[size])}"
        for place, script in (("b", below), ("t", above))
        if script
    )
    return f"attach({base}{''.join(scripts)})"


def _is_regular(table: Alignment) -> bool:
    """Whether Typst's own matrix can set it, which is many times quicker than the template."""
    rules = [*(line.rules for line in table.lines), table.last_rules]
    return (
        table.anchor == "middle"
        and max(table.bars, default=0) < 2
        and all([*each] in ([], ["solid"]) for each in rules)
        and len({line.gap for line in table.lines[:-1]}) < 2
        and not any(line.side or line.remark for line in table.lines)
    )


def _matrix(table: Alignment) -> str:
    def cell(atoms: Atoms, column: int) -> str:
        left, right = table.margins(column)
        sized = _atom(Atom(shapes.Sized(atoms, table.size)), table.size)
        padded = f"{_space(left)} {sized} {_space(right)}"
        return {"left": f"& {padded}", "right": f"{padded} &"}.get(table.sides[column], padded)

    if len(table.lines) == len(table.sides) == 1 and table.size == "display":
        return _row(table.lines[0].cells[0], "display")
    rows = (
        ", ".join(
            cell(line.cells[x] if x < len(line.cells) else (), x) for x in range(len(table.sides))
        )
        for line in table.lines
    )
    rules = [*(line.rules for line in table.lines), table.last_rules]
    lines = {
        name: array(*(str(edge) for edge, has_line in enumerate(edges) if has_line))
        for name, edges in (("hline", rules), ("vline", table.bars))
    }
    gap = _ROW_GAPS.get(table.size, 0) + table.lines[0].gap + 0.2 * any(rules)
    look = (
        f"delim: #none, column-gap: #0em, row-gap: #({in_ems(gap)}), augment: #{_record(**lines)}"
    )
    matrix = f"mat({look}, {' ; '.join(rows)})"  # without the space, ; would end a #call
    return f"script({matrix})" if table.size == "script" else matrix


def _record(**fields: object) -> str:
    return call("", **fields).removeprefix("#")


def _table(table: Alignment) -> str:
    lines = (
        _record(
            cells=array(*(_alone(_row(cell, table.size), table.size) for cell in line.cells)),
            rules=array(*map(string, line.rules)),
            gap=in_ems(line.gap),
            side=line.side or "none",
            tag=f"${_row(tag, 'text')}$" if (tag := printed_tag(line.tagging)) else "none",
            remark=_flowing(line.remark, "text") if line.remark else "none",
        )
        for line in table.lines
    )
    return _record(
        lines=array(*lines),
        sides=array(*table.sides),
        gaps=array(*map(in_ems, table.gaps)),
        bars=array(*map(str, table.bars or [0] * len(table.gaps))),
        last_rules=array(*map(string, table.last_rules)),
        size=string(table.size),
    )


def _flowing(atoms: Atoms, size: Size) -> str:
    """An array of pieces, between which a line may break."""
    return array(*(_alone(_run(piece, size), size) for piece in pieces(atoms, size)))


def _width(block: Alignment) -> float:
    """In ems, on the wide side: all that is inside a line is taken to stand in one row."""
    return max(sum(len(spelled(cell)) * 0.7 + 2 for cell in line.cells) for line in block.lines)


def _displayed(block: Alignment, room: float) -> str:
    alt, first = string(spelled([Atom(block)])), block.lines[0]
    tags = [printed_tag(line.tagging) for line in block.lines]
    if (len(tags) > 1 and (any(tags) or len(tags) > _MOST_TIED_LINES)) or not _is_regular(block):
        return call("equations", _table(block), alt=alt)
    may_break = len(block.lines) == len(block.sides) == 1 and is_long(first.cells[0])
    if not tags[0] and _width(block) < room * 0.8:  # it need not be measured, which is costly
        return call("short-equation", f"$ {_matrix(block)} $", alt=alt)
    return call(
        "equation",
        f"$ {_matrix(block)} $",
        alt=alt,
        tag=f"${_row(tags[0], 'text')}$" if tags[0] else None,
        pieces=_flowing(first.cells[0], "display") if may_break else None,
    )


def _nesting(part: object) -> int:
    """Of what the template has to measure."""
    inner = vars(part).values() if is_dataclass(part) else part if isinstance(part, _LISTS) else ()
    is_measured = isinstance(part, shapes.Decorated) and part.effect not in _NATIVE_EFFECTS
    is_measured |= isinstance(part, Alignment) and not (part.hangs or _is_regular(part))
    is_measured |= isinstance(part, shapes.Coloured) and part.is_background
    return is_measured + max(map(_nesting, inner), default=0)


@layout("math", "math_block")
def formula(writer: Writer, node: MathNode) -> str:
    if "fault" in node:
        writer.complain(node["fault"], node, "math")
        if node.get("is_raw"):  # it may be a whole drawing in TikZ
            return ""
        return writer.placed(node, wrap("code", writer.children(node, face="code")))
    read: Formula = node["formula"]
    writer.note_characters(words := spelled([*read.atoms, *map(Atom, read.blocks)]), node)
    if _nesting(read) > _DEEPEST:
        raise ValueError("its arrays and boxes are nested too deeply")
    if isinstance(node, nodes.math_block):
        return "".join(_displayed(block, writer.room) for block in read.blocks)
    if not read.atoms:
        return ""
    if is_long(read.atoms) or len(words) * 0.6 > writer.room:
        markup = call(
            "flowing", _flowing(read.atoms, "text"), alt=string(words), room=in_ems(writer.room - 2)
        )
    else:
        markup = call("formula", f"${_row(read.atoms, 'text')}$", alt=string(words))
    return wrap("bookmarked-as", markup, words=string(words)) if writer.is_copy else markup
