"""The bounds that turn a runaway program into a prompt answer."""

from typing import NamedTuple

from trmdoc.wording import message

UNSHOWN = 10  # work that takes no rows may go so many times as far as the limits say


class Limits(NamedTuple):
    limit: int = 10_000
    max_size: int = 200_000
    max_digits: int = 100_000
    max_text: int = 1_000_000
    max_source: int = 1_048_576
    max_depth: int = 10_000
    max_printed: int = 50_000_000

    def passed(self, name: str) -> str:
        """The message for going past one of the limits, with what to do about it."""
        excess = EXCESS[name].format(most=f"{getattr(self, name):,}")
        return f"{excess} {ADVICE.format(option=name.replace('_', '-'))}"


ADVICE = message("The option {option} raises it.")
EXCESS = {
    "limit": message("Stopped at the limit of {most} steps."),
    "max_size": message("The term would grow past the limit of {most} nodes."),
    "max_digits": message("A number would have more than the limit of {most} digits."),
    "max_text": message("A string or the output would pass the limit of {most} characters."),
    # These never end a table, so they are not translated.
    "max_source": "The source is longer than the limit of {most} characters.",
    "max_depth": "The source is nested deeper than the limit of {most} levels.",
    "max_printed": "Rows are left out, to stay within the limit of {most} printed characters.",
}


class LimitError(Exception):
    """A step would go past the named limit."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name
