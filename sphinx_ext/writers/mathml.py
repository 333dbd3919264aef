"""Math in HTML as MathML, which browsers set themselves: MathJax would come from the network."""

import re
from html import escape, unescape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.math import get_node_equation_number
from sphinx.writers.html5 import HTML5Translator

from sphinx_ext.config import is_set
from sphinx_ext.messages import warn


def equations_in(node: nodes.math_block) -> list[str]:
    """As LaTeX that stands alone: Sphinx lets an equation use & and \\\\ without an environment."""
    if node.get("no-wrap") or node.get("nowrap"):
        return [node.astext()]
    equations = filter(str.strip, node.astext().split("\n\n"))
    return [rf"\begin{{align*}}{e}\end{{align*}}" if _needs_aligning(e) else e for e in equations]


def _needs_aligning(equation: str) -> bool:
    return "\\\\" in re.sub(r"(?s)\\begin\{(\w+\*?)\}.*?\\end\{\1\}", "", equation)


def to_mathml(latex: str, display: str) -> str:
    """Raises ValueError if the formula cannot be set."""
    from xml.etree.ElementTree import tostring

    from latex2mathml.converter import convert_to_element

    try:
        math = convert_to_element(
            re.sub(r"\{(aligned|split)\}", "{align*}", latex), display=display
        )
    except Exception as error:  # the library's errors have no common class
        raise ValueError(f"it is not LaTeX that can be read ({type(error).__name__})") from None
    # The library writes characters as entities, and its own serialiser would unescape all text.
    for element in math.iter():
        if element.text and re.fullmatch(r"\\[a-zA-Z]+", element.text):
            raise ValueError(f"{element.text} is not a known command")
        element.text = element.text and unescape(element.text)
    return tostring(math, encoding="unicode")


def _math(latex: str, display: str, node: nodes.Element) -> str:
    try:
        return to_mathml(latex, display)
    except ValueError as error:
        warn(f"Cannot set the formula {latex}: {error}.", "math", node)
        return f"<code>{escape(latex)}</code>"


def _visit_math(self: HTML5Translator, node: nodes.math) -> None:
    self.body.append(f'<span class="math">{_math(node.astext(), "inline", node)}</span>')
    raise nodes.SkipNode


def _visit_math_block(self: HTML5Translator, node: nodes.math_block) -> None:
    self.body.append(self.starttag(node, "div", CLASS="math trm-math"))
    self.body += ["<div>", *(_math(latex, "block", node) for latex in equations_in(node)), "</div>"]
    if node.get("number"):
        self.body.append(f'<span class="trm-eqno">({get_node_equation_number(self, node)})</span>')
    self.body.append("</div>\n")
    raise nodes.SkipNode


def _choose(app: Sphinx, config: Config) -> None:
    """Ours is the default, but an author who has set up another renderer keeps it."""
    has_another = len(app.registry.html_inline_math_renderers) > 1
    wants_mathjax = "sphinx.ext.mathjax" in config.extensions or any(
        is_set(config, option.name) for option in config if option.name.startswith("mathjax")
    )
    if config.html_math_renderer == "mathml" or not (
        config.html_math_renderer or has_another or wants_mathjax
    ):
        app.add_html_math_renderer("mathml", (_visit_math, None), (_visit_math_block, None))


def register(app: Sphinx) -> None:
    app.connect("config-inited", _choose)
