"""The builtins that print. A rule adds their text to the output."""

import re
from collections.abc import Callable

from trmdoc.builtins.kinds import ANY, CHARACTER, STRING, Kind
from trmdoc.builtins.table import StuckError, UnsupportedError, World, declare
from trmdoc.printing.values import write
from trmdoc.terms.nodes import Str, Term
from trmdoc.wording import Plural

PRINTED: dict[str, Callable[..., str]] = {}  # from the world and the operands
_DIRECTIVE = re.compile(r"(?s)~(.?)")
_PLAIN = {"n": "\n", "%": "\n", "~": "~"}


def _printer(
    names: str, kinds: list[Kind], text: Callable[..., str], rest: Kind | None = None
) -> None:
    declare(names, kinds, effect="output", rest=rest)
    PRINTED.update(dict.fromkeys(names.split(), text))


def _displayed(world: World, value: Term) -> str:
    return write(value, world.limits.max_text, True, world.named_by)


def written(world: World, value: Term) -> str:
    return write(value, world.limits.max_text, False, world.named_by)


def printed(world: World, value: Term) -> str:
    """As the language shows a result."""
    return write(value, world.limits.max_text, False, world.named_by, world.spelling)


_WRITERS = {"a": _displayed, "s": written, "v": printed, "e": printed}


def formatted(world: World, template: Str, *values: Term) -> str:
    letters = [letter.lower() for letter in _DIRECTIVE.findall(template.value)]
    if unknown := {*letters} - {*_WRITERS, *_PLAIN}:
        raise UnsupportedError(
            "{directive} is unsupported in a format: use `~a`, `~s` or `~n`.", f"~{min(unknown)}"
        )
    if (wanted := sum(letter in _WRITERS for letter in letters)) != len(values):
        raise StuckError(
            Plural("{format} asks for {count} value.", "{format} asks for {count} values.", wanted),
            template,
        )
    left = iter(values)

    def text(found: re.Match[str]) -> str:
        letter = found[1].lower()
        return _PLAIN.get(letter) or _WRITERS[letter](world, next(left))

    return _DIRECTIVE.sub(text, template.value)


_printer("display", [ANY], _displayed)
_printer("write", [ANY], written)
_printer("newline", [], lambda _: "\n")
_printer("displayln", [ANY], lambda world, value: _displayed(world, value) + "\n")
_printer("write-line", [ANY], lambda world, value: written(world, value) + "\n")
_printer("write-string", [STRING], _displayed)
_printer("write-char", [CHARACTER], _displayed)
_printer("printf", [STRING], formatted, rest=ANY)
