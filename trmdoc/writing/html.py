"""A step table in HTML. It is complete without a script."""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from pathlib import Path

from trmdoc.printing.layout import Span, line_text
from trmdoc.views.tables.table import Part, Table, TableRow
from trmdoc.wording import say
from trmdoc.writing.rows import Inserted, in_columns, left_to_right, nested

STYLE_SHEET = Path(__file__).with_name("static") / "trmdoc-tables.css"
_QUOTATION = re.compile("<code>[^<]*</code>[.,:;?。，、：]?")  # which stays on one line if it can
_CLASSES = {"label": "trm-label", "code": "trm-term", "name": "trm-why", "prose": "trm-why"}
_CELLS = {look: f'<td class="{name}">{{}}</td>' for look, name in _CLASSES.items()} | {
    "label": '<th scope="row">{}</th>'
}


@lru_cache(maxsize=2**16)
def _span(span: Span) -> str:
    text = in_columns(span.text, escape, lambda wide: f'<span class="trm-wide">{wide}</span>')
    return text if span.style == "plain" else f'<span class="trm-{span.style}">{text}</span>'


def _marked(mark: str, content: str) -> str:
    return f'<mark class="trm-{mark}">{content}</mark>'


def _sentence(spans: Sequence[Span]) -> str:
    html = "".join(
        escape(span.text)
        if span.style == "comment"
        else f"<code>{escape(left_to_right(span.text))}</code>"
        for span in spans
    )
    return _QUOTATION.sub(r'<span class="trm-quote">\g<0></span>', html)


def _part(part: Part, inserted: Inserted) -> str:
    role, lines, key = part
    match role:
        case "label":
            return escape(key)
        case "code":
            return "<pre>" + "\n".join(nested(line, _span, _marked) for line in lines) + "</pre>"
        case "room":
            return ruled(len(lines))
        case "answer":
            return f'<span class="trm-answer-label">{escape(key)}</span> '
        case "rule":
            return f'<span class="trm-rule">{inserted.get((role, key)) or escape(key)}</span> '
        case "sentence":
            return _sentence(lines[0])
        case "output":
            return (
                '<samp class="trm-output">' + escape("\n".join(map(line_text, lines))) + "</samp>"
            )
        case "note":
            note = inserted.get((role, key))
            return f'<span class="trm-note" dir="auto">{note}</span>' if note else ""


def _cells(table: Table, row: TableRow, inserted: Inserted) -> str:
    cells = ["".join([_part(part, inserted) for part in cell]) for cell in table.cells(row)]
    if row.kind == "gap" and table.is_numbered:
        return f'<td>⋮</td><td colspan="{len(table.columns) - 1}">{cells[1]}</td>'
    if row.kind == "gap":
        return f'<td colspan="{len(table.columns)}">⋮ {cells[1]}</td>'
    if row.kind == "ending":
        words, pre, code = cells[1].partition("<pre>")
        content = f"<strong>{cells[0]}</strong> <span>{words}</span>{pre}{code}"
        return f'<td colspan="{len(table.columns)}"><div>{content}</div></td>'
    return "".join(
        _CELLS[c.look].format(cell) for c, cell in zip(table.columns, cells, strict=True)
    )


def ruled(lines: int) -> str:
    label = escape(say("Space to write in"))
    return f'<div class="trm-space" role="img" aria-label="{label}">{"<span></span>" * lines}</div>'


def _head(table: Table) -> str:
    legend = " ".join(_marked(mark, escape(meaning)) for mark, meaning in table.legend.items())
    cells = (
        f'<th scope="col" class="{_CLASSES[look]}">{escape(heading)}'
        + f' <span class="trm-legend" aria-hidden="true">{legend}</span>' * (look == "code")
        + "</th>"
        for heading, look, _ in table.columns
    )
    return f"<thead><tr>{''.join(cells)}</tr></thead>\n"


def _program_lines(table: Table) -> list[str]:
    """Rows share most of their lines, so each is stored once and rows list their numbers."""
    return [*{line: None for row in table.rows for line in row.program}]


def box_attributes(table: Table) -> dict[str, str]:
    """Of the `div` of the class `trm-table` that the table stands in."""
    # The style sheet has a screen reader say what each mark means.
    meanings = (
        f"; --trm-{mark}-words: {_css_string(words)}" for mark, words in table.legend.items()
    )
    style = f"--trm-columns: {max(24, *map(table.width_of, table.columns))}{''.join(meanings)}"
    lines = _program_lines(table)
    return {"style": style} | (
        {"data-lines": json.dumps(lines, ensure_ascii=False)} if lines else {}
    )


def _css_string(text: str) -> str:
    return "'" + "".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x}" for c in text) + "'"


def html_table(table: Table, inserted: Inserted, caption: str = "") -> str:
    numbers = {line: str(number) for number, line in enumerate(_program_lines(table))}
    look = "bare" if table.is_plain else "numbered" if table.is_numbered else "unnumbered"
    pieces = [f'<table class="trm-{look}">\n', caption, "" if table.is_plain else _head(table)]
    for part in ("tbody", "tfoot"):
        rows = []
        for row in (row for row in table.rows if (row.kind == "ending") == (part == "tfoot")):
            program = " ".join(numbers[line] for line in row.program)
            start = f'<tr class="trm-{row.kind}{f" trm-{row.tone}" * bool(row.tone)}"'
            start += f' data-step="{row.label}"' * (row.kind != "ending" and bool(row.label))
            start += f' data-program="{program}"' * bool(program)
            if row.to_type:
                start += f' data-answer="{escape(row.to_type)}" data-rule="{escape(row.rule)}"'
            rows.append(f"{start}>{_cells(table, row, inserted)}</tr>\n")
        pieces.append(f"<{part}>\n{''.join(rows)}</{part}>\n" if rows else "")
    return "".join(pieces) + "</table>\n"
