"""Finding secrets in source text, above all solutions that a parser would not see as such.

A slip in indenting or fencing turns a solution into ordinary text, so this looks at the source
before any parser does.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from .markups import Markdown, Markup

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_LEAD = r"\s*(?:(?:[-*+>]|\(?(?:[a-zA-Z#]|\d+)[.)])\s+)*"  # indentation and the marks of lists
# Anything that looks like an attempt to start a solution, in either markup.
_OPENER = r"\.+\s*|[`~:]{3,}\s*\{?\s*|[`:]*\{\s*(?![^`]*`)|(?=\S+\s*::)"
_MARKER = re.compile(rf"(?P<lead>{_LEAD})(?:{_OPENER})trm[-_ ]?(?:so|ans)\w*\W*(?P<text>.*)", re.I)
_PROBLEM = re.compile(r"\s*(\.\.\s+trm-problem::|[`~:]{3,}\s*\{trm-problem\})")
_LABEL = re.compile(r"\s*(\.\.\s+_.*:|\(\S+\)=)\s*$")
# A line that is meant to be the option `blank` or `wrong`. Prose may start with those words too.
_STEPS = r"(?=[0-9]|last)[-–\w,.]{1,9}([-–0-9, ]|last)*$"
SECRET_OPTION = rf"^[ \t]*(:(blanks?|wrong)\b|(: *)?(blanks?|wrong) *:? *{_STEPS})"
_IFCONFIG = re.compile(r"(?P<lead>\s*)(?:\.\. +ifconfig::|\{ifconfig\})(?P<condition>.*)")
_COMMENT = re.compile(r"\s*\.\.($| +(?![_[|]|[\w:+.-]+ ?::( |$)|trm[-_ ]?(so|ans)))", re.I)
_OURS = re.compile(r"trm[-_ ]?(so|prob|ans)|:(blank|wrong):", re.I)
_ADORNMENT = re.compile(r"([=\-^\"'*+#~])\1{2,}\s*$")
_OPTION = re.compile(r"\s*(:[\w-]+:(\s.*)?|---|(space|name|class):.*)$")
_CLOSER = re.compile(r"\s*(`{3,}|~{3,}|:{3,})\s*$")
_CODE = r"(code|code-block|sourcecode|parsed-literal|math|raw|trm-(?!problem|sol)\w+)"
_SHOWS_MARKUP = re.compile(r"\b(rst|rest|restructuredtext|md|markdown|myst|text|none)\s*$", re.I)


class Secret(NamedTuple):
    """Some lines, from 0. If a solution has a fault, they reach as far as its text might."""

    start: int
    end: int
    fault: str = ""
    closers: Sequence[str] = ()  # for the fences around it, innermost first
    is_comment: bool = False


IsForSolutions = Callable[[str], bool]  # of the condition of an `ifconfig`


def secrets_in(lines: Sequence[str], markup: Markup, is_hidden: IsForSolutions) -> list[Secret]:
    lines = [line.expandtabs() for line in lines]
    found = _in_markdown(lines, markup, is_hidden) if markup else _in_rst(lines, 0, is_hidden)
    return [*found, *_telling_options(lines)]


def _telling_options(lines: Sequence[str]) -> Iterator[Secret]:
    """The options of a worksheet or a faulty derivation, which may have notes and the value."""
    for index, line in enumerate(lines):
        if re.search(r"trm-(trace|derivation)(::|\})", line):
            below = range(index + 1, len(lines))
            ends = (i for i in below if re.match(r"\s*([(`~]|:::|$)", lines[i]))
            end = next(ends, len(lines))
            if any(re.match(SECRET_OPTION, option) for option in lines[index + 1 : end]):
                yield Secret(index + 1, end)


def without(lines: Sequence[str], secrets: Sequence[Secret]) -> list[str]:
    """Their lines are emptied, so that every other line keeps its number."""
    kept = list(lines)
    for start, end, _, closers, _ in secrets:
        kept[start:end] = [*closers, *[""] * (end - start)][: end - start]
    return kept


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_text(line: str) -> bool:
    return bool(line.strip()) and not _CLOSER.match(line) and not _OPTION.match(line)


def _leads_up_to_heading(line: str) -> bool:
    is_overline = _ADORNMENT.match(line) and not _CLOSER.match(line)
    return bool(not line.strip() or is_overline or _LABEL.match(line))


def _next_landmark(lines: Sequence[str], start: int) -> int:
    """The next problem or heading, with any labels before it: no solution runs past that."""
    for index in range(start + 1, len(lines)):
        line, below = lines[index], "".join(lines[index + 1 : index + 2])
        is_underlined = line[:1].isalnum() and _ADORNMENT.match(below) and len(below) >= len(line)
        is_heading = is_underlined or re.match("#{1,6} ", line)
        if _PROBLEM.match(line) or (is_heading and _leads_up_to_heading(lines[index - 1])):
            above = range(index, start + 1, -1)
            return next((i for i in above if not _leads_up_to_heading(lines[i - 1])), start + 1)
    return len(lines)


def _judged(lines: Sequence[str], found: Secret) -> Secret:
    start, end, fault, closers, _ = found
    landmark = max(_next_landmark(lines, max(start, end - 1)), end)
    marker = _MARKER.match(lines[start])
    has_text = (marker and marker["text"]) or any(map(_is_text, lines[start + 1 : end]))
    if not fault and not has_text and any(map(_is_text, lines[end:landmark])):
        fault = "is empty, and the text after it may be meant to be inside it"
    return Secret(start, landmark if fault else end, fault, closers)


# reStructuredText


def _block_end(lines: Sequence[str], start: int, margin: int) -> int:
    later = range(start + 1, len(lines))
    return next((i for i in later if lines[i].strip() and _indent(lines[i]) <= margin), len(lines))


def _in_rst(lines: Sequence[str], first: int, is_hidden: IsForSolutions) -> Iterator[Secret]:
    problem: int | None = None  # the indentation of the problem that we are in
    code: int | None = None  # the same for a block of code
    is_example = False  # whether that code shows markup on purpose
    comment_end = first
    for index in range(first, len(lines)):
        line = lines[index]
        if not line.strip() or index < comment_end:
            continue
        code = code if code is not None and _indent(line) > code else None
        problem = problem if problem is not None and _indent(line) > problem else None
        if (marker := _MARKER.match(line)) and not (code is not None and is_example):
            margin = len(marker["lead"])
            above = lines[index - 1] if index > first else ""
            fault = _restructured_fault(line, margin, above, is_in_code=code is not None)
            yield _judged(lines, Secret(index, _block_end(lines, index, margin), fault))
        elif (
            code is None
            and _COMMENT.match(line)
            and "".join(lines[index : index + 2]).strip() != ".."
        ):
            comment_end = _block_end(lines, index, _indent(line))
            if any(map(_OURS.search, lines[index:comment_end])):
                yield Secret(
                    index, comment_end, closers=[" " * _indent(line) + ".."], is_comment=True
                )
        elif (
            code is None
            and (test := _IFCONFIG.match(line))
            and is_hidden(test["condition"].strip())
        ):
            yield Secret(index, _block_end(lines, index, _indent(line)))
        elif code is None and _PROBLEM.match(line):
            problem = _indent(line)
        elif code is None:
            is_literal = line.rstrip().endswith("::") and not line.lstrip().startswith("..")
            if is_literal or re.match(rf"\s*\.\.\s+{_CODE}::", line):
                # The code of a list's item is indented from the item's text, not from its mark.
                code = len(line) - len(re.sub(_LEAD, "", line, count=1))
                is_example = problem is None and bool(is_literal or _SHOWS_MARKUP.search(line))


def _restructured_fault(line: str, margin: int, above: str, is_in_code: bool) -> str:
    if not re.match(r"\.\. +trm-solution ?::(\s|$)", line[margin:]):
        return "does not start with `.. trm-solution::`"
    if is_in_code:
        return "is indented into the code above it"
    is_list_item = bool(line[:margin].strip())
    if above.strip() and not is_list_item and _indent(above) <= margin and not _LABEL.match(above):
        return "has no blank line above it"
    return ""


# Markdown


class _Fence(NamedTuple):
    start: int
    end: int  # just after its closing line, if it has one
    info: str
    closer: str
    is_closed: bool
    is_comment: bool = False


def _in_markdown(lines: list[str], markup: Markdown, is_hidden: IsForSolutions) -> Iterator[Secret]:
    """Whatever looks like a solution is a stray, unless Markdown makes it a solution's fence."""
    parser, directives = markup.block_parser(), markup.settings.fence_as_directive
    has_colon_fences = "colon_fence" in markup.settings.enable_extensions
    while comment := next(_comments(lines, fences := list(_fences(lines, 0, parser))), None):
        yield comment
        lines = without(lines, [comment])  # what follows may now be read differently
    fences = [
        fence._replace(info=f"{{{fence.info}}}") if fence.info in directives else fence
        for fence in fences
        if not fence.is_comment
    ]
    for fence in fences:
        if fence.info == "{eval-rst}":
            yield from _in_rst(lines[: fence.end], fence.start + 1, is_hidden)
        elif (test := _IFCONFIG.match(fence.info)) and is_hidden(test["condition"].strip()):
            yield Secret(fence.start, fence.end)
    for index in (index for index, line in enumerate(lines) if _MARKER.match(line)):
        around = [fence for fence in fences if fence.start < index < fence.end]
        if around and (around[-1].info == "{eval-rst}" or _SHOWS_MARKUP.search(around[-1].info)):
            continue
        own = next((fence for fence in fences if fence.start == index), None)
        end, fault = index + 1, "is not read as one: check its fence and the fences above it"
        if own and re.match(r"\{trm-solution\}(\s|$)", own.info):
            is_cut = any(index < inner.start < own.end and not inner.is_closed for inner in fences)
            end, fault = own.end, "holds a fence so long that it ends the solution early" * is_cut
        elif lines[index].lstrip().startswith(":::") and not has_colon_fences:
            fault = "has a ::: fence, but colon_fence is not in myst_enable_extensions"
        if fault and around:  # a heading inside the problem may be the solution's own
            end = around[0].end
        yield _judged(lines, Secret(index, end, fault, [fence.closer for fence in around[::-1]]))


def _comments(lines: Sequence[str], fences: Sequence[_Fence]) -> Iterator[Secret]:
    """One that holds a problem ends where its author meant, not at an arrow of a derivation."""
    for start in (fence.start for fence in fences if fence.is_comment):
        ends = (i for i in range(start, len(lines)) if re.search(r"--> *$|<!--.*-->", lines[i]))
        end = next(ends, len(lines) - 1) + 1
        if any(map(_OURS.search, lines[start:end])):
            yield Secret(start, end, is_comment=True)


def _fences(lines: Sequence[str], offset: int, parser: "MarkdownIt") -> Iterator[_Fence]:
    """Outer ones first. MyST parses the content of a directive as a text of its own."""
    for token in parser.parse("\n".join([*lines, ""])):
        if token.type == "html_block" and token.map and token.content.lstrip()[:4] == "<!--":
            yield _Fence(
                offset + token.map[0], offset + token.map[1], "", "", True, is_comment=True
            )
        elif token.type in ("fence", "colon_fence") and token.map:
            (start, end), info = token.map, token.info.strip()
            content = token.content.split("\n")[:-1]
            closer = " " * lines[start].index(token.markup) + token.markup
            yield _Fence(offset + start, offset + end, info, closer, len(content) < end - start - 1)
            is_code = re.match(rf"\{{({_CODE}|eval-rst)\}}", info)
            if (info.startswith("{") or token.type == "colon_fence") and not is_code:
                yield from _fences(content, offset + start + 1, parser)
