"""The commands that stand for one sign, and the alphabets. Most signs come from docutils."""

import re
import unicodedata
from contextlib import suppress
from functools import cache

from docutils.utils.math import tex2unichar

from .shapes import Atom, Glyphs, Kind

_FROM_DOCUTILS: dict[Kind, dict[str, str]] = {
    "ord": tex2unichar.mathord | tex2unichar.mathalpha | tex2unichar.mathfence,
    "op": tex2unichar.mathop,
    "bin": tex2unichar.mathbin,
    "rel": tex2unichar.mathrel,
    "open": tex2unichar.mathopen,
    "close": tex2unichar.mathclose,
}
# Pairs of a name and a sign: those that docutils lacks, or has with another kind or look.
_OURS: dict[Kind, str] = {
    "ord": """emptyset ∅\ufe00  hbar ℏ  imath 𝚤  jmath 𝚥  omicron ο  varnothing ∅  triangle △
        triangledown ▽  Box □  square □  blacksquare ■  vdots ⋮  dag †  ddag ‡  degree °
        copyright ©  euro €  circledR ®  Alpha Α  Beta Β  Epsilon Ε  Zeta Ζ  Eta Η  Iota Ι
        Kappa Κ  Mu Μ  Nu Ν  Omicron Ο  Rho Ρ
        Tau Τ  Chi Χ  slash /  lightning ↯  lq ‘  rq ’  smallint ∫  Arrowvert ‖""",
    "op": "bigtimes ⨉",
    "bin": "lhd ⊲  rhd ⊳  unlhd ⊴  unrhd ⊵  setminus ∖  centerdot ⬝  fatsemi ⨟  bullet ∙",
    "rel": """gt >  lt <  Join ⋈  models ⊨  leadsto ⇝  eqdef ≝  dblcolon ∷  vcentcolon :  nequiv ≢
        nsubset ⊄  nsupset ⊅  shortmid ∣  shortparallel ∥  smallsmile ⌣  smallfrown ⌢  thicksim ∼
        thickapprox ≈  varpropto ∝  nshortmid ∤  nshortparallel ∦  varsubsetneq ⊊  varsupsetneq ⊋
        questeq ≟""",
    "open": "lvert |  lVert ‖  lparen (  lBrack ⟦  lAngle ⟪  llangle ⟪  lBrace ⦃  lmoustache ⎰",
    "close": "rvert |  rVert ‖  rparen )  rBrack ⟧  rAngle ⟫  rrangle ⟫  rBrace ⦄  rmoustache ⎱",
    "punct": "ldotp .  cdotp ·",
    "inner": "ldots …  cdots ⋯  ddots ⋱  iddots ⋰",
}
_TYPED: dict[Kind, str] = {
    "ord": "|/.@‖⊥",
    "bin": "+−∗·",
    "rel": "=<>:",
    "open": "([",
    "close": ")]!?",
    "punct": ",;",
}
_RESPELT = {"-": "−", "*": "∗", "`": "‘", "µ": "μ"}


def _atom(sign: str, kind: Kind) -> Atom:
    name = unicodedata.name(sign[0], "")
    has_limits = kind == "op" and "INTEGRA" not in name
    is_upright = bool(re.match("GREEK CAPITAL|NABLA", name))
    return Atom(Glyphs(sign, is_upright), kind, "display" if has_limits else "never")


SIGNS = {
    f"\\{name}": _atom(sign, kind)
    for kind, table in (
        *_FROM_DOCUTILS.items(),
        *((kind, dict(re.findall(r"(\S+) (\S+)", pairs))) for kind, pairs in _OURS.items()),
    )
    for name, sign in table.items()
}
_KINDS: dict[str, Kind] = {
    atom.shape.text: atom.kind for atom in SIGNS.values() if isinstance(atom.shape, Glyphs)
} | {sign: kind for kind, signs in _TYPED.items() for sign in signs}


def typed(character: str) -> Atom:
    sign = _RESPELT.get(character, character)
    return _atom(sign, _KINDS.get(sign, "ord"))


# Unicode's name for the alphabet of each command. "" is upright, and None the usual italic.
ALPHABETS = {
    "mathnormal": None, "mathrm": "", "mathup": "", "mathit": "ITALIC", "mathbf": "BOLD",
    "mathbfit": "BOLD ITALIC", "boldsymbol": "BOLD ITALIC", "mathsf": "SANS-SERIF",
    "mathsfit": "SANS-SERIF ITALIC", "mathtt": "MONOSPACE", "mathbb": "DOUBLE-STRUCK",
    "mathcal": "SCRIPT", "mathscr": "ROUNDHAND", "mathfrak": "FRAKTUR",
}  # fmt: skip
BOLDER = {
    "": "BOLD", "SCRIPT": "BOLD SCRIPT", "ROUNDHAND": "BOLD SCRIPT", "FRAKTUR": "BOLD FRAKTUR",
    "SANS-SERIF": "SANS-SERIF BOLD", "SANS-SERIF ITALIC": "SANS-SERIF BOLD ITALIC",
}  # fmt: skip
ROUNDHAND = "\ufe01"  # the variation selector that tells \mathscr from \mathcal


@cache
def lettered(character: str, alphabet: str) -> str:
    """The character in that alphabet, or itself if Unicode has none."""
    if alphabet == "ROUNDHAND":
        return lettered(character, "SCRIPT") + ROUNDHAND * character.isupper()
    name = re.sub("LATIN |GREEK |LETTER |LUNATE ", "", unicodedata.name(character, ""))
    older = alphabet.replace("FRAKTUR", "BLACK-LETTER")  # ℝ and its kin came before the others
    for candidate in (f"MATHEMATICAL {alphabet} {name}", f"{older} {name}"):
        with suppress(KeyError):
            return unicodedata.lookup(candidate)
    return character
