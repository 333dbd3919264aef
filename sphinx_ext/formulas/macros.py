"""TeX's tokens, and the macros that turn some of them into others."""

import re
from collections.abc import Iterable, MutableMapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from .shapes import FormulaError

END = ""
_TOKEN = r"%.*\n?[ \t]*|(\\verb(?P<mark>[^a-zA-Z*]).*?(?P=mark)|\\[{}]+|\\[\s\S]|#[1-9#]|\S)|\s+"
_IN_FORMULAS = re.compile(_TOKEN.format("a-zA-Z"))
_IN_PACKAGES = re.compile(_TOKEN.format("a-zA-Z@"))
_MOST_TOKENS = 200_000  # that macros may produce in one formula
_FROZEN = "\\\\"  # before a command, it means what the command did before any macro


class Macro(NamedTuple):
    body: Sequence[str]
    pattern: Sequence[str] = ()  # parameters such as #1, and the tokens that delimit them
    default: Sequence[str] | None = None  # of the first argument, if that is optional

    @classmethod
    def of(cls, body: str, count: int = 0, default: str | None = None) -> "Macro":
        return cls(tokens(body), _parameters(count), None if default is None else tokens(default))


Macros = MutableMapping[str, Macro]  # by command; an environment has \begin{NAME} and \end{NAME}


def _parameters(count: int) -> list[str]:
    return [f"#{number}" for number in range(1, count + 1)]


def tokens(text: str, pattern: re.Pattern[str] = _IN_FORMULAS) -> list[str]:
    found: list[str] = []
    for match in pattern.finditer(text):
        if match[1]:
            found.append("\\ " if match[1][1:].isspace() else match[1])
        elif match[0].isspace() and not (found and found[-1][1:].isalpha()):
            found.append(" ")
    return found


class TokenStream:
    """Definitions take effect as they are passed."""

    def __init__(self, source: Iterable[str], macros: Macros) -> None:
        self.macros = macros
        self._waiting = [*source][::-1]
        self._produced = 0

    def put_back(self, *returned: str) -> None:
        self._waiting += returned[::-1]

    def raw(self) -> str:
        return self._waiting.pop() if self._waiting else END

    def peek(self, skips_spaces: bool = True) -> str:
        """The next token that is not a macro."""
        while self._waiting:
            token = self._waiting[-1]
            if token == " " and skips_spaces:
                self._waiting.pop()
            elif not self._carry_out():
                return token.removeprefix(_FROZEN) or token
        return END

    def take(self, skips_spaces: bool = True) -> str:
        token = self.peek(skips_spaces)
        self.raw()
        return token

    def accepts(self, token: str, skips_spaces: bool = True) -> bool:
        """Take the token if it is written next."""
        index = len(self._waiting) - 1
        while skips_spaces and index > 0 and self._waiting[index] == " ":
            index -= 1
        if is_next := self._waiting[index:][:1] == [token]:
            del self._waiting[index:]
        return is_next

    def until(self, *delimiter: str) -> list[str]:
        """What comes before the delimiter, outside any braces."""
        found: list[str] = []
        depth = 0
        while token := self.raw():
            found.append(token)
            if not depth and tuple(found[-len(delimiter) :]) == delimiter:
                return found[: -len(delimiter)]
            depth += (token == "{") - (token == "}")
        raise FormulaError(f"{''.join(delimiter)} is missing")

    def argument(self) -> list[str]:
        while (token := self.raw()) == " ":
            pass
        if token in (END, "}"):
            raise FormulaError("an argument is missing")
        return self.until("}") if token == "{" else [token]

    def option(self, skips_spaces: bool = True) -> list[str] | None:
        return self.until("]") if self.accepts("[", skips_spaces) else None

    def word(self) -> str:
        """An argument that is a name, as it was typed."""
        return "".join(self.argument()).strip()

    def _carry_out(self) -> bool:
        """Expand or obey the next token, if it is a macro or a definition."""
        token = self._waiting[-1]
        if token in ("\\begin", "\\end"):
            self.raw()
            name = self.argument()
            if not (macro := self.macros.get(f"{token}{{{''.join(name)}}}")):
                self.put_back(token, "{", *name, "}")
                return False
        elif not (macro := self.macros.get(token)):
            return self.defines()
        else:
            self.raw()
        self._expand(macro)
        return True

    def _expand(self, macro: Macro) -> None:
        given: dict[str, Sequence[str]] = {"##": ["#"]}
        pattern = list(macro.pattern)
        if macro.default is not None:
            option = self.option()
            given[pattern.pop(0)] = macro.default if option is None else option
        while pattern:
            parameter, delimiter = pattern.pop(0), []
            while parameter[0] == "#" and pattern and pattern[0][0] != "#":
                delimiter.append(pattern.pop(0))
            if parameter[0] == "#":
                given[parameter] = self.until(*delimiter) if delimiter else self.argument()
            elif not self.accepts(parameter):
                raise FormulaError("a macro is not used as it was defined")
        result = [each for token in macro.body for each in given.get(token, [token])]
        self._produced += len(result) + 1
        if self._produced > _MOST_TOKENS:
            raise FormulaError("its macros never end")
        self.put_back(*result)

    def defines(self) -> bool:
        """Obey the next token, if it starts a definition."""
        match token := self.raw():
            case "\\newcommand" | "\\renewcommand" | "\\DeclareRobustCommand":
                self.accepts("*")
                name = self.word()
                self.macros[name] = self._definition()
            case "\\providecommand":
                self.accepts("*")
                self.macros.setdefault(self.word(), self._definition())
            case "\\newenvironment" | "\\renewenvironment":
                name = self.word()
                self.macros[f"\\begin{{{name}}}"] = self._definition()
                self.macros[f"\\end{{{name}}}"] = Macro(self.argument())
            case "\\def" | "\\gdef":
                name, pattern = self.raw(), self.until("{")
                self.macros[name] = Macro(self.until("}"), pattern)
            case "\\let":
                name = self.raw()
                self.accepts("=")
                old = self.word()
                frozen = _FROZEN + old if old[1:].isalpha() else old
                self.macros[name] = self.macros.get(old) or Macro([frozen])
            case "\\DeclareMathOperator":
                star, name = ["*"] * self.accepts("*"), self.word()
                self.macros[name] = Macro(["\\operatorname", *star, "{", *self.argument(), "}"])
            case "\\DeclarePairedDelimiter":
                name, opening, closing = self.word(), self.argument(), self.argument()
                self.macros[name] = Macro(["\\trmpaired", "{", *opening, "}", "{", *closing, "}"])
            case "\\definecolor":
                name, model = self.word(), self.word()
                self.macros[f"\\color{{{name}}}"] = Macro([model, self.word()])
            case _:
                self.put_back(*filter(None, [token]))
                return False
        return True

    def _definition(self) -> Macro:
        count = "".join(self.option() or "0").strip()
        if not re.fullmatch("[0-9]", count):
            raise FormulaError(f"a macro cannot have {count} arguments")
        default = self.option()
        return Macro(self.argument(), _parameters(int(count)), default if int(count) else None)


def read_definitions(latex: str, macros: Macros) -> str:
    """Note the definitions in a preamble or a package, and give what else it holds."""
    stream = TokenStream(tokens(latex, _IN_PACKAGES), macros)
    others: list[str] = []
    while others[-1:] != [END]:
        with suppress(FormulaError):  # a definition that only TeX can follow
            others += [] if stream.defines() else [stream.raw()]
    return "".join(token + " " * token[1:].isalpha() for token in others)
