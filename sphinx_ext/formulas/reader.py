"""Reading math mode: atoms, groups and scripts. Commands are declared in other modules."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .macros import END, TokenStream
from .shapes import (
    EMPTY,
    Atom,
    Atoms,
    Braced,
    EquationNumber,
    Face,
    Fenced,
    FormulaError,
    Glyphs,
    Prose,
    Quotient,
    Scripted,
    Size,
    Tagging,
    kern,
)
from .symbols import BOLDER, SIGNS, lettered, typed

Command = Callable[["FormulaReader", str], Atom | Atoms]
COMMANDS: dict[str, Command] = {}
# What ends a list of atoms. Whoever began the list checks that it is the right one.
_ENDINGS = {END, "}", "&", "$", "\\\\", "\\end", "\\right", "\\]", "\\)"}
_INFIX = {"\\over": "", "\\atop": "", "\\choose": "()", "\\brace": "{}", "\\brack": "[]"}
_LOCAL = ("size", "alphabet", "is_bold", "faces")
_EMS = {
    "em": 1, "ex": 0.43, "mu": 1 / 18, "pt": 0.1, "bp": 0.1, "px": 0.075, "pc": 1.2,
    "mm": 0.2845, "cm": 2.845, "in": 7.227,
}  # fmt: skip
_LENGTH = re.compile(rf"([-+]?(?:[0-9]{{1,4}}\.?[0-9]*|\.[0-9]+))({'|'.join(_EMS)})")


def command(*names: str) -> Callable[[Command], Command]:
    """Declare what these commands do. The function gets the reader and the name."""

    def declare(function: Command) -> Command:
        COMMANDS.update({f"\\{name}": function for name in names})
        return function

    return declare


def ems(length: Iterable[str]) -> float:
    text = "".join(length).replace(" ", "")
    if not (found := _LENGTH.fullmatch(text)):
        raise FormulaError(f"{text} is not a length")
    return float(found[1]) * _EMS[found[2]]


@dataclass
class Proof:
    """A tree that bussproofs is building: its subtrees, and the look of its next inference."""

    trees: list[Atoms]
    left: Atoms = ()
    right: Atoms = ()
    has_bar: bool = True


class FormulaReader:
    def __init__(self, stream: TokenStream, size: Size) -> None:
        self.stream = stream
        self.size = size
        self.alphabet: str | None = None
        self.is_bold = False
        self.faces: frozenset[Face] = frozenset()  # of text
        self.read_rest: Callable[[], Atoms] = self.atoms  # of the group, in the mode that it is in
        self.tagging = Tagging()  # of the displayed line that is being read
        self.proof = Proof([])
        self.references: list[EquationNumber] = []

    @contextmanager
    def setting(self, **state: Any) -> Iterator[None]:
        """What changes in here, such as the alphabet, is undone at the end."""
        kept = {name: getattr(self, name) for name in (*_LOCAL, *state)}
        vars(self).update(state)
        yield
        vars(self).update(kept)

    def expect(self, wanted: str) -> None:
        if (token := self.stream.take()) != wanted:
            raise FormulaError(f"{token} is out of place" if token else f"{wanted} is missing")

    def within(self, source: Iterable[str], read: Callable[[], Atoms] | None = None) -> Atoms:
        """Read these tokens as a group."""
        self.stream.put_back(*source, "}")
        with self.setting(read_rest=read or self.atoms):
            atoms = self.read_rest()
        self.expect("}")
        return atoms

    def argument(self, **state: Any) -> Atoms:
        """A group, or one atom. A macro is expanded first, so that x^\\dfrac12 can be read."""
        with self.setting(**state):
            if self.stream.peek() in _ENDINGS:
                raise FormulaError("an argument is missing")
            if self.stream.accepts("{"):
                return self.within(self.stream.until("}"))
            return self.next_atoms()

    def length(self) -> float:
        """One that is written without braces."""
        if self.stream.peek() == "{":
            return ems(self.stream.argument())
        text = ""
        while not text[-2:].isalpha() or len(text) < 3:
            if not (token := self.stream.take()):
                break
            text += token
        return ems(text)

    def atoms(self) -> Atoms:
        atoms: list[Atom] = []
        while (token := self.stream.peek()) not in _ENDINGS:
            if token in _INFIX:
                return self._infix(atoms, self.stream.take())
            if token in ("^", "_", "'", "’"):
                has_base = atoms and atoms[-1].kind != "space"
                atoms.append(self._scripted(atoms.pop() if has_base else EMPTY))
            elif token in ("\\limits", "\\nolimits") and atoms and atoms[-1].kind == "op":
                is_wanted = self.stream.take() == "\\limits"
                atoms[-1] = atoms[-1]._replace(limits="always" if is_wanted else "never")
            else:
                atoms += self.next_atoms()
        return _joined(atoms)

    def next_atoms(self) -> Atoms:
        token = self.stream.take()
        if token == "{":
            return [Atom(Braced(self.within(self.stream.until("}"))))]
        if token in ("~", "\\ "):
            return [kern(1 / 3)]
        if token[:5] == "\\verb" and not token[1:].isalpha():
            return [Atom(Prose(token[6:-1], frozenset(["mono"])))]
        if function := COMMANDS.get(token):
            result = function(self, token[1:])
            return [result] if isinstance(result, Atom) else result
        if token in SIGNS:
            return [self._in_alphabet(SIGNS[token])]
        if token[0] == "\\":
            raise FormulaError(f"{token} is not a known command")
        if token[0] in "#^_" or not token.isprintable():
            raise FormulaError(f"{token} is out of place")
        if token.isalpha() and ord(token) >= 0x400 and not 0x2100 <= ord(token) < 0x2150:
            return [Atom(Prose(token) if ord(token) < 0x1D400 else Glyphs(token))]
        return [self._in_alphabet(typed(token))]

    def _in_alphabet(self, atom: Atom) -> Atom:
        assert isinstance(atom.shape, Glyphs)
        sign, alphabet = atom.shape.text, self.alphabet
        if len(sign) > 1 or not (sign.isalnum() or sign in "∇∂"):
            return atom
        is_slanted = not (atom.shape.is_upright or sign.isdigit())
        if not sign.isascii() and is_slanted and alphabet != "BOLD ITALIC":
            alphabet = None  # as in TeX, an alphabet leaves small Greek letters alone
        if self.is_bold and alphabet in (None, "ITALIC"):
            alphabet = "BOLD ITALIC" if is_slanted else "BOLD"
        elif self.is_bold:
            alphabet = BOLDER.get(alphabet or "", alphabet)
        if alphabet is None:
            return atom
        if alphabet == "ITALIC" and sign.isascii():  # spaced as a word, not as a product
            return Atom(Prose(sign, frozenset(["italic"])))
        return Atom(Glyphs(lettered(sign, alphabet) if alphabet else sign, is_upright=True))

    def _scripted(self, base: Atom) -> Atom:
        scripts: dict[str, Atoms] = {}
        primes: list[Atom] = []
        while (token := self.stream.peek()) in ("^", "_", "'", "’"):
            self.stream.take()
            if token in scripts or (token in "'’" and "^" in scripts):
                raise FormulaError("it has two scripts in one place")
            if token in "'’":
                primes.append(SIGNS["\\prime"])
            else:
                scripts[token] = self.argument(size="script")
        above = [*_joined(primes), *scripts.get("^", ())]
        return Atom(Scripted(base, scripts.get("_"), above or None), base.kind)

    def _infix(self, numerator: Atoms, token: str) -> Atoms:
        atom = Atom(Quotient(_joined(numerator), self.atoms(), has_bar=token == "\\over"))
        fences = _INFIX[token]
        return [Atom(Fenced(fences[0], [atom], fences[1])) if fences else atom]


def _joined(atoms: Atoms) -> Atoms:
    """The digits of a number, and the letters of a word, are one atom."""
    result: list[Atom] = []
    for atom in atoms:
        match result[-1] if result and atom.kind == result[-1].kind == "ord" else None, atom.shape:
            case Atom(Prose(first, faces)), Prose(second, others) if faces == others:
                result[-1] = Atom(Prose(first + second, faces))
            case Atom(Glyphs(first, True)), Glyphs(second, True) if (first + second).isalpha():
                result[-1] = Atom(Glyphs(first + second, True))
            case Atom(Glyphs("′" | "″" as first)), Glyphs("′"):
                result[-1] = Atom(Glyphs("″" if first == "′" else "‴"))
            case Atom(Glyphs(first)), Glyphs(second) if re.fullmatch("[0-9.]+", first + second):
                result[-1] = Atom(Glyphs(first + second))
            case _:
                result.append(atom)
    return result
