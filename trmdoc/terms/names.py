"""Fresh names: n#1, n#2, … counted per base name."""

import re
from collections.abc import Set

_SUFFIX = re.compile(r"(?<=.)(#[0-9]+)+$")


def base_name(name: str) -> str:
    return _SUFFIX.sub("", name) if "#" in name else name


class NameSupply:
    """Gives names that the program does not use and that were never given before."""

    def __init__(self, in_use: Set[str]) -> None:
        self._in_use = in_use
        self._counts: dict[str, int] = {}

    def fresh(self, name: str) -> str:
        base = base_name(name)
        while True:
            count = self._counts[base] = self._counts.get(base, 0) + 1
            if (fresh := f"{base}#{count}") not in self._in_use:
                return fresh
