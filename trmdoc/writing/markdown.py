"""A step table in GitHub's Markdown, which has no way to mark a part of some code."""

import re
from collections.abc import Sequence

from trmdoc.printing.layout import Line, Span, line_text
from trmdoc.views.tables.table import Part, Table


def _fence(text: str, least: int) -> str:
    return "`" * max(least, 1 + max(map(len, re.findall("`+", text)), default=0))


def _code(text: str) -> str:
    padding = " " * ("`" in text)
    indented = re.sub("^ +| {2,}", lambda spaces: "\xa0" * len(spaces[0]), text)
    return f"{_fence(text, 1)}{padding}{indented}{padding}{_fence(text, 1)}" if text else ""


def _prose(text: str) -> str:
    return re.sub(r"[][\\`*_<>&~$]", r"\\\g<0>", text)


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(_prose(s.text) if s.style == "comment" else _code(s.text) for s in spans)


def _lines(lines: Sequence[Line]) -> str:
    return "<br>".join(_code(line_text(line)) for line in lines)


def _part(part: Part) -> str:
    match part.role:
        case "code":
            return _lines(part.lines)
        case "output":
            return "<br>" + _lines(part.lines)
        case "sentence":
            return _sentence(part.lines[0])
        case "rule":
            return f"*{_prose(part.key)}* "
    return _prose(part.key) if part.role == "label" else ""


def markdown_table(table: Table) -> str:
    if table.is_plain:
        text = "\n".join(line_text(line) for row in table.rows for line in row.lines)
        return f"{_fence(text, 3)}scheme\n{text}\n{_fence(text, 3)}\n"
    rows = [[c.heading for c in table.columns]]
    rows.append(["--:" if column.look == "label" else ":--" for column in table.columns])
    endings = []
    for row in table.rows:
        cells = ["".join(map(_part, cell)).strip() for cell in table.cells(row)]
        if row.kind == "ending":
            endings.append(f"\n**{cells[0]}:** {cells[1]}\n")
        elif row.kind == "gap":
            cells = ["⋮", f"*{cells[1]}*"] if table.is_numbered else [f"⋮ *{cells[1]}*"]
            rows.append(cells + [""] * (len(table.columns) - len(cells)))
        else:
            rows.append(cells)
    lines = (" | ".join(cell.replace("|", "\\|") for cell in cells) for cells in rows)
    return "".join([*(f"| {line} |\n" for line in lines), *endings])
