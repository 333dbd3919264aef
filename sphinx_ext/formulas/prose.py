"""Reading text mode, as inside \\text."""

import re
import unicodedata
from collections.abc import Container, Iterable

from .macros import END
from .reader import FormulaReader, command
from .shapes import Atom, Atoms, Braced, Face, Prose

_FACES: dict[str, Face | None] = {
    "rm": None, "bf": "bold", "it": "italic", "tt": "mono", "sf": "sans", "sc": "smallcaps",
}  # fmt: skip
_SWITCHES: dict[str, Face | None] = {
    **{f"\\{name}": face for name, face in _FACES.items()},
    "\\em": "italic", "\\bfseries": "bold", "\\itshape": "italic", "\\ttfamily": "mono",
    "\\sffamily": "sans", "\\scshape": "smallcaps", "\\upshape": None, "\\normalfont": None,
}  # fmt: skip
_ACCENTS = {
    "'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "~": "\u0303", "=": "\u0304",
    ".": "\u0307", "u": "\u0306", "v": "\u030c", "H": "\u030b", "c": "\u0327", "r": "\u030a",
}  # fmt: skip
_LETTERS = {f"\\{sign}": sign for sign in "#$%&_{} "} | {"~": "\xa0", "\\-": "", "\\/": ""}
_LETTERS |= {
    f"\\{name}": sign
    for name, sign in re.findall(
        r"(\S+) (\S+)",
        """ss ß  ae æ  AE Æ  oe œ  OE Œ  o ø  O Ø  aa å  AA Å  l ł  L Ł  i ı  dots …  ldots …
        textbackslash \\  textasciitilde ~  textasciicircum ^  textunderscore _  textbar |
        textless <  textgreater >  textendash –  textemdash —  textdegree °  textdollar $
        textbraceleft {  textbraceright }  textquotesingle '  textquotedbl "  textquoteleft ‘
        textquoteright ’  textquotedblleft “  textquotedblright ”  textellipsis …  textbullet •
        textregistered ®  texttrademark ™  textcopyright ©  textasteriskcentered *""",
    )
}
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "'": "’"}


def prose(reader: FormulaReader, endings: Container[str] = ("}",)) -> Atoms:
    atoms: list[Atom] = []
    stream, letters = reader.stream, ""

    def finish_run() -> None:
        nonlocal letters
        if "mono" not in reader.faces:
            letters = re.sub("|".join(_LIGATURES), lambda found: _LIGATURES[found[0]], letters)
        if letters:
            atoms.append(Atom(Prose(unicodedata.normalize("NFC", letters), reader.faces)))
        letters = ""

    while (token := stream.peek(skips_spaces=False)) != END and token not in endings:
        stream.raw()
        if token == " " and not letters and _ends_in_space(atoms, is_open="}" not in endings):
            continue
        if token in _LETTERS or not re.match(r"[\\{$]", token):
            letters += _LETTERS.get(token, token)
            continue
        if token[1:] in _ACCENTS:
            letters += (stream.word().replace("\\i", "i") or " ") + _ACCENTS[token[1:]]
            continue
        finish_run()
        if token == "{":
            atoms += text_group(reader, stream.until("}"))
        elif token in ("$", "\\("):
            with reader.setting(alphabet=None, size="text", read_rest=reader.atoms):
                atoms.append(Atom(Braced(reader.atoms())))
            reader.expect("$" if token == "$" else "\\)")
        elif token in _SWITCHES:
            reader.faces = _with(reader.faces, _SWITCHES[token])
        else:
            stream.put_back(token)
            with reader.setting(read_rest=lambda: prose(reader, endings)):
                atoms += (a if a.kind == "space" else Atom(a.shape) for a in reader.next_atoms())
    finish_run()
    return atoms


def _ends_in_space(atoms: Atoms, is_open: bool) -> bool:
    """Outside braces, text starts at its first word."""
    last = atoms[-1].shape if atoms else None
    return last.text.endswith(" ") if isinstance(last, Prose) else is_open and not atoms


def text_group(reader: FormulaReader, source: Iterable[str]) -> Atoms:
    return reader.within(source, lambda: prose(reader))


def _with(faces: frozenset[Face], face: Face | None) -> frozenset[Face]:
    return faces | {face} if face else frozenset()


@command("text", "emph", *(f"text{name}" for name in _FACES))
def text(reader: FormulaReader, name: str) -> Atom:
    face = "italic" if name == "emph" else _FACES.get(name[4:])
    with reader.setting(faces=reader.faces if name == "text" else _with(reader.faces, face)):
        return Atom(Braced(text_group(reader, reader.stream.argument())))
