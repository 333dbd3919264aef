"""Finding solutions in source text, above all those that a parser would not see as solutions.

A slip in indenting or fencing turns a solution into ordinary text, so this looks at the source
before any parser does.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_LEAD = r"\s*(?:(?:[-*+>]|\(?(?:[a-zA-Z#]|\d+)[.)])\s+)*"  # indentation and the marks of lists
# Anything that looks like an attempt to start a solution, in either markup.
_OPENER = r"\.+\s*|[`~:]{3,}\s*\{?\s*|[`:]*\{\s*(?![^`]*`)|(?=\S+\s*::)"
_MARKER = re.compile(rf"(?P<lead>{_LEAD})(?:{_OPENER})trm[-_ ]?(?:so|ans)\w*\W*(?P<text>.*)", re.I)
_PROBLEM = re.compile(r"\s*(\.\.\s+trm-problem::|[`~:]{3,}\s*\{trm-problem\})")
_LABEL = re.compile(r"\s*(\.\.\s+_.*:|\(\S+\)=)\s*$")
_ADORNMENT = re.compile(r"([=\-^\"'*+#~])\1{2,}\s*$")
_OPTION = re.compile(r"\s*(:[\w-]+:(\s.*)?|---|(space|name|class):.*)$")
_CLOSER = re.compile(r"\s*(`{3,}|~{3,}|:{3,})\s*$")
_CODE = r"(code|code-block|sourcecode|parsed-literal|math|raw|trm-(?!problem|sol)\w+)"
_SHOWS_MARKUP = re.compile(r"\b(rst|rest|restructuredtext|md|markdown|myst|text|none)\s*$", re.I)


class Found(NamedTuple):
    """A solution's lines, from 0. If it has a fault, they reach as far as its text might."""

    start: int
    end: int
    fault: str = ""
    closers: Sequence[str] = ()  # for the fences around it, innermost first


def without_strays(lines: Sequence[str], solutions: Sequence[Found]) -> list[str]:
    """The lines of the faulty ones are emptied, so that every other line keeps its number."""
    kept = list(lines)
    for start, end, fault, closers in solutions:
        if fault:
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


def _judged(lines: Sequence[str], found: Found) -> Found:
    start, end, fault, closers = found
    landmark = max(_next_landmark(lines, max(start, end - 1)), end)
    marker = _MARKER.match(lines[start])
    has_text = (marker and marker["text"]) or any(map(_is_text, lines[start + 1 : end]))
    if not fault and not has_text and any(map(_is_text, lines[end:landmark])):
        fault = "is empty, and the text after it may be meant to be inside it"
    return Found(start, landmark if fault else end, fault, closers)


# reStructuredText


def in_restructured_text(lines: Sequence[str], first: int = 0) -> Iterator[Found]:
    problem: int | None = None  # the indentation of the problem that we are in
    code: int | None = None  # the same for a block of code
    is_example = False  # whether that code shows markup on purpose
    for index in range(first, len(lines)):
        line = lines[index]
        if not line.strip():
            continue
        code = code if code is not None and _indent(line) > code else None
        problem = problem if problem is not None and _indent(line) > problem else None
        if (marker := _MARKER.match(line)) and not (code is not None and is_example):
            margin = len(marker["lead"])
            later = range(index + 1, len(lines))
            ends = (i for i in later if lines[i].strip() and _indent(lines[i]) <= margin)
            above = lines[index - 1] if index > first else ""
            fault = _restructured_fault(line, margin, above, is_in_code=code is not None)
            yield _judged(lines, Found(index, next(ends, len(lines)), fault))
        elif code is None and _PROBLEM.match(line):
            problem = _indent(line)
        elif code is None:
            is_literal = line.rstrip().endswith("::") and not line.lstrip().startswith("..")
            if is_literal or re.match(rf"\s*\.\.\s+{_CODE}::", line):
                code = _indent(line)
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


def in_markdown(lines: Sequence[str], has_colon_fences: bool) -> Iterator[Found]:
    """Whatever looks like a solution is a stray, unless Markdown makes it a solution's fence."""
    fences = list(_fences(lines, 0, has_colon_fences))
    for fence in fences:
        if fence.info == "{eval-rst}":
            yield from in_restructured_text(lines[: fence.end], fence.start + 1)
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
        yield _judged(lines, Found(index, end, fault, [fence.closer for fence in around[::-1]]))


def _fences(lines: Sequence[str], offset: int, has_colon_fences: bool) -> Iterator[_Fence]:
    """Outer ones first. MyST parses the content of a directive as a text of its own."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.colon_fence import colon_fence_plugin

    parser = MarkdownIt().use(colon_fence_plugin) if has_colon_fences else MarkdownIt()
    for token in parser.parse("\n".join([*lines, ""])):
        if token.type in ("fence", "colon_fence") and token.map:
            (start, end), info = token.map, token.info.strip()
            content = token.content.split("\n")[:-1]
            closer = " " * lines[start].index(token.markup) + token.markup
            yield _Fence(offset + start, offset + end, info, closer, len(content) < end - start - 1)
            is_code = re.match(rf"\{{({_CODE}|eval-rst)\}}", info)
            if (info.startswith("{") or token.type == "colon_fence") and not is_code:
                yield from _fences(content, offset + start + 1, has_colon_fences)
