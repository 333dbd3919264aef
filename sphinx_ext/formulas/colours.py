"""Colours as xcolor and MathJax write them."""

import re

from .macros import Macros
from .shapes import FormulaError

_Levels = tuple[float, ...]  # red, green and blue, from 0 to 255
_NOT_IN_CSS = {
    "Apricot": "fbb982", "BrickRed": "b6321c", "BurntOrange": "f7921d", "Cerulean": "00a2e3",
    "Dandelion": "fdbc42", "Emerald": "00a99d", "JungleGreen": "00a99a", "Mahogany": "a9341f",
    "Mulberry": "a93c93", "NavyBlue": "006eb8", "OliveGreen": "3c8031", "Peach": "f7965a",
    "PineGreen": "008b72", "RedOrange": "f26035", "RedViolet": "a1246b", "RoyalPurple": "613f99",
    "RubineRed": "ed017d", "Sepia": "671800", "TealBlue": "00aeb3", "YellowOrange": "faa21a",
}  # fmt: skip


def colour(model: str, value: str, macros: Macros) -> str:
    """As #rrggbb."""
    try:
        red, green, blue = (round(level) for level in _levels(model, value, macros))
        return f"#{bytes([red, green, blue]).hex()}"
    except (ValueError, OverflowError):
        raise FormulaError(f"{value} is not a known colour") from None


def _levels(model: str, value: str, macros: Macros) -> _Levels:
    from PIL.ImageColor import getrgb

    if model == "HTML":
        return getrgb(f"#{value}")
    if model:
        parts = [float(part) for part in value.split(",")]
        if model == "cmyk":
            return tuple(255 * (1 - part) * (1 - parts[-1]) for part in parts[:-1])
        scale = {"rgb": 255, "gray": 255, "RGB": 1}.get(model, float("nan"))
        return tuple(part * scale for part in parts * (3 if model == "gray" else 1))
    if mixture := re.fullmatch(r"(.+)!([0-9.]+)(?:!([^!]+))?", value):  # red!30!black
        first, second = (_levels("", name or "white", macros) for name in mixture.group(1, 3))
        share = float(mixture[2]) / 100
        return tuple(a * share + b * (1 - share) for a, b in zip(first, second, strict=True))
    if defined := macros.get(f"\\color{{{value}}}"):
        return _levels(defined.body[0], defined.body[1], {})
    return getrgb(f"#{_NOT_IN_CSS[value]}" if value in _NOT_IN_CSS else value)
