"""Which files of the output folder a build wrote, and from what. No others are ever removed."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from sphinx.builders import Builder

from trmdoc.files import Stamp, stamp, write_atomically


class Ledger:
    """It is made before the build writes anything, and is kept among the doctrees."""

    def __init__(self, builder: Builder) -> None:
        self.folder = Path(builder.outdir)
        self._file = Path(builder.doctreedir, "trmdoc-ledger.json")
        self._key = f"{builder.name} {self.folder}"
        self._all = json.loads(self._file.read_bytes()) if self._file.exists() else {}
        last = self._all.get(self._key, {})
        self._before = {self.name(file): stamp(file) for file in self.files()}
        self._written: dict[str, Stamp] = last.get("written", {})
        self.products: list[str] = last.get("products", [])  # of the author's pages and files
        self._audited: dict[str, Stamp] = last.get("audited", {})
        self._audited_for: str = last.get("audited_for", "")
        self.was_made_from: dict[str, str] = last.get("made_from", {})  # by page or PDF
        self.made_from: dict[str, str] = {}  # the same, for this build

    def files(self) -> Iterator[Path]:
        return (path for path in self.folder.rglob("*") if path.is_file() and path != self._file)

    def name(self, file: Path) -> str:
        return file.relative_to(self.folder).as_posix()

    def is_ours(self, file: Path) -> bool:
        return self.is_new(file) or self.is_untouched(file)

    def is_new(self, file: Path) -> bool:
        """Whether this build has written it."""
        return file.is_file() and stamp(file) != self._before.get(self.name(file))

    def is_untouched(self, file: Path) -> bool:
        """Whether it is as an earlier build left it."""
        return file.is_file() and stamp(file) == self._written.get(self.name(file))

    def unaudited(self, secrets: str) -> list[Path]:
        """The files that have not been found free of the secrets that have this digest."""
        known = self._audited if secrets == self._audited_for else {}
        return [file for file in self.files() if stamp(file) != known.get(self.name(file))]

    def note_audit(self, secrets: str, leaking: Iterable[Path]) -> None:
        files = set(self.files()) - set(leaking)
        self._audited, self._audited_for = {self.name(f): stamp(f) for f in files}, secrets

    def save(self) -> None:
        written = {self.name(file): stamp(file) for file in self.files() if self.is_ours(file)}
        self._all[self._key] = {
            "written": written,
            "products": self.products,
            "made_from": self.made_from,
            "audited": self._audited,
            "audited_for": self._audited_for,
        }
        write_atomically(self._file, json.dumps(self._all).encode())


@lru_cache(maxsize=1)
def ledger_of(builder: Builder) -> Ledger:
    return Ledger(builder)
