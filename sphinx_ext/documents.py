"""Which PDFs a book makes, and on what paper."""

import re
from collections import ChainMap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util.osutil import make_filename_from_project

from .config import PAPERS, is_set
from .domain import trm_domain
from .formulas.abbreviations import standard_macros
from .formulas.formula import read_formula
from .formulas.shapes import FormulaError
from .formulas.spelling import spelled
from .messages import warn


class PdfDocument(NamedTuple):
    start: str
    name: str
    title: str
    author: str
    is_handout: bool
    has_only_toctrees: bool  # the rest of the first page is left out
    top_level: str | None  # as `latex_toplevel_sectioning`
    appendices: Sequence[str]


def paper_size(config: Config) -> tuple[float, float]:
    """In millimetres."""
    name = config.trm_paper or str(config.latex_elements.get("papersize", "a4"))
    sizes = [PAPERS.get(word.removesuffix("paper")) for word in re.findall(r"\w+", name)]
    if name and not any(sizes):
        warn(f"The PDF does not know the paper size {name!r}, and is on A4.", "config")
    width, height = next(filter(None, sizes), PAPERS["a4"])
    return (height, width) if "landscape" in name else (width, height)


def pdf_documents(env: BuildEnvironment) -> list[PdfDocument]:
    """Those of `trm_pdf_documents`, or else the whole book and those of `latex_documents`."""
    config = env.config
    for_latex = config.latex_documents if is_set(config, "latex_documents") else ()
    entries = {e[0]: e for e in for_latex[::-1] if len(e) >= 5 and e[0] in env.all_docs}
    listed = _listed(env) if config.trm_pdf_documents else _implied(env, entries)
    return [_document(env, *each, entries.get(each[0], ())) for each in listed]


def _implied(env: BuildEnvironment, entries: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    config = env.config
    for start in dict.fromkeys([config.root_doc, *[*entries][::-1]]):
        name, title = entries[start][1:3] if start in entries else ("", None)
        if start == config.root_doc:
            name = make_filename_from_project(config.project)
        title = config.project if title is None else _plain(title) or env.titles[start].astext()
        yield start, name.removesuffix(".tex").replace("/", "-"), title


def _listed(env: BuildEnvironment) -> Iterator[tuple[str, str, str]]:
    taken = set()
    for entry in env.config.trm_pdf_documents:
        if not isinstance(entry, list | tuple) or [type(part) for part in entry] != [str] * 3:
            warn(f"trm_pdf_documents needs (document, file name, title); not {entry!r}.", "config")
        elif entry[0] not in env.all_docs:
            warn(f"trm_pdf_documents names {entry[0]!r}, which is not a document.", "config")
        elif {"/", "\\"} & set(entry[1]):
            message = f"trm_pdf_documents needs a file name without a folder; not {entry[1]!r}."
            warn(message, "config")
        elif (name := entry[1].removesuffix(".pdf")) in taken:
            warn(f"trm_pdf_documents has the file name {name!r} twice.", "config")
        else:
            taken.add(name)
            yield entry[0], name, entry[2]


def _document(
    env: BuildEnvironment, start: str, name: str, title: str, for_latex: Sequence[Any]
) -> PdfDocument:
    config = env.config
    author = config.author if is_set(config, "author") else ""
    is_article = (for_latex[4] if for_latex else config.latex_theme) == "howto"
    is_whole = start == config.root_doc
    return PdfDocument(
        start,
        name,
        title,
        author=_plain(for_latex[3]) if for_latex else author,
        is_handout=is_handout(env, start),
        has_only_toctrees=bool(env.toctree_includes.get(start)) and any(for_latex[5:6]),
        top_level=config.latex_toplevel_sectioning or ("section" if is_article else None),
        appendices=config.latex_appendices if is_whole and not is_article else (),
    )


def is_handout(env: BuildEnvironment, start: str) -> bool:
    """A book has a table of contents; a handout is a single page of source."""
    has_problems = bool(trm_domain(env).page(start).problems)
    return not env.toctree_includes.get(start) and (has_problems or start != env.config.root_doc)


def _plain(latex: str) -> str:
    """`latex_documents` has its titles and authors in LaTeX."""
    latex = re.sub(r"\s*\\and\b", ", ", re.sub(r"\\\\(\[.*?\])?", " ", str(latex)))
    try:
        formula = read_formula(f"\\text{{{latex}}}", "inline", ChainMap({}, standard_macros()))
    except FormulaError:
        return " ".join(re.sub(r"\\[a-zA-Z]+|[{}\\]", "", latex).split())
    return " ".join(spelled(formula.atoms).split())


def book_title(env: BuildEnvironment) -> str:
    """That of the PDF of the whole book, if there is one."""
    entries = (
        e for e in env.config.trm_pdf_documents if isinstance(e, list | tuple) and len(e) == 3
    )
    titles = (title for start, _, title in entries if start == env.config.root_doc)
    return str(next(titles, env.config.project))
