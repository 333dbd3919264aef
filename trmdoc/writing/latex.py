"""A step table as LaTeX that stands alone. It defines no macro with a parameter, so that it can go
into a Beamer frame, and each row is a paragraph, so that an article can break between them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from trmdoc.printing.layout import Line, Span, line_text
from trmdoc.views.palette import COLOURS
from trmdoc.views.tables.table import Part, Table
from trmdoc.writing.rows import nested

# By code, so that no ligature, active character or curly quote changes what was typed.
VERBATIM = {ord(c): rf"\char{ord(c)}{{}}" for c in '\\{}$&#^_%~"<>-,|!?:;[]'} | {
    ord("'"): r"\textquotesingle{}",
    ord("`"): r"\textasciigrave{}",
}
_SIGNS = {
    "…": "ldots", "⋮": "vdots", "↪": "hookrightarrow", "→": "rightarrow", "⟶": "longrightarrow",
    "⇒": "Rightarrow", "⟹": "Longrightarrow", "↦": "mapsto", "≡": "equiv", "≤": "leq", "≥": "geq",
    "≠": "neq", "×": "times", "∞": "infty",
}  # fmt: skip
_IN_PROSE = {ord(c): "\\" + c for c in "{}$&#_%"} | {
    ord(c): rf"\texttt{{\char{ord(c)}}}" for c in '\\^~<>|"'
}
_MARKS = {
    "redex": r"\colorbox{{trmredex}}{{\strut {}}}",
    "stuck": r"\colorbox{{trmstuck}}{{\strut {}}}",
    "new": r"\textcolor{{trmnew}}{{\underline{{\textcolor{{black}}{{\smash{{{}}}}}}}}}",
}
_USED = ("keyword", "builtin", "literal", "string", "comment", "redex", "stuck", "new", "accent")
_LABEL, _GUTTER = "3.4em", "1em"


def _sign(character: str) -> str:
    """pdflatex knows Latin letters. Other engines can set the rest, if the font has them."""
    words = unicodedata.name(character, "").lower().replace("lamda", "lambda").split()
    is_greek = (
        words[:3] == ["greek", "small", "letter"] and len(words) == 4 and words[3] != "omicron"
    )
    command = words[3] if is_greek else _SIGNS.get(character)
    return rf"\ensuremath{{\{command}}}" if command else character


def _escaped(text: str, table: dict[int, str]) -> str:
    return "".join(c.translate(table) if c.isascii() else _sign(c) for c in text)


def _span(span: Span) -> str:
    text = _escaped(span.text, VERBATIM | {ord(" "): "~"})
    text = re.sub(r"\\ensuremath\{.*?\}", r"\\makebox[.52em]{\g<0>}", text)  # one column wide
    return text if span.style == "plain" else rf"\textcolor{{trm{span.style}}}{{{text}}}"


def _code(lines: Sequence[Line]) -> str:
    texts = (nested(line, _span, lambda mark, inner: _MARKS[mark].format(inner)) for line in lines)
    return r"{\trmcode" + r"\newline".join(rf"\mbox{{\strut {text}}}" for text in texts) + "}"


def _part(part: Part) -> str:
    match part.role:
        case "code":
            return _code(part.lines)
        case "output":
            texts = (_escaped(line_text(line), VERBATIM) for line in part.lines)
            return "".join(rf"\newline\texttt{{\strut {text}}}" for text in texts)
        case "sentence":
            return "".join(
                _escaped(span.text, _IN_PROSE)
                if span.style == "comment"
                else rf"\texttt{{{_escaped(span.text, VERBATIM)}}}"
                for span in part.lines[0]
            )
        case "rule":
            return rf"\textit{{\color{{trmaccent}}{_escaped(part.key, _IN_PROSE)}}}\enspace "
    return _escaped(part.key, _IN_PROSE) if part.role == "label" else ""


def _row(table: Table, cells: Sequence[str]) -> str:
    taken = [*[_LABEL] * table.is_numbered]
    boxes = []
    for column, cell in zip(table.columns, cells, strict=True):
        if column.look == "label":
            boxes.append(rf"\makebox[{_LABEL}][r]{{{cell}\quad}}")
            continue
        width = rf"\dimexpr\linewidth{''.join(f'-{each}' for each in taken)}\relax"
        if column is not table.columns[-1]:
            width, taken = r"\trmwidth", [*taken, r"\trmwidth", _GUTTER]
        boxes.append(rf"\parbox[t]{{{width}}}{{\raggedright\strut {cell}\strut}}")
    return rf"\noindent{''.join(boxes[:-1])}\hfill{boxes[-1]}\par"


def _lines(table: Table) -> Iterator[str]:
    yield r"% Needs \usepackage{xcolor}, which Beamer has."
    yield r"\par\begingroup\scriptsize\setlength\parskip{0pt}\setlength\fboxsep{0pt}"
    yield from (rf"\definecolor{{trm{n}}}{{HTML}}{{{COLOURS[n][1:].upper()}}}" for n in _USED)
    widest = rf"\trmcode\mbox{{{'0' * max(20, *map(table.width_of, table.columns))}}}"
    yield r"\ifdefined\trmwidth\else\newlength\trmwidth\fi"
    yield rf"\def\trmcode{{\ttfamily}}\settowidth\trmwidth{{{widest}}}"
    yield rf"\ifdim\trmwidth>{table.code_share}\linewidth"
    yield rf"  \def\trmcode{{\ttfamily\tiny}}\settowidth\trmwidth{{{widest}}}\fi"
    rule, hairline = (
        ("", "") if table.is_plain else (rf"\kern2pt\hrule height{w}pt\kern2pt" for w in (0.6, 0.1))
    )
    if not table.is_plain:
        yield rule
        yield _row(table, [rf"\textbf{{{column.heading}}}" for column in table.columns])
    for index, row in enumerate(table.rows):
        cells = ["".join(map(_part, cell)) for cell in table.cells(row)]
        yield hairline if index else rule
        if row.kind == "gap":
            yield rf"\noindent\makebox[{_LABEL}][r]{{\dots\quad}}\textit{{\strut {cells[1]}}}\par"
        elif row.kind == "ending":
            yield rf"\noindent\strut\textbf{{{cells[0]}}}\quad {cells[1]}\par"
        else:
            yield _row(table, cells)
    yield rule + r"\endgroup"


def latex_table(table: Table) -> str:
    return "".join(f"{line}\n" for line in _lines(table) if line)
