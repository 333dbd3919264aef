"""Typst as a converter of pictures, and the fonts that it has."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import typst


def convert(svg: bytes, format_: str) -> bytes:
    """To PDF or PNG. Typst does it, because it brings its own copy of our font."""
    import typst

    fill = "white" if format_ == "png" else "none"
    page = f"#set page(width: auto, height: auto, margin: 0pt, fill: {fill})"
    source = f'{page}\n#set document(date: none)\n#image(bytes(sys.inputs.svg), format: "svg")'
    compiler = typst.Compiler(source.encode(), sys_inputs={"svg": svg.decode()}, font_paths=fonts())
    # pdflatex warns about anything newer than PDF 1.5.
    data = (
        compiler.compile(format="png", ppi=220)
        if format_ == "png"
        else compiler.compile(pdf_standards="1.5")
    )
    assert isinstance(data, bytes)
    return data


@cache
def fonts(folders: tuple[str, ...] = ()) -> "typst.Fonts":
    """Looking through the system's fonts is slow, so it is done once."""
    import typst

    return typst.Fonts(font_paths=list(folders))
