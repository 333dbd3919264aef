"""LaTeX math in the PDF, as drawings made by ziamath."""

from functools import cache

from sphinx_ext.pdf.markup import call, string
from sphinx_ext.writers.mathml import to_mathml
from trmdoc.views.palette import COLOURS

_SIZE = 10  # the drawing's size for an em of text


@cache
def formula(latex: str, is_inline: bool) -> str:
    """Raises ValueError if it cannot be set."""
    import ziamath

    ziamath.config.svg2 = False  # plain paths: Typst clips the glyphs of <symbol> elements
    ziamath.config.math.color = COLOURS["plain"]
    try:
        math = ziamath.Math(to_mathml(latex, "inline" if is_inline else "block"), size=_SIZE)
        svg = math.svgxml()
    except ValueError:
        raise
    except Exception as error:  # the library's errors have no common class
        raise ValueError(f"it could not be drawn ({type(error).__name__})") from None
    _, top, width, height = (float(number) / _SIZE for number in svg.get("viewBox").split())
    measures = {"width": f"{width:.3f}em", "depth": f"{top + height:.3f}em"}
    return call("formula", string(math.svg()), string(latex), **measures)
