"""A table as text, with or without colour."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from trmdoc.printing.layout import Span, line_text, text_width
from trmdoc.printing.phrase import sentence_text
from trmdoc.views.tables.table import Part, Table, TableRow

_CODES = {
    "keyword": "35", "builtin": "36", "literal": "32", "string": "33", "comment": "2",
    "redex": "7", "new": "4", "stuck": "1;7;31", "rule": "1", "fault": "1;31",
}  # fmt: skip
_PLAIN = str.maketrans({"↪": ">", "…": "...", "→": "->"})


def _in_plain_characters(table: Table) -> Table:
    """Our own signs are replaced. What the author wrote is not."""

    def plain(spans: Sequence[Span]) -> list[Span]:
        return [
            span._replace(text=span.text.translate(_PLAIN)) if _is_ours(span) else span
            for span in spans
        ]

    rows = (
        r._replace(lines=[*map(plain, r.lines)], sentence=plain(r.sentence)) for r in table.rows
    )
    return table._replace(rows=[*rows])


def _is_ours(span: Span) -> bool:
    return span.style == "comment" or (span.style != "string" and "…" in span.text)


_Text = tuple[str, str]  # with colour, and without


class TextTable:
    def __init__(
        self,
        table: Table,
        width: int,
        colour: bool,
        notes: dict[str, str] | None = None,
        is_ascii: bool = False,
    ) -> None:
        self.table = table = _in_plain_characters(table) if is_ascii else table
        self.across, self.down, self.dots = tuple("-|:" if is_ascii else "─│⋮")
        self.width = width
        self.colour = colour
        self.notes = notes or {}  # the author's own, by step
        self.widths = [max(table.width_of(c), text_width(c.heading)) for c in table.columns]
        prose = [i for i, column in enumerate(table.columns) if column.look in ("prose", "name")]
        room = width - sum(self.widths) - 2 * (len(self.widths) - 1)
        for index in prose:
            self.widths[index] = max(self.widths[index] + room // len(prose), 24)

    def paint(self, text: str, *styles: str) -> str:
        codes = ";".join(_CODES[style] for style in styles if style in _CODES)
        return f"\x1b[{codes}m{text}\x1b[0m" if self.colour and codes and text else text

    def code(self, line: Sequence[Span]) -> str:
        # Reversed, each colour would become a background of its own.
        return "".join(
            self.paint(
                span.text,
                *(() if {"redex", "stuck"} & {*span.marks} else [span.style]),
                *span.marks,
            )
            for span in line
        )

    def lines(self) -> Iterator[str]:
        headings = [[(self.paint(c.heading, "rule"), c.heading)] for c in self.table.columns]
        yield from () if self.table.is_plain else self.side_by_side(headings)
        length = min(sum(self.widths) + 2 * (len(self.widths) - 1), self.width)
        rule = self.paint(self.across * length, "comment")
        yield from () if self.table.is_plain else [rule]
        has_ended = False
        for row in self.table.rows:
            if row.kind == "ending":
                yield from [] if has_ended else [rule]
                yield from self.ending(row)
                has_ended = True
            elif row.kind == "gap":
                indent = self.widths[0] * self.table.is_numbered
                yield self.paint(
                    f"{self.dots:>{indent}}  {sentence_text(row.sentence)}",
                    "comment",
                )
            else:
                yield from self.side_by_side([*map(self.cell, self.table.cells(row), self.widths)])
        if self.colour and (legend := self.table.legend):
            yield "  ".join(self.paint(meaning, mark) for mark, meaning in legend.items())

    def side_by_side(self, cells: Sequence[Sequence[_Text]]) -> Iterator[str]:
        for line in zip_longest(*cells, fillvalue=("", "")):
            padded = []
            for (text, plain), width, column in zip(
                line, self.widths, self.table.columns, strict=True
            ):
                padding = " " * (width - text_width(plain))
                padded.append(padding + text if column.look == "label" else text + padding)
            yield "  ".join(padded).rstrip()

    def cell(self, parts: Sequence[Part], width: int) -> list[_Text]:
        """Its words are run together and wrapped, and its lines follow them."""
        words, rule, lines = list[str](), "", list[_Text]()
        for role, content, key in parts:
            texts = [*map(line_text, content)]
            match role:
                case "label":
                    lines.append((self.paint(key, "comment"), key))
                case "code":
                    lines += zip(map(self.code, content), texts, strict=True)
                case "room":
                    lines += (("_" * len(text),) * 2 for text in texts)
                case "output":
                    lines += ((self.paint(f"{self.down} {t}", "string"), f"| {t}") for t in texts)
                case "rule":
                    words.append(rule := key + ":" * any(p.role == "sentence" for p in parts))
                case "sentence":
                    words.append(sentence_text(content[0]))
                case "answer" | "note":
                    words.append(self.notes.get(key, "") if role == "note" else f"({key.lower()})")
        wrapped = textwrap.wrap(
            " ".join(filter(None, words)), max(width, 1), break_on_hyphens=False
        )
        first = [(line.replace(rule, self.paint(rule, "rule"), 1), line) for line in wrapped[:1]]
        prose = [*first, *((line, line) for line in wrapped[1:])]
        return [*lines, *prose] if parts and parts[0].role == "code" else [*prose, *lines]

    def ending(self, row: TableRow) -> Iterator[str]:
        label = self.paint(f"{row.label}:", row.tone or "rule")
        body = [
            *textwrap.wrap(sentence_text(row.sentence), self.width - 2),
            *map(self.code, row.lines),
        ]
        plain = sentence_text(row.sentence) + "".join(map(line_text, row.lines))
        if len(body) == 1 and len(row.label) + 2 + text_width(plain) <= self.width:
            yield f"{label} {body[0]}"
        else:
            yield from [label, *(f"  {line}" for line in body)]
