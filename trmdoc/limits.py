"""The bounds that turn a runaway program into a prompt answer."""

from typing import NamedTuple

UNSHOWN = 10  # work that takes no rows may go so many times as far as the limits say


class Limits(NamedTuple):
    limit: int = 10_000
    max_size: int = 200_000
    max_digits: int = 100_000
    max_text: int = 1_000_000
    max_source: int = 1_048_576
    max_depth: int = 10_000
    max_printed: int = 50_000_000

    def excess(self, name: str) -> str:
        return _EXCESS[name].format(getattr(self, name)) + "."

    def passed(self, name: str) -> str:
        """The message for going past one of the limits, with what to do about it."""
        return f"{self.excess(name)} The option {name.replace('_', '-')} raises it."


_EXCESS = {
    "limit": "Stopped at the limit of {:,} steps",
    "max_size": "The term would grow past the limit of {:,} nodes",
    "max_digits": "A number would have more than the limit of {:,} digits",
    "max_text": "A string or the output would pass the limit of {:,} characters",
    "max_source": "The source is longer than the limit of {:,} characters",
    "max_depth": "The source is nested deeper than the limit of {:,} levels",
    "max_printed": "Rows are left out, to stay within the limit of {:,} printed characters",
}


class LimitError(Exception):
    """A step would go past the named limit."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name
