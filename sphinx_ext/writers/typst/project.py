"""Running Typst on the template, a document's markup and its pictures."""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from trmdoc.views.figures.converting import fonts
from trmdoc.views.palette import with_accent
from trmdoc.wording import say
from trmdoc.writing.typst.markup import array, string
from trmdoc.writing.typst.steps import SERIF, TEMPLATE, typst_settings

from ...style import MATH, PdfStyle
from .writer import Passage

_TEMPLATES = Path(__file__).with_name("template")
_IMPORTS = "".join(f'#import "{file.name}": *\n' for file in sorted(_TEMPLATES.glob("*.typ")))
_RIGHT_TO_LEFT = ("ar", "dv", "fa", "he", "ks", "ps", "sd", "ug", "ur", "yi")
# Serif faces, as Linux, macOS and Windows name them. Typst's own choice may be a sans-serif.
_EAST_ASIAN = {
    "zh": "Noto Serif CJK SC, Noto Serif SC, Source Han Serif SC, Songti SC, SimSun",
    "zh_TW": "Noto Serif CJK TC, Noto Serif TC, Source Han Serif TC, Songti TC, PMingLiU",
    "ja": "Noto Serif CJK JP, Noto Serif JP, Source Han Serif, Hiragino Mincho ProN, Yu Mincho",
    "ko": "Noto Serif CJK KR, Noto Serif KR, Source Han Serif K, AppleMyungjo, Batang",
}
_ROUNDS_OF_FLOATING = 3


def _settings(language: str, style: PdfStyle) -> str:
    own = _EAST_ASIAN.get(language) or _EAST_ASIAN.get(language[:2], "")
    names = ", ".join([own, *_EAST_ASIAN.values()]).split(", ")
    installed = fonts(style.font_paths).families()
    serif = dict.fromkeys([style.font, SERIF, *(name for name in names if name in installed)])
    scale = style.font_size / 11 if style.font_size else 1
    words = {"solutions": say("Solutions"), "name": say("Name"), "date": say("Date")}
    return (
        typst_settings(with_accent(style.accent), [*serif], style.code_font, scale)
        + f"#let math-font = {array(*map(string, dict.fromkeys([style.math_font, MATH])))}\n"
        + f"#let wording = {array(*(f'{key}: {string(word)}' for key, word in words.items()))}\n"
        + f"#let direction = {'rtl' if language[:2] in _RIGHT_TO_LEFT else 'ltr'}\n"
    )


class TypstProject:
    """`pdf` raises RuntimeError if Typst refuses the markup."""

    def __init__(self, folder: Path, language: str, style: PdfStyle) -> None:
        import typst

        self.inaccessible = ""  # why the last PDF does not conform to PDF/UA-1
        self._folder = Path(shutil.copytree(_TEMPLATES, folder / "project"))
        shutil.copy(TEMPLATE, self._folder)
        self.settings = _settings(language, style)
        self._write("settings.typ", self.settings)
        self._write("main.typ", "")
        self._write("floating.json", "[]")
        self._compiler = typst.Compiler(
            self._folder / "main.typ", self._folder, fonts(style.font_paths)
        )

    def _write(self, name: str, text: str) -> None:
        (self._folder / name).write_text(text, encoding="utf-8")

    def add(self, files: Mapping[str, bytes]) -> None:
        for name, data in files.items():
            (self._folder / name).write_bytes(data)

    def pdf(self, markup: str, has_floats: bool) -> bytes:
        self._write("main.typ", _IMPORTS + markup)
        floating: set[int] = set()
        # A figure that has been pushed to the next page floats, so that text fills the gap.
        for _ in range(_ROUNDS_OF_FLOATING if has_floats else 0):
            pushed = json.loads(self._compiler.query("<pushed-figure>", field="value"))
            if not set(pushed) - floating:
                break
            floating.update(pushed)
            self._write("floating.json", json.dumps(sorted(floating)))
        try:
            pdf, self.inaccessible = self._compiler.compile(pdf_standards="ua-1"), ""
        except RuntimeError as error:
            pdf, self.inaccessible = self._compiler.compile(), str(error)
        assert isinstance(pdf, bytes)
        return pdf

    def culprits(self, passages: Sequence[Passage]) -> Iterator[tuple[Passage, str]]:
        """The innermost passages that Typst refuses, each with its reason."""
        try:
            self.pdf("".join(passage.markup for passage in passages), has_floats=False)
        except RuntimeError as error:
            if len(passages) == 1:
                yield from list(self.culprits(passages[0].parts)) or [(passages[0], str(error))]
            else:
                yield from self.culprits(passages[: len(passages) // 2])
                yield from self.culprits(passages[len(passages) // 2 :])


def without_glyphs(characters: Sequence[str], style: PdfStyle) -> Iterator[str]:
    """Typst prints a box for a missing glyph, except in PDF/A, where it is an error."""
    import typst

    if not characters:
        return
    dated = "#set document(date: datetime(year: 2000, month: 1, day: 1))"
    probe = f"{dated}\n#{string(' '.join(characters))}"
    try:
        typst.Compiler(probe.encode(), font_paths=fonts(style.font_paths)).compile(
            pdf_standards="a-2b"
        )
    except typst.TypstError:
        if len(characters) == 1:
            yield characters[0]
        else:
            yield from without_glyphs(characters[: len(characters) // 2], style)
            yield from without_glyphs(characters[len(characters) // 2 :], style)
