"""A table that is laid out once, as plain data. Each output format is a thin writer of it."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from trmdoc.syntax.layout import Doc, Line, Span, lay_out, line_text, text_width
from trmdoc.syntax.lexemes import visible
from trmdoc.views.options import Options, by_field

CONTINUED = Span("↪ ", "comment")  # starts the rest of a token that was too long for its line
_MOST_TEXT_LINES = 40


class Row(NamedTuple):
    """A "step" has a term; a "blank" has room for one; a "gap" and an "ending" span the table."""

    kind: Literal["step", "blank", "gap", "ending"]
    label: str = ""  # a step's number, or the heading of an ending
    lines: Sequence[Line] = ()
    rule: str = ""
    sentence: Sequence[Span] = ()
    output: Sequence[str] = ()
    program: Sequence[str] = ()  # the lines of the whole program, for copying
    tone: Literal["", "answer", "fault"] = ""


class Table(NamedTuple):
    rows: Sequence[Row]
    headings: tuple[str, str, str] = ("Step", "Term", "Rule")
    model: str = ""  # whose rules the rows name

    @property
    def columns(self) -> int:
        """The width of the widest term."""
        lines = (line for row in self.rows if row.kind != "ending" for line in row.lines)
        return max((text_width(line_text(line)) for line in lines), default=0)

    @property
    def marks(self) -> set[str]:
        lines = (line for row in self.rows for line in row.lines)
        return {mark for line in lines for span in line for mark in span.marks}


LEGEND = {"redex": "rewritten next", "new": "just produced"}


class Format(NamedTuple):
    """How much room a table has."""

    width: int = 48
    max_lines: int = 3000
    max_nodes: int = 600

    @classmethod
    def of(cls, options: Options) -> "Format":
        return cls(**by_field(options, cls._fields))

    def lines(self, doc: Doc) -> list[Line]:
        return [part for line in lay_out(doc, self.width) for part in self._wrapped(line)]

    def text(self, text: str, style: Literal["literal", "plain"] = "plain") -> list[Line]:
        """A value or some output, which has no structure to go by."""
        lines: list[Line] = []
        for line in text.removesuffix("\n").split("\n")[: _MOST_TEXT_LINES + 1]:
            lines += self._wrapped([Span(visible(line.expandtabs()), style)])
        if len(lines) > _MOST_TEXT_LINES:
            lines[_MOST_TEXT_LINES:] = [[Span(f"… ({len(text):,} characters in all)", "comment")]]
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
                        [Span(f"… ({len(span.text):,} characters in all)", "comment")],
                    ]
                lines[-1].append(span._replace(text=fitting))
                lines.append([CONTINUED])
                text, room = text[len(fitting) :], self.width - len(CONTINUED.text)
            lines[-1].append(span._replace(text=text))
            room -= text_width(text)
        return lines

    def cut_notice(self, what: str) -> Row:
        notice = f"{what} are left out to keep the table within {self.max_lines:,} lines."
        return gap(f"{notice} The option max-lines raises that.")


def _fitting(text: str, room: int) -> str:
    """The start of the text that fits, ending after a space if there is one near."""
    start = text[: 2 * room]
    while text_width(start) > room:
        start = start[: min(len(start) - 1, room)] if start.isascii() else start[:-1]
    space = start.rfind(" ")
    return start[: space + 1] if start != text and space > room // 2 else start


def words(text: str) -> list[Span]:
    return [Span(text, "comment")]


def gap(text: str) -> Row:
    return Row("gap", sentence=words(text))


def joined(sentences: Iterable[Sequence[Span]]) -> list[Span]:
    return [span for sentence in sentences if sentence for span in (*words(" "), *sentence)][1:]
