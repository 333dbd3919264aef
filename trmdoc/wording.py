"""The language of what a book prints. A message is a whole English sentence, with {slots}."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple


class Plural(NamedTuple):
    """A message that depends on a number, which fills its slot {count}."""

    one: str
    many: str
    number: int | Decimal


Message = str | Plural


def counted_steps(number: int) -> Plural:
    return Plural("{count} step", "{count} steps", number)


def message(text: str) -> str:
    """Marks a text for the catalogues, if its place does not show that it is a message."""
    return text


class Catalogue(NamedTuple):
    translations: Mapping[str, Sequence[str]] = {}  # one for each plural form, by the English
    plural_form: Callable[[int], int] = lambda count: count != 1
    separators: str = ",."  # of thousands, and of decimals

    def template(self, message: Message) -> str:
        if isinstance(message, str):
            return self.translations.get(message, [message])[0]
        one, many, number = message
        if not (forms := self.translations.get(one)):
            return one if number == 1 else many
        # Gettext knows whole numbers only, and most languages treat a fraction as they treat 2.
        return forms[min(self.plural_form(int(number) if number % 1 == 0 else 2), len(forms) - 1)]

    def number(self, number: int | Decimal) -> str:
        return f"{Decimal(number):,f}".translate(str.maketrans(",.", self.separators))


ENGLISH = Catalogue()
_spoken = [ENGLISH]


def speak(catalogue: Catalogue) -> None:
    """From now on, as Sphinx has one language for a whole build."""
    _spoken[0] = catalogue


def spoken() -> Catalogue:
    return _spoken[0]


def say(message: Message, **slots: str | int) -> str:
    """For words that quote no code; `Phrase` is for the others."""
    catalogue = spoken()
    numbers = {"count": message.number} if isinstance(message, Plural) else {}
    texts = {
        name: value if isinstance(value, str) else catalogue.number(value)
        for name, value in {**numbers, **slots}.items()
    }
    return catalogue.template(message).format_map(texts)
