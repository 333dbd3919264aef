"""Writing files safely, and telling when something has changed."""

import hashlib
import os
from pathlib import Path

Stamp = list[int]  # when a file was changed, and its size


def stamp(file: Path) -> Stamp:
    status = file.stat()
    return [status.st_mtime_ns, status.st_size]


def digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode(errors="replace")).hexdigest()


def fingerprint(*folders: Path) -> str:
    """Changes whenever the code in these folders does."""
    code = hashlib.sha256()
    for folder in folders:
        for file in sorted(folder.rglob("*.py")):
            code.update(file.read_bytes())
    return code.hexdigest()


def write_atomically(path: Path, data: bytes) -> None:
    """A build that is killed leaves the old file or the new one, never half of either."""
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        path.write_bytes(data)
        return
    path = path.resolve()  # nor must a link
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
