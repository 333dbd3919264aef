"""A table as text, with or without colour."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from trmdoc.syntax.layout import Span, line_text, text_width
from trmdoc.syntax.phrase import sentence_text
from trmdoc.views.table import LEGEND, Row, Table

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


class TextTable:
    def __init__(
        self,
        table: Table,
        width: int,
        colour: bool,
        notes: dict[str, str] | None = None,
        is_plain: bool = False,
    ) -> None:
        self.table = table = _in_plain_characters(table) if is_plain else table
        self.across, self.down, self.dots = tuple("-|:" if is_plain else "─│⋮")
        self.width = width
        self.colour = colour
        self.notes = notes or {}  # the author's own, by step
        labels = [row.label for row in table.rows if row.kind != "ending"]
        self.left = max(map(len, [table.headings[0], *labels]))
        self.middle = max(table.columns, len(table.headings[1]))
        self.right = max(width - self.left - self.middle - 4, 24)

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
        first, second, third = self.table.headings
        yield self.paint(f"{first:>{self.left}}  {second:<{self.middle}}  {third}", "rule")
        rule = self.paint(
            self.across * min(self.left + self.middle + self.right + 4, self.width), "comment"
        )
        yield rule
        has_ended = False
        for row in self.table.rows:
            if row.kind == "ending":
                yield from [] if has_ended else [rule]
                yield from self.ending(row)
                has_ended = True
            elif row.kind == "gap":
                yield self.paint(
                    f"{self.dots:>{self.left}}  {sentence_text(row.sentence)}", "comment"
                )
            else:
                yield from self.step(row)
        if self.colour and (marks := [mark for mark in LEGEND if mark in self.table.marks]):
            yield "  ".join(self.paint(LEGEND[mark], mark) for mark in marks)

    def step(self, row: Row) -> Iterator[str]:
        rule = f"{row.rule}:" if row.rule and row.sentence else row.rule
        answer = "(answer)" if row.tone == "answer" else ""
        prose = (answer, rule, sentence_text(row.sentence), self.notes.get(row.label, ""))
        comments = textwrap.wrap(" ".join(filter(None, prose)), self.right, break_on_hyphens=False)
        if comments and rule:
            comments[0] = comments[0].replace(rule, self.paint(rule, "rule"), 1)
        comments += [self.paint(f"{self.down} {line}", "string") for line in row.output]
        label = row.label
        for line, comment in zip_longest(row.lines, comments):
            text = line_text(line or ())
            code = "_" * len(text) if row.kind == "blank" else self.code(line or ())
            padding = " " * (self.middle - text_width(text))
            number = self.paint(label.rjust(self.left), "comment")
            yield f"{number}  {code}{padding}  {comment or ''}".rstrip()
            label = ""

    def ending(self, row: Row) -> Iterator[str]:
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
