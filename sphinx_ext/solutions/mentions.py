"""What a text that is not parsed may define and refer to.

A name is part of a solution's text, so what is stored between builds is a digest of it.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Literal, NamedTuple
from urllib.parse import unquote

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinx.util import docname_join
from sphinx.util.matching import patfilter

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
# Text in backticks that refers to nothing: code, and with no role, what the default role makes it.
_CODE = re.compile(r"`{3,}|``[^\n]+?``|[:{](?:code|scheme|math|literal|samp)[:}]`[^`]+`")
_SPAN = re.compile(r"([:}]?)`[^`]+`([_:]?)")
# Those directives and options of other extensions that are links.
_BUTTON = re.compile(r"(?m)(?:[\w-]*(?:ref|link)(?:::|\})|^\s*:?(?:link|target):)[ ]+(\S+)[ ]*$")
_ABBREVIATION = re.compile(r"(?m)^[ ]*(?:\.\. +(\|[^|]+\|)|(\[[^]^]+\]):)[ ].*")
_LINK = re.compile(
    r"""[:{](?:doc|download|any|nb-download)[:}]`(?:[^`]*<)?([^`<>]+)>?`
    | \]\(\s*(?:project:|path:)?([^)\s<\#]+) | (?:\]\(\s*<|<(?:project|path):)([^>\#]+)
    | `[^`]*<([^`<>\#]+)[^`<>]*>`_ | ^\s*(?:\.\.\s+_.*?:|\[.*?\]:|__)[ ]+(\S+)
    | (?:image|figure|video|trm-\w+)(?:::|\})[ ]+(?:\S+[ ])?(\S+\.[\w*]+)[ ]*$
    | ^\s*:?(?:file|use):[ ]+(\S+) | (?:src|href)="([^"\#]+)""",
    re.VERBOSE | re.MULTILINE,
)
_INCLUDE = re.compile(r"(?:literal)?include(?:::|\})[ ]+(\S.*)((?:\n\s*:[\w-]+:.*)*)")
_TOCTREE = re.compile(r"^([ ]*)\.\. toctree::((?:\n(?:\1 .*|[ ]*$))*)|\{toctree\}([^`~]*)", re.M)
_LITERAL = re.compile(r"``.+?``", re.DOTALL)
# The marks and the definitions that docutils pairs off by their order.
IN_ORDER = {
    "number": (r"(?<![\w`\\])(?<!\.\. )\[#\]_", r"^\s*\.\. +\[#\](?!_)"),
    "symbol": (r"(?<![\w`\\])(?<!\.\. )\[\*\]_", r"^\s*\.\. +\[\*\](?!_)"),
    "link": (r"(?:[^>]`|\||\b[^\W_]+)__(?!\w)", r"^\s*(?:\.\. +__:|__)(?: |$)"),
}


def name_digest(sort: Sort, name: str) -> str:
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
    name = docname_join(docname, unquote(target.partition("#")[0].strip()))
    for candidate in (name, name.rpartition(".")[0]):
        if candidate in env.found_docs:
            yield candidate


class Reach(NamedTuple):
    """All that some text draws on."""

    names: set[str]  # digests
    files: dict[Path, bool]  # with whether each is included whole
    texts: list[str]  # its own, and those of what it includes


def _spelled_out(text: str, page: str, substitutions: Mapping[str, object]) -> str:
    """With the substitutions and named links that it uses, and those that they use."""
    meanings = {(m[1] or m[2]).lower(): m[0] for m in _ABBREVIATION.finditer(page)}
    patterns = {re.escape(name): meaning for name, meaning in meanings.items()}
    patterns |= {rf"\{{\{{[^}}]*\b{re.escape(k)}\b": str(v) for k, v in substitutions.items()}
    while used := [pattern for pattern in patterns if re.search(pattern, text, re.IGNORECASE)]:
        text = "\n\n".join([text, *map(patterns.pop, used)])
    return text


def _without_code(text: str, default_role: str | None) -> str:
    text = _CODE.sub("", text)
    if default_role:
        return text
    # After a stray backtick, the text between two spans looks like one, so links are kept.
    return _SPAN.sub(lambda m: m[0] if m[1] or m[2] or "](" in m[0] else "", text)


def _listed_pages(env: BuildEnvironment, docname: str, text: str) -> Iterator[str]:
    """The entries of its toctrees."""
    for match in _TOCTREE.finditer(text):
        for line in (match[2] or match[3] or "").split("\n"):
            yield (entry := line.rpartition("<")[2].strip(" >"))
            if ":glob:" in match[0] and entry:
                env.glob_toctrees.add(docname)  # so it is read again when a page is added
                found = patfilter(env.found_docs - {docname}, docname_join(docname, entry))
                yield from (f"/{page}" for page in found)


def reach_of(env: BuildEnvironment, docname: str, text: str, folder: Path, page: str) -> Reach:
    """The text is a part of the `page`."""
    markup = env.current_document.get("trm_markup")
    substitutions = markup.settings.substitutions if markup else {}
    reach = Reach(set(), {}, [_spelled_out(text, page, substitutions)])
    folders = [folder]
    for index, part in enumerate(reach.texts):  # it grows as files are found
        for sort, pattern in _NAMES.items():
            prose = _without_code(part, env.config.default_role) if sort == "label" else part
            reach.names.update(name_digest(sort, name) for name in _found(pattern, prose))
        buttons = _BUTTON.findall(part)
        reach.names.update(name_digest("label", name) for name in buttons)
        targets = (*_found(_LINK, part), *buttons, *_listed_pages(env, docname, part))
        for target in filter(None, targets):
            reach.names.update(
                name_digest("page", name) for name in pages_named(env, docname, target)
            )
            for file in _files(env, docname, target, folders[index]):
                reach.files.setdefault(file, False)
        for target, options in _INCLUDE.findall(part):
            is_whole = not re.search(r":(start|end|lines|pyobject)", options)
            for file in _files(env, docname, target, folders[index]):
                if included := env.path2doc(file):
                    reach.names.add(name_digest("whole" if is_whole else "page", included))
                if is_whole and not reach.files.get(file):
                    reach.texts.append(file.read_text(env.config.source_encoding, "replace"))
                    folders.append(file.parent)
                reach.files[file] = is_whole or reach.files.get(file, False)
    return reach


def _files(env: BuildEnvironment, docname: str, target: str, folder: Path) -> set[Path]:
    try:
        target = unquote(target.strip())
        paths = [Path(env.relfn2path(target, docname)[1]), folder / target.strip("/")]
        if target.endswith(".*"):
            paths = [each for path in paths for each in path.parent.glob(path.name)]
        return {path.resolve() for path in paths if path.is_file()}
    except (OSError, ValueError):  # it is no file's name
        return set()


def labels_in(lines: Iterable[str]) -> Iterator[str]:
    is_in_glossary = False
    for line in lines:
        yield from (name_digest("label", label) for label in _found(_LABEL, line))
        yield from [name_digest("label", line)] * is_in_glossary
        is_in_glossary |= "glossary" in line


def note_unparsed(env: BuildEnvironment, text: str, file: str | Path | None) -> Reach:
    """Remember of the page that is being read that it has this text, which readers do not get."""
    page = this_page(env)
    folder = Path(file or env.doc2path(env.docname)).parent
    reach = reach_of(env, env.docname, text, folder, str(env.current_document.get("trm_text")))
    page.has_secrets = True
    page.hidden_mentions |= reach.names
    for part in reach.texts:
        page.hidden_labels.update(labels_in(part.split("\n")))
    for path in (path for path, is_included in reach.files.items() if is_included):
        env.note_dependency(path)
    return reach
