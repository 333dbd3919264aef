"""The commands of math mode that are neither signs nor short for others."""

import unicodedata
from typing import cast, get_args

from .colours import colour
from .prose import text_group
from .reader import FormulaReader, command, ems
from .shapes import (
    Accented,
    Atom,
    Atoms,
    Bar,
    Braced,
    Coloured,
    Decorated,
    Delimiter,
    Effect,
    EquationNumber,
    Fenced,
    FormulaError,
    Glyphs,
    Kind,
    LongArrow,
    Prose,
    Quotient,
    Radical,
    Raised,
    Scaled,
    Scripted,
    Size,
    Sized,
    kern,
)
from .symbols import ALPHABETS, SIGNS

# Alphabets, sizes and colours

_OLD_ALPHABETS = {name: f"math{name}" for name in ("rm", "bf", "it", "sf", "tt", "cal", "scr")}
_FACTORS = {
    "tiny": 0.5, "scriptsize": 0.7, "footnotesize": 0.8, "small": 0.9, "normalsize": 1,
    "large": 1.2, "Large": 1.44, "LARGE": 1.73, "huge": 2.07, "Huge": 2.49,
}  # fmt: skip


@command(*ALPHABETS)
def alphabet(reader: FormulaReader, name: str) -> Atom | Atoms:
    if name == "boldsymbol":
        return reader.argument(is_bold=True)
    return Atom(Braced(reader.argument(alphabet=ALPHABETS[name])))


@command(*_OLD_ALPHABETS, "mit", "boldmath")
def switch_alphabet(reader: FormulaReader, name: str) -> Atoms:
    if name == "boldmath":
        reader.is_bold = True
    else:
        reader.alphabet = ALPHABETS[_OLD_ALPHABETS.get(name, "mathnormal")]
    return []


@command(*(f"{size}style" for size in get_args(Size)))
def switch_size(reader: FormulaReader, name: str) -> Atom:
    reader.size = size = cast(Size, name.removesuffix("style"))
    return Atom(Sized(reader.read_rest(), size))


@command(*_FACTORS)
def switch_scale(reader: FormulaReader, name: str) -> Atom:
    return Atom(Scaled(reader.read_rest(), _FACTORS[name]))


@command("mathchoice")
def choice(reader: FormulaReader, _: str) -> Atoms:
    choices = {size: reader.stream.argument() for size in get_args(Size)}
    return reader.within(choices[reader.size])


@command("color", "textcolor", "colorbox")
def coloured(reader: FormulaReader, name: str) -> Atom | Atoms:
    stream = reader.stream
    rgb = colour("".join(stream.option() or ""), stream.word(), stream.macros)
    if name == "colorbox":
        return Atom(Coloured(text_group(reader, stream.argument()), rgb, is_background=True))
    rest = reader.read_rest
    body = rest() if name == "color" else reader.within(stream.argument(), rest)
    return [atom._replace(shape=Coloured([atom], rgb)) for atom in body]  # each keeps its spacing


# Kinds of atom


@command(*(f"math{kind}" for kind in get_args(Kind) if kind != "space"))
def of_kind(reader: FormulaReader, name: str) -> Atom:
    kind = cast(Kind, name.removeprefix("math"))
    return Atom(Braced(reader.argument()), kind, "display" if kind == "op" else "never")


@command("operatorname")
def operator(reader: FormulaReader, _: str) -> Atom:
    has_limits = reader.stream.accepts("*")
    name = [
        Atom(Prose("-")) if atom.shape == Glyphs("−") else atom
        for atom in reader.argument(alphabet="")
    ]
    return Atom(Braced(name), "op", "display" if has_limits else "never")


@command("trmmath")
def in_math(reader: FormulaReader, _: str) -> Atoms:
    return reader.argument()


@command("not")
def negated(reader: FormulaReader, _: str) -> Atom:
    atoms = reader.argument()
    match atoms:
        case [Atom(Glyphs(sign), kind)]:
            struck = unicodedata.normalize("NFC", sign.replace("|", "∣") + "\u0338")
            if len(struck) == 1:
                return Atom(Glyphs(struck), "rel" if sign == "|" else kind)
    return Atom(Decorated(atoms, "not"), atoms[0].kind if len(atoms) == 1 else "ord")


@command("dots")
def dots(reader: FormulaReader, _: str) -> Atom:
    """As in amsmath, they are as high as the operator after them."""
    following = reader.stream.peek()
    is_high = following in ("+", "-", "*", "=", "<", ">") or (
        following in SIGNS and SIGNS[following].kind in ("bin", "rel", "op")
    )
    return SIGNS["\\cdots" if is_high else "\\ldots"]


# Fractions, roots, and things above and below


@command("frac")
def fraction(reader: FormulaReader, _: str) -> Atom:
    return Atom(Quotient(reader.argument(), reader.argument()))


@command("genfrac")
def general_fraction(reader: FormulaReader, _: str) -> Atom:
    opening, closing = (_sign(reader.stream.word() or ".") for _ in range(2))
    thickness, size = reader.stream.word(), reader.stream.word()
    has_bar = not thickness or ems(thickness) > 0
    body = [Atom(Quotient(reader.argument(), reader.argument(), has_bar))]
    atom = Atom(Fenced(opening, body, closing))
    return Atom(Sized([atom], get_args(Size)[int(size)])) if size in tuple("0123") else atom


@command("sqrt")
def root(reader: FormulaReader, _: str) -> Atom:
    index = reader.stream.option()
    return Atom(Radical(index=reader.within(index) if index else None, body=reader.argument()))


@command("overset", "underset")
def stacked(reader: FormulaReader, name: str) -> Atom:
    script, body = reader.argument(size="script"), reader.argument()
    base = Atom(Braced(body), "op", "always")
    kinds = {atom.kind for atom in body}
    shape = Scripted(base, above=script) if name == "overset" else Scripted(base, below=script)
    return Atom(shape, kinds.pop() if kinds in ({"rel"}, {"bin"}, {"op"}) else "ord")


_ACCENTS = {
    "acute": "\u0301", "grave": "\u0300", "hat": "\u0302", "tilde": "\u0303", "bar": "\u0304",
    "breve": "\u0306", "dot": "\u0307", "ddot": "\u0308", "mathring": "\u030a", "check": "\u030c",
    "vec": "\u20d7", "dddot": "\u20db", "ddddot": "\u20dc",
    "widehat": "\u0302", "widetilde": "\u0303", "widecheck": "\u030c", "wideparen": "⏜",
    "overrightarrow": "\u20d7", "overleftarrow": "\u20d6", "overleftrightarrow": "\u20e1",
    "underrightarrow": "\u20ef", "underleftarrow": "\u20ee", "underleftrightarrow": "\u034d",
    "overbrace": "⏞", "underbrace": "⏟", "overbracket": "⎴", "underbracket": "⎵", "underparen": "⏝",
}  # fmt: skip


@command(*_ACCENTS)
def accented(reader: FormulaReader, name: str) -> Atom:
    is_wide = name.startswith(("wide", "over", "under"))
    shape = Accented(reader.argument(), _ACCENTS[name], is_wide, name.startswith("under"))
    return Atom(shape, "op", "always") if "brac" in name else Atom(shape)


_LONG_ARROWS = """leftarrow rightarrow Leftarrow Rightarrow leftrightarrow Leftrightarrow mapsto
    hookleftarrow hookrightarrow twoheadleftarrow twoheadrightarrow rightleftharpoons
    leftrightharpoons rightharpoonup rightharpoondown leftharpoonup leftharpoondown longequal"""


@command(*(f"x{name}" for name in _LONG_ARROWS.split()))
def long_arrow(reader: FormulaReader, name: str) -> Atom:
    sign = "=" if name == "xlongequal" else _sign(f"\\{name[1:]}")
    below = reader.within(reader.stream.option() or ())
    return Atom(LongArrow(sign, below, reader.argument(size="script")), "rel")


_EFFECTS: dict[str, Effect] = {
    **{name: name for name in get_args(Effect) if "-" not in name and name not in ("flat", "not")},
    "smash": "flat", "mathllap": "lap-left", "mathclap": "lap-center", "mathrlap": "lap-right",
}  # fmt: skip


@command(*_EFFECTS)
def decorated(reader: FormulaReader, name: str) -> Atom:
    if name == "smash" and reader.stream.option():  # of one side only: that just evens out roots
        return Atom(Braced(reader.argument()))
    is_text = reader.read_rest != reader.atoms and not name.startswith("math")
    body = text_group(reader, reader.stream.argument()) if is_text else reader.argument()
    return Atom(Decorated(body, _EFFECTS[name]))


# Delimiters

_HEIGHTS = {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}
_ENDS: dict[str, Kind] = {"": "ord", "l": "open", "r": "close", "m": "rel"}


def _sign(token: str) -> str:
    """Of a delimiter. A full stop is none."""
    if token in SIGNS and isinstance(shape := SIGNS[token].shape, Glyphs):
        return shape.text
    if len(token) != 1 or token.isalnum() or token in "{}":
        raise FormulaError(f"{token or 'the end'} is not a delimiter")
    return {".": "", "<": "⟨", ">": "⟩"}.get(token, token)


def _delimiter(reader: FormulaReader) -> str:
    is_braced = reader.stream.peek() == "{"
    return _sign(reader.stream.word() if is_braced else reader.stream.take()).replace("∣", "|")


@command("left")
def fenced(reader: FormulaReader, _: str) -> Atom:
    opening = _delimiter(reader)
    with reader.setting():
        body = reader.atoms()
    reader.expect("\\right")
    return Atom(Fenced(opening, body, _delimiter(reader)), "inner")


@command("middle", *(size + end for size in _HEIGHTS for end in _ENDS))
def sized_delimiter(reader: FormulaReader, name: str) -> Atom | Atoms:
    size = name.rstrip("lrm")
    kind = _ENDS.get(name[len(size) :], "ord")
    return Atom(Delimiter(sign, _HEIGHTS.get(size)), kind) if (sign := _delimiter(reader)) else []


@command("trmpaired")
def paired(reader: FormulaReader, _: str) -> Atoms:
    """A command from \\DeclarePairedDelimiter."""
    stream = reader.stream
    opening, closing = stream.argument(), stream.argument()
    left, right = ["\\mathopen"], ["\\mathclose"]
    if stream.accepts("*"):
        left, right = ["\\left"], ["\\right"]
    elif size := "".join(stream.option() or "").strip():
        left, right = [f"{size}l"], [f"{size}r"]
    return reader.within([*left, *opening, *stream.argument(), *right, *closing])


# Space


@command("kern", "hspace")
def space(reader: FormulaReader, _: str) -> Atom:
    reader.stream.accepts("*")
    return kern(reader.length())


@command("rule")
def rule(reader: FormulaReader, _: str) -> Atom:
    lift = ems(reader.stream.option() or "0pt")
    return Atom(Bar(reader.length(), reader.length(), lift))


@command("raise", "lower", "raisebox")
def raised(reader: FormulaReader, name: str) -> Atom:
    lift = reader.length() * (-1 if name == "lower" else 1)
    is_text = name == "raisebox"
    body = text_group(reader, reader.stream.argument()) if is_text else reader.argument()
    return Atom(Raised(body, lift))


@command("unicode")
def by_code(reader: FormulaReader, _: str) -> Atoms:
    code = reader.stream.word()
    try:
        return reader.within([chr(int(code[1:], 16) if code[:1] == "x" else int(code))])
    except (ValueError, OverflowError):
        raise FormulaError(f"{code} is not the code of a character") from None


# Numbers of equations


@command("tag", "label", "nonumber")
def tagging(reader: FormulaReader, name: str) -> Atoms:
    if name == "label":
        reader.tagging.labels.append(reader.stream.word())
        return []
    reader.tagging.is_numbered = False
    if name == "tag":
        reader.tagging.is_bare = reader.stream.accepts("*")
        reader.tagging.tag = text_group(reader, reader.stream.argument())
    return []


@command("ref")
def equation_number(reader: FormulaReader, _: str) -> Atom:
    reader.references.append(reference := EquationNumber(reader.stream.word()))
    return Atom(reference)
