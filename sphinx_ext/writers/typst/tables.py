"""An author's tables. Columns share the width as they do in a browser."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from docutils import nodes

from trmdoc.writing.typst.breaking import unbroken_words, width_of
from trmdoc.writing.typst.markup import array, call, wrap

from ...formulas.spelling import spelled
from ...nodes import StepTable
from .writer import Writer, layout

_PADDING = 1.2  # of a cell, in ems
_SCALES = (0.91, 0.82, 0.73)  # of the font: the first at which every word fits is taken


class _Need(NamedTuple):
    """The width at which no word has to break, and that at which no line has to."""

    least: float
    most: float


def _need(node: nodes.Node, is_code: bool = False) -> _Need:
    if not isinstance(node, nodes.Element):
        words = unbroken_words(node.astext())
        least = max((width_of(word, is_code) for word in words), default=1)
        return _Need(least, width_of(node.astext(), is_code))
    if isinstance(node, StepTable):
        return _Need(16, 40)
    if isinstance(node, nodes.image):
        return _Need(6, 18)
    if formula := node.get("formula"):
        cells = (c for block in formula.blocks for line in block.lines for c in line.cells)
        width = max(len(spelled(atoms)) for atoms in (formula.atoms, *cells)) * 0.6
        return _Need(min(width, 24), width)
    if isinstance(node, nodes.FixedTextElement) and not isinstance(node, nodes.Invisible):
        width = max(width_of(line, is_code=True) for line in node.astext().split("\n")) + 2
        return _Need(min(width, 16), width)
    needs = [_need(each, is_code or isinstance(node, nodes.literal)) for each in node.children]
    indent = 2 if isinstance(node, nodes.list_item | nodes.definition | nodes.block_quote) else 0
    join = sum if isinstance(node, nodes.TextElement) else max
    least = max((need.least for need in needs), default=0)
    return _Need(least + indent, join([0, *(need.most for need in needs)]) + indent)


def _entries(group: nodes.tgroup) -> Iterator[tuple[nodes.Element, range]]:
    """Each with the columns that it spans."""
    covered: set[tuple[int, int]] = set()
    rows = (row for part in group.children for row in part.children if isinstance(row, nodes.row))
    for y, row in enumerate(rows):
        x = 0
        for entry in (child for child in row.children if isinstance(child, nodes.Element)):
            while (x, y) in covered:
                x += 1
            columns = range(x, x + entry.get("morecols", 0) + 1)
            covered |= {(i, y + j) for i in columns for j in range(entry.get("morerows", 0) + 1)}
            yield entry, columns


def _shares(needs: Sequence[_Need], room: float) -> list[float]:
    least, most = (sum(widths) for widths in zip(*needs, strict=True))
    if most <= room:
        return [need.most for need in needs]
    if least <= room:
        return [a + (b - a) * (room - least) / (most - least) for a, b in needs]
    cap = room  # the widest columns give way first
    for index, width in enumerate(ordered := sorted(need.least for need in needs)):
        if width > (cap := (room - sum(ordered[:index])) / (len(needs) - index)):
            break
    return [min(need.least, cap) for need in needs]


@layout("tgroup")
def table(writer: Writer, node: nodes.tgroup) -> str:
    if not (entries := list(_entries(node))):
        return writer.children(node)
    needs = [_Need(_PADDING, _PADDING)] * max(columns.stop for _, columns in entries)
    for entry, columns in entries:
        bold = 1.1 if isinstance(entry.parent.parent, nodes.thead) else 1
        least, most = (width * bold / len(columns) + _PADDING for width in _need(entry))
        for x in columns:
            needs[x] = _Need(max(needs[x].least, least), max(needs[x].most, least, most))
    full = writer.room * _percentage(node.parent.get("width", ""))
    scale = next((s for s in _SCALES if sum(n.least for n in needs) <= full / s), _SCALES[-1])
    room = full / scale
    given = [spec.get("colwidth", 1) for spec in node.children if isinstance(spec, nodes.colspec)]
    is_given = "colwidths-given" in node.parent["classes"] and len(given) == len(needs)
    if is_given:  # the author's proportions hold, as far as the words allow
        wishes = (room * width / sum(given) for width in given)
        needs = [_Need(n.least, max(n.least, wish)) for n, wish in zip(needs, wishes, strict=True)]
    widths = _shares(needs, room)
    is_natural = not is_given and "width" not in node.parent and sum(widths) < room * 0.95
    # A header is set again on each page, but its footnotes must be set once.
    in_head = (entry for entry, _ in entries if isinstance(entry.parent.parent, nodes.thead))
    notes = writer.children(mark for e in in_head for mark in e.findall(nodes.footnote_reference))
    head, body = list[str](), list[str]()
    for entry, columns in entries:
        cell = _cell(writer, entry, sum(widths[x] for x in columns) - _PADDING + 0.01, columns)
        (head if isinstance(entry.parent.parent, nodes.thead) else body).append(cell)
    return (wrap("unmarked", notes) if notes else "") + call(
        "data-table",
        *body,
        head=array(*head),
        columns=array(*("auto" if is_natural else f"{width:.2f}fr" for width in widths)),
        scale=scale,
        width=None if is_natural else f"{full / writer.room:.0%}",
        side={"center": "center", "right": "right"}.get(node.parent.get("align")),
    )


def _percentage(width: str) -> float:
    is_share = width.endswith("%") and width[:-1].isdecimal()
    return min(max(int(width[:-1]) / 100, 0.1), 1) if is_share else 1


def _cell(writer: Writer, entry: nodes.Element, room: float, columns: range) -> str:
    is_head = isinstance(entry.parent.parent, nodes.thead)
    side = next((s for s in ("center", "right") if f"text-{s}" in entry["classes"]), None)
    content = writer.children([entry], room=max(room / (1.1 if is_head else 1), 0.5))
    cell = wrap(
        "table.cell",
        wrap("strong", content) if is_head or _is_stub(entry, columns.start) else content,
        colspan=len(columns),
        rowspan=entry.get("morerows", 0) + 1,
        align=side,
        breakable=len(entry.astext()) > room * 16 or any(entry.findall(StepTable)),
    )
    return cell.removeprefix("#")


def _is_stub(entry: nodes.Element, column: int) -> bool:
    specs = [s for s in entry.parent.parent.parent.children if isinstance(s, nodes.colspec)]
    return column < len(specs) and bool(specs[column].get("stub"))
