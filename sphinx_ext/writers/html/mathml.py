"""A formula's shapes as MathML Core. What that lacks, such as boxes, is done with inline styles."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from ...formulas import shapes
from ...formulas.pages import printed_tag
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
from ...formulas.spacing import Placed, pieces, spaced
from ...formulas.spelling import is_long

_FACES = {
    "bold": "font-weight:bold", "italic": "font-style:italic", "mono": "font-family:monospace",
    "sans": "font-family:sans-serif", "smallcaps": "font-variant:small-caps",
}  # fmt: skip
_SPACING_ACCENTS = {
    "\u0301": "´", "\u0300": "`", "\u0302": "ˆ", "\u0303": "˜", "\u0304": "¯", "\u0306": "˘",
    "\u0307": "˙", "\u0308": "¨", "\u030a": "˚", "\u030c": "ˇ", "\u20db": "…", "\u20dc": "….",
}  # fmt: skip
_ARROWS = {"\u20d7": "→", "\u20ef": "→", "\u20d6": "←", "\u20ee": "←", "\u20e1": "↔", "\u034d": "↔"}
_RULE = "0.05em {} currentColor"


def _stroke(direction: str) -> str:
    line = "transparent calc(50% - .04em),currentColor 50%,transparent calc(50% + .04em)"
    return f"linear-gradient({direction},{line})"


_STYLES = {
    "boxed": f"border:{_RULE.format('solid')};padding:.25em",
    "overline": f"border-top:{_RULE.format('solid')};padding-top:.12em",
    "underline": f"border-bottom:{_RULE.format('solid')};padding-bottom:.12em",
    "cancel": f"background:{_stroke('to top left')}",
    "bcancel": f"background:{_stroke('to top right')}",
    "xcancel": f"background:{_stroke('to top left')},{_stroke('to top right')}",
    "sout": f"background:{_stroke('to top')}",
    "not": f"background:{_stroke('to top left')} center/.45em 100% no-repeat;padding-block:.15em",
}
_LOW = (shapes.Glyphs, shapes.Prose, shapes.Kern)
_LAPS = {"lap-left": "-100%", "lap-center": "-50%", "lap-right": "0"}


def _tag(name: str, *children: str, **attributes: str) -> str:
    listed = "".join(f' {key}="{value}"' for key, value in attributes.items() if value)
    return f"<{name}{listed}>{''.join(children)}</{name}>"


def _space(width: float) -> str:
    if width < 0:
        return _tag("mspace", style=f"margin-left:{in_ems(width)}")
    return _tag("mspace", width=in_ems(width)) if width else ""


def _operator(sign: str, stretchy: str = "false", **attributes: str) -> str:
    """Without the browser's spacing, since the gaps are written out."""
    return _tag("mo", escape(sign), stretchy=stretchy, lspace="0", rspace="0", **attributes)


def _fence(sign: str, height: float | None = None) -> str:
    size = in_ems(height) if height else ""
    fence = _operator(sign, "true", form="prefix", symmetric="true", minsize=size, maxsize=size)
    return fence if sign else _space(0.12)


def _math(content: str, display: str) -> str:
    return _tag("math", content, xmlns="http://www.w3.org/1998/Math/MathML", display=display)


def inline(atoms: Atoms) -> str:
    """Browsers do not break MathML across lines, so a long formula is several."""
    runs = pieces(atoms, "text") if is_long(atoms) else [[*spaced(atoms, "text")]]
    return "<wbr/>".join(_math(_tag("mrow", *_run(run, "text")), "inline") for run in runs)


def displayed(block: Alignment, has_tags: bool) -> str:
    is_plain = len(block.lines) == len(block.sides) == 1 and not has_tags
    content = _row(block.lines[0].cells[0], "display") if is_plain else _table(block, has_tags)
    return _math(content, "block")


def _run(placed: Iterable[Placed], size: Size) -> Iterator[str]:
    return (_space(gap) + _atom(atom, size) for gap, atom in placed)


def _row(atoms: Atoms | None, size: Size, **attributes: str) -> str:
    if atoms and len(atoms) == 1 and atoms[0].kind != "space" and not attributes:
        return _atom(atoms[0], size)
    return _tag("mrow", *_run(spaced(atoms or (), size), size), **attributes)


def _atom(atom: Atom, size: Size) -> str:
    match atom.shape:
        case shapes.Glyphs(text, is_upright):
            return _glyphs(text, is_upright, atom.kind)
        case shapes.Prose(text, faces):
            style = ";".join(_FACES[face] for face in sorted(faces))
            return _tag("mtext", escape(text).replace(" ", "\xa0"), style=style)
        case shapes.Kern(width):
            return _space(width)
        case shapes.Bar(width, height, lift):
            bar = {
                "width": in_ems(width),
                "height": in_ems(height),
                "style": "background:currentColor",
            }
            return _tag("mpadded", _tag("mspace", **bar), voffset=in_ems(lift))
        case shapes.Braced(body) | shapes.EquationNumber(_, body):
            return _row(body, size)
        case shapes.Scripted(base, below, above):
            return _scripted(_atom(base, size), below, above, size, has_limits(base, size))
        case shapes.Quotient(numerator, denominator, has_bar):
            parts = (_row(part, IN_FRACTIONS[size]) for part in (numerator, denominator))
            return _tag("mfrac", *parts, linethickness="" if has_bar else "0")
        case shapes.Radical(body, None):
            return _tag("msqrt", _row(body, size))
        case shapes.Radical(body, index):
            return _tag("mroot", _row(body, size), _row(index, "scriptscript"))
        case shapes.Fenced(opening, body, closing):
            is_low = all(isinstance(each.shape, _LOW) for each in body)  # stretching adds gaps
            left, right = map(_operator if is_low else _fence, (opening, closing))
            return _tag("mrow", left, *_run(spaced(body, size), size), right)
        case shapes.Delimiter(sign, height):
            return _fence(sign, height)
        case shapes.Accented() as accented:
            return _accented(accented, size)
        case shapes.LongArrow(sign, below, above):
            below, above = ([shapes.kern(0.5), *part, shapes.kern(0.5)] for part in (below, above))
            arrow = _scripted(_operator(sign, "true"), below, above, size, is_stacked=True)
            return _tag("mrow", _space(0.1), arrow, _space(0.1), "<mrow></mrow>")
        case shapes.Sized(body, inner):
            return _row(body, inner, **_size_attributes(inner))
        case shapes.Scaled(body, factor):
            return _row(body, size, style=f"font-size:{factor:.0%}")
        case shapes.Raised(body, lift):
            return _tag("mpadded", _row(body, size), voffset=in_ems(lift))
        case shapes.Coloured(body, rgb, is_background):
            style = f"background:{rgb};padding:.25em" if is_background else f"color:{rgb}"
            return _row(body, size, style=style)
        case shapes.Decorated(body, effect):
            return _decorated(body, effect, size)
        case Alignment() as alignment:
            return _table(alignment)


def _glyphs(text: str, is_upright: bool, kind: shapes.Kind) -> str:
    if text.replace(".", "").isdecimal():
        return _tag("mn", text)
    if text in ("′", "″", "‴"):  # a font's prime is small and raised already, so that is undone
        prime = _operator(text, style="font-size:143%;font-feature-settings:'ssty' 0")
        return _tag("mpadded", prime, voffset="-0.55em", height="0.55em", depth="0")
    if kind == "op":
        return _operator(text, largeop="true", symmetric="true", movablelimits="false")
    if kind != "ord":
        return _operator(text)
    return _tag("mi", escape(text), mathvariant="normal" * (is_upright and len(text) == 1))


def _size_attributes(size: Size) -> dict[str, str]:
    level = str(size.count("script"))
    return {"displaystyle": str(size == "display").lower(), "scriptlevel": level}


def _scripted(
    base: str, below: Atoms | None, above: Atoms | None, size: Size, is_stacked: bool
) -> str:
    names = ("under", "over") if is_stacked else ("sub", "sup")
    scripts = {
        name: _row(script, IN_SCRIPTS[size])
        for name, script in zip(names, (below, above), strict=True)
        if script is not None
    }
    return _tag(f"m{''.join(scripts)}", base, *scripts.values()) if scripts else base


def _accented(accented: shapes.Accented, size: Size) -> str:
    sign, base = accented.sign, _row(accented.body, size)
    if not accented.is_wide:
        style = "margin-bottom:.1em" + ";font-size:70%" * (sign in _ARROWS)
        mark = _operator(_SPACING_ACCENTS.get(sign, "→"), style=style)
    else:
        mark = _operator(_ARROWS.get(sign, sign), "true", style="margin-bottom:.08em")
    if accented.is_below:
        return _tag("munder", base, mark, accentunder="true")
    return _tag("mover", base, mark, accent="true")


def _decorated(body: Atoms, effect: shapes.Effect, size: Size) -> str:
    if effect == "phantom":
        return _tag("mphantom", _row(body, size))
    if effect == "flat":
        return _tag("mpadded", _row(body, size), height="0", depth="0")
    if effect in _LAPS:
        moved = _row(body, size, style=f"transform:translateX({_LAPS[effect]})")
        return _tag("mpadded", moved, width="0")
    return _row(body, size, style=_STYLES[effect])


def _border(side: str, rules: Sequence[str]) -> str:
    rule = "0.2em double currentColor" if len(rules) > 1 else _RULE.format("".join(rules))
    return f"border-{side}:{rule};" if rules else ""


def _cells(table: Alignment, line: shapes.AlignedLine) -> Iterator[str]:
    bars = [["solid"] * count for count in table.bars or [0] * len(table.gaps)]
    padding = {"display": 0.2, "text": 0.15}.get(table.size, 0.05) * (len(table.lines) > 1)
    for column, side in enumerate(table.sides):
        left, right = table.margins(column)
        around = (padding, right, max(padding + line.gap, 0), left)
        style = f"padding:{' '.join(map(in_ems, around))};"
        style += _border("top", line.rules) + _border("right", bars[column + 1])
        style += "" if column else _border("left", bars[0])
        style += _border("bottom", table.last_rules if line is table.lines[-1] else ())
        style += "vertical-align:bottom" * table.hangs
        cell = _row(line.cells[column] if column < len(line.cells) else (), table.size)
        yield _tag("mtd", cell, columnalign=line.side or side, style=style)


def _table(table: Alignment, has_tags: bool = False) -> str:
    """With tags it is as wide as the page, between two columns that share the room left over."""
    rows = []
    for line in table.lines:
        cells = [*_cells(table, line)]
        if has_tags:
            tag = _row(printed_tag(line.tagging), "text")
            margin = {"style": "width:50%;padding:0 0 0 1em", "columnalign": "right"}
            cells = [
                _tag("mtd", _tag("mphantom", tag), **margin),
                *cells,
                _tag("mtd", tag, **margin),
            ]
        if line.remark:
            remark = {"columnspan": str(len(cells)), "columnalign": "left"}
            rows.append(_tag("mtr", _tag("mtd", _row(line.remark, "text"), **remark)))
        rows.append(_tag("mtr", *cells))
    style = "width:100%" * has_tags
    if table.anchor != "middle":  # MathML Core always centres, so it is moved by its likely height
        drop = (len(rows) - 1) * (0.65 if table.anchor == "top" else -0.65)
        style = f"position:relative;top:{in_ems(drop)};margin:{in_ems(-drop)} 0 {in_ems(drop)}"
    return _tag("mtable", *rows, style=style, **_size_attributes(table.size))
