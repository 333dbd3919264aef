"""A table that is laid out once, as plain data. Each output format is a thin writer of it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from trmdoc.printing.layout import Doc, Line, Span, lay_out, line_text, text_width
from trmdoc.printing.phrase import SENTENCES
from trmdoc.reading.lexemes import visible
from trmdoc.views.options import Options
from trmdoc.wording import Plural, counted_steps, message, say

CONTINUED = Span("↪ ", "comment")  # starts the rest of a token that was too long for its line
_MOST_TEXT_LINES = 40
MEANINGS = {
    "redex": message("rewritten next"),
    "new": message("just produced"),
    "stuck": message("stuck"),
}


class TableRow(NamedTuple):
    """A "step" has a term; a "blank" has room for one; a "gap" and an "ending" span the table."""

    kind: Literal["step", "blank", "gap", "ending"]
    label: str = ""  # a step's number, or the heading of an ending
    lines: Sequence[Line] = ()
    rule: str = ""
    sentence: Sequence[Span] = ()
    output: Sequence[str] = ()
    program: Sequence[str] = ()  # the lines of the whole program, for copying
    tone: Literal["", "answer", "fault"] = ""
    to_type: str = ""  # what a reader who practises is asked for


class Part(NamedTuple):
    """Something in a cell. Each writer knows these roles, and nothing about the columns."""

    role: Literal["label", "code", "room", "answer", "rule", "sentence", "output", "note"]
    lines: Sequence[Line] = ()  # a "room" has as many as there are to write on
    key: str = ""  # the text of a label, the name of a rule, or the step of a note


class Column(NamedTuple):
    heading: str
    # As narrow as it can be; as wide as its code; prose that needs little room; or the rest.
    look: Literal["label", "code", "name", "prose"]
    cell: Callable[[TableRow], Sequence[Part]]


class Table(NamedTuple):
    rows: Sequence[TableRow]
    columns: Sequence[Column]
    model: str = ""  # whose rules the rows name
    is_plain: bool = False  # it has no header and no lines

    @property
    def is_numbered(self) -> bool:
        return self.columns[0].look == "label"

    @property
    def code_share(self) -> float:
        """How much of the width the code may have before it is set smaller."""
        return {"prose": 0.62, "name": 0.76}.get(self.columns[-1].look, 0.94)

    def cells(self, row: TableRow) -> list[Sequence[Part]]:
        """One for each column; or for a gap and an ending, a label and what spans the rest."""
        if row.kind in ("step", "blank"):
            return [column.cell(row) for column in self.columns]
        rest = [Part("sentence", [[*row.sentence]]), *[Part("code", row.lines)] * bool(row.lines)]
        return [[Part("label", key=row.label)], rest]

    def width_of(self, column: Column) -> int:
        """In characters, of its widest label or line of code."""
        if column.look in ("prose", "name"):
            return 0
        parts = [p for row in self.rows if row.kind in ("step", "blank") for p in column.cell(row)]
        lines = [line_text(line) for p in parts if p.role != "sentence" for line in p.lines]
        return max(map(text_width, [*lines, *(p.key for p in parts)]), default=0)

    @property
    def legend(self) -> dict[str, str]:
        """What each mark that occurs means."""
        nestings = {span.marks for row in self.rows for line in row.lines for span in line}
        marks = {mark for nesting in nestings for mark in nesting}
        return {mark: say(meaning) for mark, meaning in MEANINGS.items() if mark in marks}


class Format:
    """How much room a table has."""

    def __init__(self, options: Options) -> None:
        self.width, self.max_lines = options.term_width, options.max_lines
        self.max_nodes = options.max_nodes or 600

    def within_lines(self, count: int, row: Callable[[int], TableRow]) -> Iterator[TableRow]:
        """So many rows, or if they pass the limit, some, a gap and the last."""
        room = self.max_lines
        for index in range(count - 1):
            if room <= 0:
                yield self.cut_notice(count - 1 - index)
                break
            yield (shown := row(index))
            room -= len(shown.lines)
        yield row(count - 1)

    def shortened(self, doc: Doc) -> list[Line]:
        """The lines of source, which has no redex to cut around, up to `max_nodes` words."""
        lines, room = list[Line](), self.max_nodes
        for line in self.lines(doc):
            if room <= 0:
                return [*lines, words("… (max-nodes)")]
            lines.append(line)
            room -= len(line_text(line).split())
        return lines

    def lines(self, doc: Doc) -> list[Line]:
        return [part for line in lay_out(doc, self.width) for part in self._wrapped(line)]

    def text(self, text: str, style: Literal["literal", "plain"] = "plain") -> list[Line]:
        """A value or some output, which has no structure to go by."""
        lines: list[Line] = []
        for line in text.removesuffix("\n").split("\n")[: _MOST_TEXT_LINES + 1]:
            lines += self._wrapped([Span(visible(line.expandtabs()), style)])
        if len(lines) > _MOST_TEXT_LINES:
            lines[_MOST_TEXT_LINES:] = [_in_all(text)]
        return lines

    def _wrapped(self, line: Line) -> list[Line]:
        if text_width(line_text(line)) <= self.width:
            return [line]
        lines: list[Line] = [[]]
        room = self.width
        for span in line:
            text = span.text
            while (fitting := _fitting(text, room)) != text:
                if len(lines) == _MOST_TEXT_LINES:
                    return [
                        *lines[:-1],
                        _in_all(span.text),
                    ]
                lines[-1].append(span._replace(text=fitting))
                lines.append([CONTINUED])
                text, room = text[len(fitting) :], self.width - len(CONTINUED.text)
            lines[-1].append(span._replace(text=text))
            room -= text_width(text)
        return lines

    def cut_notice(self, steps: int) -> TableRow:
        notice = Plural(
            "{count} step is left out to keep the table within {most} lines."
            " The option max-lines raises that.",
            "{count} steps are left out to keep the table within {most} lines."
            " The option max-lines raises that.",
            steps,
        )
        return TableRow("gap", sentence=words(say(notice, most=self.max_lines)))


def _fitting(text: str, room: int) -> str:
    """The start of the text that fits, ending after a space if there is one near."""
    start = text[: 2 * room]
    while text_width(start) > room:
        start = start[: min(len(start) - 1, room)] if start.isascii() else start[:-1]
    space = start.rfind(" ")
    return start[: space + 1] if start != text and space > room // 2 else start


def words(text: str) -> list[Span]:
    return [Span(text, "comment")]


def _in_all(text: str) -> Line:
    return words(
        say(Plural("… ({count} character in all)", "… ({count} characters in all)", len(text)))
    )


def gap(steps: int) -> TableRow:
    return TableRow("gap", sentence=words(say(counted_steps(steps))))


def joined(sentences: Iterable[Sequence[Span]]) -> list[Span]:
    spans: list[Span] = []
    for sentence in filter(None, sentences):
        spans += (*words(say(SENTENCES, first="", second="")), *sentence) if spans else sentence
    return spans
