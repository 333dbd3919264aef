"""Fresh names: n#1, n#2, … counted per base name."""

import re
from collections.abc import Sequence, Set
from itertools import count

_SUFFIX = re.compile(r"(?<=.)(#[0-9]+)+$")
_NUMBER = re.compile(r"(?<=.)_[0-9]+$")


def base_name(name: str) -> str:
    return _SUFFIX.sub("", name) if "#" in name else name


def stem(name: str) -> str:
    """Without either kind of suffix: x#1 and x_0 both come from x."""
    return _NUMBER.sub("", base_name(name))


class NameSupply:
    """Gives names that the program does not use and that were never given before."""

    def __init__(self, in_use: Set[str]) -> None:
        self._in_use = in_use
        self._counts: dict[str, int] = {}
        self._groups = count()

    def numbered(self, names: Sequence[str]) -> dict[str, str]:
        """As DrRacket lifts them: x_0 and y_0, then z_1."""
        while True:
            number = next(self._groups)
            new = {name: f"{name}_{number}" for name in names}
            if self._in_use.isdisjoint(new.values()):
                return new

    def fresh(self, name: str) -> str:
        base = base_name(name)
        while True:
            number = self._counts[base] = self._counts.get(base, 0) + 1
            if (fresh := f"{base}#{number}") not in self._in_use:
                return fresh
