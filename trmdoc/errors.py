"""What can be wrong with an author's input, and where."""

from typing import NamedTuple


class Position(NamedTuple):
    """A place in a source. Lines and columns count from 1."""

    file: str | None
    line: int
    column: int


class SchemeSyntaxError(ValueError):
    """The text is not a program."""

    def __init__(self, message: str, position: Position) -> None:
        super().__init__(message, position)
        self.message = message
        self.file, self.line, self.column = position

    def __str__(self) -> str:
        if self.file is None:
            return f"line {self.line}, column {self.column}: {self.message}"
        return f"{self.file}:{self.line}:{self.column}: {self.message}"


class OptionError(ValueError):
    """An option has a value that makes no sense, alone or beside another."""


def explanation(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)
