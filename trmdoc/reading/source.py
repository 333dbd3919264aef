"""Source text: decoding files as people save them, and finding positions in them."""

import codecs
import re
from bisect import bisect_right
from pathlib import Path
from typing import BinaryIO, NamedTuple

from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source(NamedTuple):
    """Text, and where it starts: a directive's body starts in the middle of a file."""

    text: str
    file: str | None = None
    line: int = 1


class Scanner:
    """A source with uniform line ends, ready to be cut into tokens."""

    def __init__(self, source: Source, limits: Limits) -> None:
        self.source = source
        if len(source.text) > limits.max_source:
            start = Position(source.file, source.line, 1)
            raise SchemeSyntaxError(limits.passed("max_source"), start)
        self.text = tidy(source.text)
        self._line_starts = [0, *(end.end() for end in re.finditer("\n", self.text))]
        if half := re.search("[\ud800-\udfff]", self.text):
            raise self.error("This is not valid Unicode text.", half.start())

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset) - 1
        column = offset - self._line_starts[line] + 1
        return Position(self.source.file, self.source.line + line, column)

    def error(self, message: str, offset: int) -> SchemeSyntaxError:
        return SchemeSyntaxError(message, self.position(offset))


def tidy(text: str) -> str:
    """Without a byte-order mark or DOS's end-of-file mark, and with plain line ends."""
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def decode(data: bytes, file: str | None) -> Source:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return Source(data.decode(encoding, "replace"), file)
    start = data[:400]
    if start.count(0) > len(start) // 4:  # UTF-16 without a mark: ASCII has a zero byte each
        little_endian = start[1::2].count(0) > start[::2].count(0)
        return Source(data.decode("utf-16-le" if little_endian else "utf-16-be", "replace"), file)
    try:
        return Source(data.decode("utf-8"), file)
    except UnicodeDecodeError as error:
        # A file that has any real UTF-8 in it is damaged UTF-8, not Windows-1252.
        if data.decode("utf-8", "ignore").isascii() and not {*data} & {*b"\x81\x8d\x8f\x90\x9d"}:
            return Source(data.decode("cp1252"), file)
        position = Position(file, data.count(b"\n", 0, error.start) + 1, 1)
        message = "This file is not in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
        raise SchemeSyntaxError(message, position) from None


def read_source(path: Path, limits: Limits) -> Source:
    """Raises OSError if the file cannot be read."""
    with path.open("rb") as stream:
        return read_stream(stream, str(path), limits)


def read_stream(stream: BinaryIO, file: str | None, limits: Limits) -> Source:
    return decode(bytes_in(stream, file, limits), file)


def bytes_in(stream: BinaryIO, file: str | None, limits: Limits) -> bytes:
    data = bytearray()
    while piece := stream.read(2**20):
        data += piece
        if len(data) > 4 * limits.max_source + 4:  # more than any encoding needs
            raise SchemeSyntaxError(limits.passed("max_source"), Position(file, 1, 1))
    return bytes(data)
