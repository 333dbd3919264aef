"""The macros that a book defines outside its pages."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sphinx.config import Config

from .abbreviations import standard_macros
from .macros import Macro, Macros, read_definitions

_LOADING = re.compile(
    r"\\(?:usepackage|RequirePackage|input|include)\s*(?:\[[^]]*\])?\s*\{([^}]*)\}"
)
# A book may carry copies of these, which only TeX can follow. We have their commands built in.
_BUILT_IN = {"bussproofs", "mathpartir", "proof", "semantic", "stmaryrd", "cancel", "mathtools"}


def preamble(config: Config, folder: Path) -> str:
    """The author's LaTeX preamble, with the book's own files that it loads."""
    files = {Path(name).name: folder / name for name in config.latex_additional_files}

    def with_file(loading: re.Match[str]) -> str:
        text = loading[0]
        for name in map(str.strip, loading[1].split(",")):
            candidates = () if name in _BUILT_IN else (name, f"{name}.sty", f"{name}.tex")
            for file in (files.pop(each) for each in candidates if each in files):
                if file.is_file():
                    text += _LOADING.sub(
                        with_file, _uncommented(file.read_text("utf-8", "replace"))
                    )
        return text

    keys = ("passoptionstopackages", "fontenc", "utf8extra", "fontpkg", "extrapackages", "preamble")
    parts = [config.latex_elements.get(key, "") for key in keys]
    return _LOADING.sub(with_file, _uncommented("\n".join(map(str, parts))))


def _uncommented(latex: str) -> str:
    return re.sub(r"(?<!\\)%.*", "%", latex)


def book_macros(config: Config, folder: Path) -> Macros:
    """Where MathJax's settings and the preamble differ, the former are the easier to follow."""
    macros: Macros = ChainMap({}, standard_macros())
    latex = preamble(config, folder)
    if any("mathpartir" in names for names in _LOADING.findall(latex)):
        macros["\\infer"] = Macro.of(r"\inferrule")
    read_definitions(getattr(config, "imgmath_latex_preamble", ""), macros)
    read_definitions(latex, macros)
    for version in ("", "2", "3", "4"):
        macros.update(_of_mathjax(getattr(config, f"mathjax{version}_config", None)))
    return macros


def _section(settings: Any, name: str) -> Mapping[Any, Any]:
    """MathJax 2 has capitals in its keys."""
    items = settings.items() if isinstance(settings, Mapping) else ()
    found = next((value for key, value in items if str(key).lower() == name), None)
    return found if isinstance(found, Mapping) else {}


def _of_mathjax(settings: Any) -> Iterator[tuple[str, Macro]]:
    tex = _section(settings, "tex")
    for name, value in _section(tex, "macros").items():
        yield "\\" + str(name).lstrip("\\"), _macro(*([value] if isinstance(value, str) else value))
    for name, (opening, closing, *rest) in _section(tex, "environments").items():
        yield f"\\begin{{{name}}}", _macro(opening, *rest)
        yield f"\\end{{{name}}}", _macro(closing)


def _macro(body: object = "", count: object = 0, default: object = None, *_: object) -> Macro:
    number = int(str(count)) if str(count).isdigit() else 0
    return Macro.of(str(body), number, default if isinstance(default, str) and number else None)
