"""What a PDF is made from, so that one is compiled again only if that has changed."""

import re
import sys
from collections.abc import Iterable, Iterator
from datetime import date
from importlib.metadata import version
from pathlib import Path

from sphinx.builders import Builder

from trmdoc.files import stamp
from trmdoc.writing.typst.steps import TEMPLATE

from ...style import PdfStyle


def _stamps(files: Iterable[Path]) -> Iterator[object]:
    return ((file, stamp(file)) for file in sorted(filter(Path.is_file, files)))


def _text_of(value: object) -> str:
    """The same from run to run, as the order of a set and the address of an object are not."""
    if isinstance(value, dict | list | tuple):
        return str([*map(_text_of, value.items() if isinstance(value, dict) else value)])
    if isinstance(value, set | frozenset):
        return str(sorted(map(_text_of, value)))
    return re.sub(r" at 0x\w+", "", repr(value))


def tools(style: PdfStyle) -> Iterator[object]:
    """All that turns a document's markup into a PDF."""
    yield version("typst"), style
    own_fonts = (file for folder in style.font_paths for file in Path(folder).rglob("*"))
    yield from _stamps([TEMPLATE, *Path(__file__).parent.rglob("*.typ"), *own_fonts])


def settings_and_pages(builder: Builder) -> Iterator[object]:
    """All that decides the markup of any document. A page is read again if its files change."""
    env, config = builder.env, builder.config
    yield sorted(env.all_docs.items()), sorted(builder.tags), date.today()
    yield _text_of({each.name: each.value for each in config})
    own = ["conf.py", config.trm_pdf_style.get("preamble", ""), *config.latex_additional_files]
    yield from _stamps(Path(builder.confdir, name) for name in own)
    modules = (getattr(sys.modules.get(name), "__file__", None) for name in config.extensions)
    yield from _stamps(map(Path, filter(None, modules)))
