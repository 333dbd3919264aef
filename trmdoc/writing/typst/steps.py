"""A step table in Typst. Its look is in `steps.typ`."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path

from trmdoc.printing.layout import Line, Span, line_text
from trmdoc.views.palette import COLOURS, MONOSPACE
from trmdoc.views.tables.table import MEANINGS, Part, Table, TableRow
from trmdoc.wording import say
from trmdoc.writing.rows import Inserted, in_columns, nested
from trmdoc.writing.typst.breaking import breakable
from trmdoc.writing.typst.markup import array, block, call, string, text, wrap

TEMPLATE = Path(__file__).with_name("steps.typ")
SERIF = "Libertinus Serif"
SENTENCE_ROOM = 12  # ems


@lru_cache(maxsize=2**16)
def _span(span: Span, room: float | None) -> str:
    narrow = text if room is None else partial(breakable, room=room, is_code=True)
    content = in_columns(span.text, narrow, lambda character: call("wide", string(character)))
    return content if span.style == "plain" else wrap(f"code-{span.style}", content)


def _marked(mark: str, content: str) -> str:
    return wrap(f"mark-{mark}", content)


def code_line(line: Line, room: float | None = None) -> str:
    """Given its room, the line can be wrapped even inside a word."""
    return nested(line, partial(_span, room=room), _marked)


def _code_lines(lines: Sequence[Line]) -> str:
    return array(*(block(code_line(line)) for line in lines))


def _with_marks_in_words(lines: Sequence[Line]) -> str | None:
    """For a screen reader, which does not announce shading or underlining."""
    words = []
    for mark, meaning in MEANINGS.items():
        marked = " ".join(line_text([s for s in line if mark in s.marks]) for line in lines).strip()
        words += [f"{say(meaning)}: {marked}"] * bool(marked)
    whole = "; ".join([" ".join(map(line_text, lines)), *words])
    return string(" ".join(whole.split())) if words else None


def _sentence(spans: Sequence[Span]) -> str:
    return "".join(
        breakable(span.text, SENTENCE_ROOM, is_code=False)
        if span.style == "comment"
        else wrap("quoted", breakable(span.text, SENTENCE_ROOM, is_code=True))
        for span in spans
    )


def _part(part: Part, inserted: Inserted) -> str:
    role, lines, key = part
    match role:
        case "label":
            return text(key)
        case "code":
            return call("step-code", _code_lines(lines), alt=_with_marks_in_words(lines))
        case "output":
            return call("step-output", _code_lines(lines))
        case "room":
            return call("step-room", str(len(lines)))
        case "answer":
            return wrap("step-answer", text(key))
        case "sentence":
            return _sentence(lines[0])
        case "rule":
            return wrap("step-rule", inserted.get((role, key)) or text(key))
        case "note":
            return wrap("step-note", inserted[role, key]) if (role, key) in inserted else ""


def _row(table: Table, row: TableRow, inserted: Inserted) -> str:
    cells = (block("".join(_part(part, inserted) for part in cell)) for cell in table.cells(row))
    return array(string(row.kind), string(row.tone), str(len(row.lines)), array(*cells)) + "\n"


def typst_table(table: Table, inserted: Inserted) -> str:
    columns = (
        array(string(c.heading), string(c.look), str(table.width_of(c))) for c in table.columns
    )
    legend = (block(_marked(mark, text(meaning))) for mark, meaning in table.legend.items())
    return call(
        "step-table",
        *(_row(table, row, inserted) for row in table.rows),
        columns=array(*columns),
        legend=array(*legend),
        share=table.code_share,
        is_plain=table.is_plain,
    )


def typst_settings(
    colours: Mapping[str, str] = COLOURS,
    serif: Sequence[str] = (SERIF,),
    mono: str = MONOSPACE,
    scale: float = 1,
) -> str:
    """What the template imports."""
    named = "".join(f'  {name}: rgb("{rgb}"),\n' for name, rgb in colours.items())
    return (
        f"#let colours = (\n{named})\n#let serif = {array(*map(string, serif))}\n"
        f"#let mono = {string(mono)}\n#let type-scale = {scale:.3f}\n"
    )
