"""Reading a written derivation: programs with arrows between them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.expanding.hygiene import expand
from trmdoc.models import MODELS
from trmdoc.reading.data import Datum
from trmdoc.reading.loading import Loader
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Scanner, Source
from trmdoc.rules.definitions import collect
from trmdoc.terms.program import Program
from trmdoc.tracing.settings import Settings, read_forms

# Word processors turn --> into a dash and >, or into an arrow from the Wingdings font.
_ARROW = r"(?:-->|[–—]-?>|[→⟶⇒\uf0e0])"
_SEPARATOR = re.compile(
    rf"""\#\\.|"(?:[^"\\]|\\[\s\S])*+"|;.*|\#\|[\s\S]*?(?:\|\#|\Z)
    |(?P<open>[(\[])|(?P<close>[)\]])
    |(?P<arrow>(?<![^\s)\]])(?:{_ARROW}|->(?=[\s*]))(?P<star>[*∗])?)""",
    re.VERBOSE,
)


class Written(NamedTuple):
    """One program of a derivation."""

    position: Position
    is_leap: bool  # it follows -->*, which stands for any number of steps
    data: list[Datum]  # as written
    program: Program  # with the definitions that went without saying
    expansions: int  # how many derived forms it has


def read_derivation(
    source: Source, settings: Settings, loader: Loader, given: Sequence[Datum] = ()
) -> list[Written]:
    """The definitions that are `given` hold in every program, unless it defines the name itself.

    So do earlier ones, in a model that never drops a definition.
    """
    scanner = Scanner(source, settings.limits)
    arrows = list(_arrows(scanner.text))
    starts = [0, *(arrow.end() for arrow in arrows)]
    ends = [*(arrow.start() for arrow in arrows), len(scanner.text)]
    model = MODELS[settings.model]
    standing = definitions_in(given)
    programs = []
    for arrow, start, end in zip([None, *arrows], starts, ends, strict=True):
        position = scanner.position(start)
        text = " " * (position.column - source.indent - 1) + scanner.text[start:end]
        data = read_forms(source._replace(text=text, line=position.line), loader)
        own = definitions_in(data)
        implied = [form for name, form in standing.items() if name not in own]
        whole = expand([*implied, *data], model.dialect, settings.limits)
        position = position if arrow else data[0].position
        is_leap = bool(arrow and arrow["star"])
        program = model.top_level.arranged(whole.program)
        expansions = sum(map(len, whole.expander.log.values()))
        programs.append(Written(position, is_leap, data, program, expansions))
        if collect not in model.rules:
            standing |= own
    if not arrows:
        message = "There is no step here. Start each new program with a line that begins with -->."
        raise SchemeSyntaxError(message, programs[0].position)
    return programs


def _arrows(text: str) -> Iterator[re.Match[str]]:
    """One that starts a line always counts, so that a missing bracket is blamed on its own step."""
    depth = 0
    for found in _SEPARATOR.finditer(text):
        depth += bool(found["open"]) - bool(found["close"])
        if found["arrow"]:
            before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
            if depth <= 0 or not before.strip():
                depth = 0
                yield found
