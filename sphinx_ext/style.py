"""The setting `trm_pdf_style`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from sphinx.application import Sphinx
from sphinx.config import Config

from trmdoc.views.figures.converting import fonts
from trmdoc.views.palette import MONOSPACE
from trmdoc.writing.typst.steps import SERIF

from .messages import warn

MATH = "New Computer Modern Math"
POINTS_PER_MM = 72 / 25.4
_POINTS = {"pt": 1, "mm": POINTS_PER_MM, "cm": 72 / 2.54, "in": 72}


class PdfStyle(NamedTuple):
    font_paths: tuple[str, ...] = ()
    font: str = SERIF
    code_font: str = MONOSPACE
    math_font: str = MATH
    font_size: float = 0  # in points, as the margin is; 0 suits the paper
    margin: float = 0
    accent: str = ""
    preamble: str = ""  # a file


def pdf_style(config: Config) -> PdfStyle:
    return PdfStyle(**config.trm_pdf_style)


def _length(least: int, most: int) -> Callable[[Any], float]:
    def parse(value: Any) -> float:
        found = re.fullmatch(r"(\d+(?:\.\d+)?) ?(pt|mm|cm|in)?", str(value))
        if found and least <= (points := float(found[1]) * _POINTS[found[2] or "pt"]) <= most:
            return points
        raise ValueError(f"expected a length from {least}pt to {most}pt, in pt, mm, cm or in")

    return parse


def _colour(value: Any) -> str:
    if not re.fullmatch(r"#([0-9a-f]{3}){1,2}", colour := str(value).lower()):
        raise ValueError("expected a colour such as #8c1515")
    return colour if len(colour) == 7 else re.sub(r"(\w)", r"\1\1", colour)


def _check(app: Sphinx, config: Config) -> None:
    checked: dict[str, Any] = {}

    def existing(value: Any) -> str:
        if not (path := Path(app.confdir, str(value))).exists():
            raise ValueError("there is no such file or folder")
        return str(path)

    def folders(value: Any) -> tuple[str, ...]:
        return tuple(map(existing, value if isinstance(value, list | tuple) else [value]))

    def family(value: Any) -> str:
        known = {name.lower(): name for name in fonts(checked.get("font_paths", ())).families()}
        if str(value).lower() not in known:
            raise ValueError("no such font is installed, or in font_paths")
        return known[str(value).lower()]

    parsers = (folders, family, family, family, _length(6, 30), _length(10, 150), _colour, existing)
    given = config.trm_pdf_style if isinstance(config.trm_pdf_style, dict) else {}
    for key in given.keys() - PdfStyle._fields:
        warn(f"trm_pdf_style has no {key!r}. Its keys are {', '.join(PdfStyle._fields)}.", "config")
    for key, parse in zip(PdfStyle._fields, parsers, strict=True):
        try:
            checked |= {key: parse(given[key])} if key in given else {}
        except ValueError as error:
            warn(f"trm_pdf_style cannot have {given[key]!r} as its {key}: {error}.", "config")
    config.trm_pdf_style = checked


def register(app: Sphinx) -> None:
    app.add_config_value("trm_pdf_style", {}, "env", dict)  # figures take its accent
    app.connect("config-inited", _check)
