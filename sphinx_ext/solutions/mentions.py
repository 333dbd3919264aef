"""What a text that is not parsed may define and refer to.

A name is part of a solution's text, so what is stored between builds is a digest of it.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinx.util import docname_join

from ..domain import this_page

# "whole" is a page that is included from its first line to its last.
Sort = Literal["page", "whole", "label", "note", "citation", "substitution"]

_LABEL = re.compile(
    r"""\.\.\s+_`?(.+?)`?: | \.\.\s+\[(.+?)\] | ^\s*:?(?:name|label):\s+(.+) | \((\S+)\)=\s*$
    | \$\$\s*\((\S+)\) | \{\#([^\s}]+) | _`(.+?)`""",
    re.VERBOSE,
)
_NAMES: dict[Sort, re.Pattern[str]] = {
    "note": re.compile(r"\[#?([^\]\s]+)\]_|\[\^([^\]\s]+)\]"),
    "citation": re.compile(r"\[([^\]\s#*]+)\]_"),
    "substitution": re.compile(r"\|(?=\S)([^|]{1,80})(?<=\S)\|"),
    "label": re.compile(r"`(?:[^`]*<)?([^`<>]+?)_?>?`|([\w.+:-]+?)_(?!\w)|\]\(#?([^)\s]+)\)"),
}
_LINK = re.compile(
    r"""[:{](?:doc|download|any|nb-download)[:}]`(?:[^`]*<)?([^`<>]+)>?`
    | \]\(\s*<?(?:project:|path:)?([^)\s>\#]+) | <(?:project|path):([^>\#]+)
    | `[^`]*<([^`<>\#]+)[^`<>]*>`_ | ^\s*(?:\.\.\s+_.*?:|\[.*?\]:|__)[ ]+(\S+)
    | (?:image|figure|video|trm-\w+)(?:::|\})[ ]+(?:\S+[ ])?(\S+\.\w+)[ ]*$
    | ^\s*:?(?:file|use):[ ]+(\S+) | (?:src|href)="([^"\#]+)""",
    re.VERBOSE | re.MULTILINE,
)
_INCLUDE = re.compile(r"(?:literal)?include(?:::|\})[ ]+(\S.*)((?:\n\s*:[\w-]+:.*)*)")
_TOCTREE = re.compile(r"^([ ]*)\.\. toctree::((?:\n(?:\1 .*|[ ]*$))*)|\{toctree\}([^`~]*)", re.M)
_LITERAL = re.compile(r"``.+?``", re.DOTALL)
# The marks and the definitions that docutils pairs off by their order.
IN_ORDER = {
    "number": (r"(?<![^\s(])(?<!\.\. )\[#\]_", r"^\s*\.\. +\[#\](?!_)"),
    "symbol": (r"(?<![^\s(])(?<!\.\. )\[\*\]_", r"^\s*\.\. +\[\*\](?!_)"),
    "link": (r"(?:[^>]`|\||\b[^\W_]+)__(?!\w)", r"^\s*(?:\.\. +__:|__)(?: |$)"),
}


def digest(sort: Sort, name: str) -> str:
    return hashlib.sha256(f"{sort} {nodes.fully_normalize_name(name)}".encode()).hexdigest()[:24]


def _found(pattern: re.Pattern[str], text: str) -> Iterator[str]:
    return (name for match in pattern.finditer(text) for name in match.groups() if name)


def in_order_counts(text: str) -> dict[str, tuple[int, int]]:
    """For each kind in IN_ORDER, how many marks and how many definitions the text has."""
    text = _LITERAL.sub("", text).replace("\\ ", " ")
    return {
        kind: (len(re.findall(mark, text)), len(re.findall(definition, text, re.MULTILINE)))
        for kind, (mark, definition) in IN_ORDER.items()
    }


def pages_named(env: BuildEnvironment, docname: str, target: str) -> Iterator[str]:
    """By its name, its source file or its HTML file."""
    name = docname_join(docname, target.partition("#")[0].strip())
    for candidate in (name, name.rpartition(".")[0]):
        if candidate in env.found_docs:
            yield candidate


class Reach(NamedTuple):
    """All that some text draws on."""

    names: set[str]  # digests
    files: dict[Path, bool]  # with whether each is included whole
    texts: list[str]  # its own, and those of what it includes


def reach_of(env: BuildEnvironment, docname: str, text: str, folder: Path) -> Reach:
    reach = Reach(set(), {}, [text])
    folders = [folder]
    for index, part in enumerate(reach.texts):  # it grows as files are found
        for sort, pattern in _NAMES.items():
            reach.names.update(digest(sort, name) for name in _found(pattern, part))
        lists = (match[2] or match[3] or "" for match in _TOCTREE.finditer(part))
        entries = (
            line.rpartition("<")[2].strip(" >") for each in lists for line in each.split("\n")
        )
        for target in filter(None, (*_found(_LINK, part), *entries)):
            reach.names.update(digest("page", page) for page in pages_named(env, docname, target))
            for file in _files(env, docname, target, folders[index]):
                reach.files.setdefault(file, False)
        for target, options in _INCLUDE.findall(part):
            is_whole = not re.search(r":(start|end|lines|pyobject)", options)
            for file in _files(env, docname, target, folders[index]):
                if page := env.path2doc(file):
                    reach.names.add(digest("whole" if is_whole else "page", page))
                if is_whole and not reach.files.get(file):
                    reach.texts.append(file.read_text(env.config.source_encoding, "replace"))
                    folders.append(file.parent)
                reach.files[file] = is_whole or reach.files.get(file, False)
    return reach


def _files(env: BuildEnvironment, docname: str, target: str, folder: Path) -> set[Path]:
    try:
        paths = (Path(env.relfn2path(target.strip(), docname)[1]), folder / target.strip(" /"))
        return {path.resolve() for path in paths if path.is_file()}
    except (OSError, ValueError):  # it is no file's name
        return set()


def labels_in(lines: Iterable[str]) -> Iterator[str]:
    is_in_glossary = False
    for line in lines:
        yield from (digest("label", label) for label in _found(_LABEL, line))
        yield from [digest("label", line)] * is_in_glossary
        is_in_glossary |= "glossary" in line


def note_unparsed(env: BuildEnvironment, text: str, file: str | Path | None) -> Reach:
    """Remember of the page that is being read that it has this text, which readers do not get."""
    page = this_page(env)
    reach = reach_of(env, env.docname, text, Path(file or env.doc2path(env.docname)).parent)
    page.has_secrets = True
    page.hidden_mentions |= reach.names
    for part in reach.texts:
        page.hidden_labels.update(labels_in(part.split("\n")))
    for path in (path for path, is_included in reach.files.items() if is_included):
        env.note_dependency(path)
    return reach
