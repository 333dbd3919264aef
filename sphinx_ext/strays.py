"""Finding solutions in source text, above all those that a parser would not see as solutions.

A slip in indenting or fencing turns a solution into ordinary text, so this looks at the source
before any parser does.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_LIST_MARK = r"(?:(?:[-*+>]|\(?(?:\w|#|\d+)[.)])\s+)*"
_MARKER = re.compile(
    rf"^(?P<lead>\s*{_LIST_MARK})(?:(?:\.+|`{{2,}}|[~:]{{2,}})\s*\{{?|`?\{{|(?=\S+\s*::))\s*"
    r"trm[-_ ]?sol\w*",
    re.IGNORECASE,
)
_PROBLEM = re.compile(r"\s*(\.\.\s+trm-problem::|[`~:]{3,}\s*\{trm-problem\})")
_LABEL = re.compile(r"\s*(\.\.\s+_.*:|\(\S+\)=)\s*$")
_OPTION = re.compile(r"\s*(:[\w-]+:(\s.*)?|---|(space|name|class):.*)$")
_FENCE = re.compile(rf"(?P<lead>\s*{_LIST_MARK})(?P<fence>`{{3,}}|~{{3,}}|:{{3,}})\s*(?P<info>[^`]*)$")
_CODE = r"(code|code-block|sourcecode|parsed-literal|literalinclude|math|raw|trm-(?!problem|solution)\w+)"
_SHOWS_MARKUP = re.compile(r"\b(rst|rest|restructuredtext|md|markdown|myst|text|none)\s*$", re.IGNORECASE)


class Found(NamedTuple):
    """A solution's lines, from 0. If it has a fault, they reach as far as its text might."""

    start: int
    end: int
    fault: str = ""
    closers: Sequence[str] = ()  # fences that were open at its start


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _next_landmark(lines: Sequence[str], start: int) -> int:
    """The next problem or heading, with any labels before it: no solution runs past that."""
    for index in range(start + 1, len(lines)):
        line, below = lines[index], "".join(lines[index + 1 : index + 2])
        is_underlined = re.fullmatch(r"([=\-^\"'*+#])\1{2,}\s*", below) and len(below) >= len(line)
        is_heading = re.match(r"#{1,6} ", line) or (line[:1].strip() and is_underlined)
        if _PROBLEM.match(line) or (is_heading and not lines[index - 1].strip(" =-*#") or is_heading and _LABEL.match(lines[index - 1])):
            while index - 1 > start and (not lines[index - 1].strip(" =-*#") or _LABEL.match(lines[index - 1])):
                index -= 1
            return index
    return len(lines)


def _is_text(line: str) -> bool:
    is_closer = (fence := _FENCE.match(line)) and not fence["info"]
    return bool(line.strip()) and not is_closer and not _OPTION.match(line)


def _judged(lines: Sequence[str], start: int, end: int, fault: str, closers: Sequence[str] = ()) -> Found:
    landmark = max(_next_landmark(lines, start), end)
    is_empty = not lines[start].partition("::")[2].strip(":{}trm-solution ") and not any(map(_is_text, lines[start + 1 : end]))
    if not fault and is_empty and any(map(_is_text, lines[end:landmark])):
        fault = "is empty, and the text after it may be meant to be inside it"
    return Found(start, landmark if fault else end, fault, closers)


def in_restructured_text(lines: Sequence[str], first: int = 0) -> Iterator[Found]:
    problem: int | None = None  # the indentation of the problem that we are in
    code: int | None = None  # the same for a block of code
    is_example = False
    for index in range(first, len(lines)):
        line, above = lines[index], lines[index - 1] if index > first else ""
        if not line.strip():
            continue
        code = code if code is not None and _indent(line) > code else None
        problem = problem if problem is not None and _indent(line) > problem else None
        if (marker := _MARKER.match(line)) and not (code is not None and is_example):
            indent, fault = len(marker["lead"]), ""
            if not re.match(r"\.\. +trm-solution ?::(\s|$)", line[indent:]):
                fault = "does not start with `.. trm-solution::`"
            elif code is not None:
                fault = "is indented into the code above it"
            elif above.strip() and _indent(above) <= indent and not _LABEL.match(above):
                fault = "has no blank line above it"
            after = (i for i in range(index + 1, len(lines)) if lines[i].strip() and _indent(lines[i]) <= indent)
            yield _judged(lines, index, next(after, len(lines)), fault)
        elif code is None and _PROBLEM.match(line):
            problem = _indent(line)
        elif code is None and _starts_code(line):
            code = _indent(line)
            is_plain_literal = not line.lstrip().startswith("..")
            is_example = problem is None and bool(is_plain_literal or _SHOWS_MARKUP.search(line))


def _starts_code(line: str) -> bool:
    if line.lstrip().startswith(".. "):
        return bool(re.match(rf"\s*\.\.\s+{_CODE}::", line))
    return line.rstrip().endswith("::")


class _Fence(NamedTuple):
    line: int
    lead: str
    fence: str
    info: str

    @property
    def holds_code(self) -> bool:
        return self.fence[0] != ":" and not self.info.startswith("{") or bool(re.match(rf"\{{({_CODE}|eval-rst)\}}", self.info))

    def is_closed_by(self, fence: str) -> bool:
        return fence.startswith(self.fence)


def in_markdown(lines: Sequence[str], has_colon_fences: bool) -> Iterator[Found]:
    fences: list[_Fence] = []  # those that are open, outermost first
    faults: dict[int, str] = {}
    resume = 0
    for index, line in enumerate([*lines, "`" * 99, "~" * 99, ":" * 99]):
        found = _FENCE.match(line)
        code = fences[-1] if fences and fences[-1].holds_code else None
        closed = [f for f in fences if found and f.is_closed_by(found["fence"])]
        if index < resume:
            continue
        if found and not found["info"] and closed:
            while len(fences) > (depth := fences.index(closed[0]) if closed[0] in fences else len(fences)):
                fence = fences.pop()
                yield from _closed(fence, fences, lines, min(index, len(lines)), faults)
            continue
        is_example = code and (code.info == "{eval-rst}" or _SHOWS_MARKUP.search(code.info))
        if _MARKER.match(line) and not is_example:
            fault = _markdown_fault(lines, index, fences, has_colon_fences)
            if fault:
                solution = _judged(lines, index, index + 1, fault, [f.lead + f.fence for f in fences])
                yield solution
                resume, fences = solution.end, []
                continue
        if found and not code and index < len(lines):
            for fence in fences[fences.index(closed[0]) :] if closed else ():
                faults[fence.line] = "holds a fence as long as its own, which ends it early"
            fences.append(_Fence(index, found["lead"], found["fence"], found["info"].strip()))


def _closed(
    fence: _Fence, outer: Sequence[_Fence], lines: Sequence[str], end: int, faults: dict[int, str]
) -> Iterator[Found]:
    if fence.info.startswith("{trm-solution}"):
        yield _judged(lines, fence.line, end, faults.get(fence.line, ""), [f.lead + f.fence for f in outer])
    elif fence.info == "{eval-rst}":
        yield from in_restructured_text(lines[:end], fence.line + 1)


def _markdown_fault(lines: Sequence[str], index: int, fences: Sequence[_Fence], has_colon_fences: bool) -> str:
    found = _FENCE.match(lines[index])
    if not found or not re.match(r"\{trm-solution\}(\s|$)", found["info"]):
        return "does not start with ```{trm-solution}"
    if found["fence"][0] == ":" and not has_colon_fences:
        return "has a ::: fence, but colon_fence is not in myst_enable_extensions"
    if fences and fences[-1].holds_code:
        return "is inside a code block that was not closed"
    # Four more spaces than the enclosing fence or list item make an indented code block.
    indent = _indent(lines[index])
    above = next((line for line in reversed(lines[:index]) if line.strip() and _indent(line) < indent), "")
    margin = len(re.match(rf"\s*{_LIST_MARK}", above)[0])  # type: ignore[index]
    return "is indented so far that it is a code block" if indent - margin >= 4 else ""


def without_strays(lines: Sequence[str], solutions: Sequence[Found]) -> list[str]:
    """The lines of the faulty ones are emptied, so that every other line keeps its number."""
    kept = list(lines)
    for start, end, fault, closers in solutions:
        if fault:
            kept[start:end] = [*closers[::-1], *[""] * (end - start)][: end - start]
    return kept
