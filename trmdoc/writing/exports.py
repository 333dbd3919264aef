"""One table as a file that stands alone."""

from collections.abc import Callable
from html import escape

from trmdoc.errors import OptionError
from trmdoc.views.figures.converting import fonts
from trmdoc.views.tables.table import Table
from trmdoc.views.tables.worksheet import without_programs
from trmdoc.writing.html import STYLE_SHEET, box_attributes, html_table
from trmdoc.writing.latex import latex_table
from trmdoc.writing.markdown import markdown_table
from trmdoc.writing.typst.steps import TEMPLATE, typst_settings, typst_table

_MOST_LINES_IN_A_PICTURE = 600


def html_fragment(table: Table) -> str:
    table = without_programs(table)
    style = STYLE_SHEET.read_text(encoding="utf-8")
    box = f'<div class="trm-table" style="{escape(box_attributes(table)["style"])}">'
    return f"<style>\n{style}</style>\n{box}\n{html_table(table, {})}</div>\n"


def _html_page(table: Table) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width">\n<title>A trace</title>\n'
        '<main style="max-width: 56em; margin: auto; font-family: system-ui, sans-serif">\n'
        f"{html_fragment(table)}</main>\n</html>\n"
    )


def _typst_source(table: Table) -> str:
    """It leaves the page alone, so that another document can include it."""
    lines = TEMPLATE.read_text(encoding="utf-8").splitlines(keepends=True)
    template = "".join(line for line in lines if not line.startswith("#import"))
    return f"{typst_settings()}{template}\n{typst_table(table, {})}\n"


def _picture(table: Table, format_: str) -> bytes:
    import typst

    if sum(len(row.lines) + 1 for row in table.rows) > _MOST_LINES_IN_A_PICTURE:
        raise OptionError("this table is too long for one picture; choose fewer rows with --show")
    extra = {"label": 34, "code": 24, "name": 90, "prose": 210}  # points
    width = sum(extra[c.look] + 4.9 * table.width_of(c) * (c.look == "code") for c in table.columns)
    width = max(width, 0 if table.is_plain else 305)
    page = (
        f"#set page(width: {width:.0f}pt, height: auto, margin: 6pt)\n#set document(date: none)\n"
    )
    compiler = typst.Compiler((page + _typst_source(table)).encode(), font_paths=fonts())
    data = compiler.compile(format=format_, ppi=220)  # type: ignore[arg-type]
    assert isinstance(data, bytes)
    return data


_TEXTS: dict[str, Callable[[Table], str]] = {
    "markdown": markdown_table,
    "html": _html_page,
    "latex": latex_table,
    "typst": _typst_source,
}


def exported(table: Table, format_: str) -> bytes:
    return _TEXTS[format_](table).encode() if format_ in _TEXTS else _picture(table, format_)
