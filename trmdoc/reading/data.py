"""What a reader produces: s-expressions that know where they came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.terms.nodes import Const

CLOSERS = {"(": ")", "[": "]", "#(": ")"}
ABBREVIATIONS = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}


class Datum:
    position: Position

    def error(self, message: str) -> SchemeSyntaxError:
        return SchemeSyntaxError(message, self.position)


class Name(Datum):
    alias: Alias | None = None  # two names are the same variable if this and the text are the same

    def __init__(self, text: str, position: Position) -> None:
        self.text = text
        self.position = position


class StandardName(Name):
    """A keyword or builtin that an expansion brought in. The user's bindings do not affect it."""


class Alias(Name):
    """A name in a macro's template, in one use of that macro.

    Unless that use binds it, it means what the original means in the macro's own scope.
    """

    def __init__(self, original: Name, depth: int, position: Position) -> None:
        super().__init__(original.text, position)
        self.alias = self
        self.original = original
        self.depth = depth  # of that scope


class Constant(Datum):
    def __init__(self, constant: Const, position: Position) -> None:
        self.constant = constant
        self.position = position


class Group(Datum):
    """A list or vector. `opener` is a bracket, `#(`, or the mark of an abbreviation such as 'a."""

    def __init__(
        self,
        items: Sequence[Datum],
        position: Position,
        tail: Datum | None = None,
        opener: str = "(",
    ) -> None:
        self.items = items
        self.position = position
        self.tail = tail
        self.opener = opener

    @property
    def is_vector(self) -> bool:
        return self.opener == "#("


def head_of(datum: Datum) -> str:
    """The name that a list starts with, if any."""
    if isinstance(datum, Group) and datum.items and not datum.is_vector:
        first = datum.items[0]
        return first.text if isinstance(first, Name) else ""
    return ""


def within(*data: Datum) -> Iterator[Datum]:
    """The data and all that is in them."""
    waiting = list(data)
    while waiting:
        yield (datum := waiting.pop())
        if isinstance(datum, Group):
            waiting += datum.items
            waiting += [datum.tail] if datum.tail else []


def names_in(data: Iterable[Datum]) -> Iterator[Name]:
    return (datum for datum in within(*data) if isinstance(datum, Name))
