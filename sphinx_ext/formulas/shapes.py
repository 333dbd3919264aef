"""What a formula is made of. As in TeX, it is a list of atoms whose kinds decide the spacing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Kind = Literal["ord", "op", "bin", "rel", "open", "close", "punct", "inner", "space"]
Size = Literal["display", "text", "script", "scriptscript"]
Side = Literal["left", "center", "right"]
Face = Literal["bold", "italic", "mono", "sans", "smallcaps"]
Effect = Literal[
    "phantom", "flat", "lap-left", "lap-center", "lap-right", "boxed", "overline", "underline",
    "cancel", "bcancel", "xcancel", "sout", "not",
]  # fmt: skip


class FormulaError(Exception):
    pass


class Atom(NamedTuple):
    shape: "Shape"
    kind: Kind = "ord"
    limits: Literal["never", "display", "always"] = "never"  # when scripts go above and below


Atoms = Sequence[Atom]


@dataclass
class Glyphs:
    """A letter, a sign, a number or a name. Bold and other alphabets are Unicode's own letters."""

    text: str
    is_upright: bool = False


@dataclass
class Prose:
    text: str
    faces: frozenset[Face] = frozenset()


@dataclass
class Kern:
    width: float  # in ems, like every length here


@dataclass
class Bar:
    width: float
    height: float
    lift: float


@dataclass
class Braced:
    body: Atoms


@dataclass
class Scripted:
    base: Atom
    below: Atoms | None = None
    above: Atoms | None = None


@dataclass
class Quotient:
    numerator: Atoms
    denominator: Atoms
    has_bar: bool = True


@dataclass
class Radical:
    body: Atoms
    index: Atoms | None


@dataclass
class Fenced:
    opening: str
    body: Atoms
    closing: str


@dataclass
class Delimiter:
    sign: str
    height: float | None  # None is as tall as the fences around it


@dataclass
class Accented:
    body: Atoms
    sign: str  # a combining character, or a brace
    is_wide: bool = False
    is_below: bool = False


@dataclass
class LongArrow:
    sign: str
    below: Atoms
    above: Atoms


@dataclass
class Sized:
    body: Atoms
    size: Size


@dataclass
class Scaled:
    body: Atoms
    factor: float


@dataclass
class Raised:
    body: Atoms
    lift: float


@dataclass
class Coloured:
    body: Atoms
    rgb: str
    is_background: bool = False


@dataclass
class Decorated:
    body: Atoms
    effect: Effect


@dataclass
class EquationNumber:
    """That of the equation with this label. It has a body once the equations are numbered."""

    label: str
    body: Atoms = ()


@dataclass
class Tagging:
    """What a displayed line says about its own number."""

    is_numbered: bool = False
    tag: Atoms | None = None
    is_bare: bool = False  # the tag gets no brackets
    labels: list[str] = field(default_factory=list)


@dataclass
class AlignedLine:
    cells: list[Atoms]
    tagging: Tagging = field(default_factory=Tagging)
    rules: Sequence[str] = ()  # above it: "solid" or "dashed"
    gap: float = 0  # more room below it
    side: Side | None = None  # if not that of its columns
    remark: Atoms | None = None  # a line of text above it


@dataclass
class Alignment:
    """A matrix, or equations one below the other. An edge is before, between or after columns."""

    lines: list[AlignedLine]
    sides: Sequence[Side]
    gaps: Sequence[float]  # at each edge
    size: Size = "text"
    bars: Sequence[int] = ()  # how many vertical rules each edge has
    last_rules: Sequence[str] = ()
    anchor: Literal["top", "middle", "bottom"] = "middle"  # what of it is level with the text
    hangs: bool = False  # cells stand on their lowest points, not on their baselines
    is_display: bool = False  # it takes the page's width, and its lines may have numbers

    def margins(self, column: int) -> tuple[float, float]:
        """On its left and right. Neighbours share the gap between them."""
        left, right = self.gaps[column : column + 2]
        return left / 2 if column else left, right / 2 if column + 1 < len(self.sides) else right


Shape = (
    Glyphs | Prose | Kern | Bar | Braced | Scripted | Quotient | Radical | Fenced | Delimiter
    | Accented | LongArrow | Sized | Scaled | Raised | Coloured | Decorated | EquationNumber
    | Alignment
)  # fmt: skip
EMPTY = Atom(Braced(()))


def kern(width: float) -> Atom:
    return Atom(Kern(width), "space")


IN_SCRIPTS: dict[Size, Size] = {
    "display": "script", "text": "script", "script": "scriptscript", "scriptscript": "scriptscript",
}  # fmt: skip
IN_FRACTIONS: dict[Size, Size] = IN_SCRIPTS | {"display": "text"}


def has_limits(base: Atom, size: Size) -> bool:
    return base.limits == "always" or base.limits == size


def in_ems(length: float) -> str:
    return f"{round(length, 3):g}em"
