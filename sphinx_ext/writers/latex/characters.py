"""pdflatex stops at a character such as λ unless it is told what to print."""

import re
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from docutils.utils.math.unichar2tex import uni2tex_table
from sphinx.builders.latex import LaTeXBuilder
from sphinx.util import texescape

from trmdoc.reading.lexemes import describe

from ...formulas.preambles import preamble
from ...messages import warn
from ...nodes import StepTable

# What LaTeX declares for the encodings that Sphinx loads, and what Sphinx adds.
KNOWN = re.compile(
    "[\0-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žƒǄ-ǔǢǣǦ-ǫǰǴǵȘ-țȲȳȷˇ˘˙˛˝฿ḂḃḍḞ-ḡḥḰḱḷṃṅṇṛṣṭẎ-ẑẞỲỳ\u200c‐-‖‘-‚“-„†-•…‰‱‹-※‽⁄⁎⁒"
    "₡₤₦₩₫€₱℃№℗℞℠™\u2126℧℮←-↓\u2329\u232a␢␣◦◯♪⟨⟩〈〉ﬀ-ﬆ\ufeff─│└├╲]"
)
_GREEK, _CYRILLIC = range(0x370, 0x400), range(0x400, 0x530)
_SIGNS = {
    "\u202f": r"\,",
    "‣": r"\triangleright",
    "∎": r"\blacksquare",
    "✓": r"\checkmark",
    "✗": r"\times",
}
_DECLARATION = re.compile(
    r'\\(?:DeclareUnicodeCharacter|sphinxDUC)\s*\{"?([0-9A-Fa-f]{1,5})\}|\\newunicodechar\s*\{?(.)'
)


def declarations(doctree: nodes.document, builder: LaTeXBuilder) -> Iterator[str]:
    """For the characters that neither LaTeX nor the author has seen to."""
    own = preamble(builder.config, Path(builder.confdir))
    if builder.config.latex_engine != "pdflatex" or re.search(
        r"\b(CJK\w*|ctex|kotex|utf8x)\b", own
    ):
        return
    declared = {chr(int(code, 16)) if code else sign for code, sign in _DECLARATION.findall(own)}
    setup = f"{own} {builder.context['classoptions']}"
    has_greek = re.search("LGR|greek|alphabeta", setup)
    has_cyrillic = re.search(r"\b(T2[ABC]|X2)\b", setup) or builder.babel.uses_cyrillic()
    for character, node in sorted(_first_uses(doctree).items()):
        code = ord(character)
        is_set_up = (code in _GREEK and has_greek) or (code in _CYRILLIC and has_cyrillic)
        if KNOWN.match(character) or character in declared or is_set_up:
            continue
        command = _SIGNS.get(character) or uni2tex_table.get(code, "").strip()
        yield rf"\trmcharacter{{{character}}}{{{code:04X}}}{{{command}}}"
        if not command:
            advice = "Its code is printed instead. The builder trmpdf, or xelatex, may have it."
            warn(f"pdflatex has no glyph for {describe(character)}. {advice}", "pdf", node)


def _first_uses(doctree: nodes.document) -> dict[str, nodes.Node]:
    places: dict[str, nodes.Node] = {}
    for node in doctree.findall(lambda node: isinstance(node, nodes.Text | StepTable)):
        place = node if isinstance(node, StepTable) else node.parent
        if isinstance(node, StepTable):
            text = "".join(node.texts())
        else:  # Sphinx replaces some characters itself
            text = texescape.escape(node.astext(), "pdflatex")
        is_raw_for_others = isinstance(place, nodes.raw) and "latex" not in place.get("format", "")
        if not (text.isascii() or is_raw_for_others or isinstance(place, nodes.Invisible)):
            places = dict.fromkeys(text, place) | places
    return places
