"""Reading a written derivation: programs with arrows between them."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.machine.naming import objects_in
from trmdoc.reading.data import Datum, head_of, names_in
from trmdoc.reading.loading import Loader
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Scanner, Source
from trmdoc.rules.definitions import collect
from trmdoc.terms.objects import OBJECT_KINDS
from trmdoc.terms.program import Program
from trmdoc.tracing.identity import Named, identified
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
    tied: Program | None  # the same, if commands after the definitions are read as closing cycles


def read_derivation(
    source: Source, settings: Settings, loader: Loader, given: Sequence[Datum] = ()
) -> list[Written]:
    """The definitions that are `given` hold in every program, unless it defines the name itself.

    So do earlier macros, and earlier definitions in a model that never drops one.
    """
    scanner = Scanner(source, settings.limits)
    arrows = list(_arrows(scanner.text))
    starts = [0, *(arrow.end() for arrow in arrows)]
    ends = [*(arrow.start() for arrow in arrows), len(scanner.text)]
    model = settings.setup.model
    standing = definitions_in(given)
    lines: list[tuple[Position, bool, list[Datum], list[Datum]]] = []
    for arrow, start, end in zip([None, *arrows], starts, ends, strict=True):
        position = scanner.position(start)
        text = " " * (position.column - source.indent - 1) + scanner.text[start:end]
        data = read_forms(source._replace(text=text, line=position.line), loader)
        own = definitions_in(data)
        implied = dict.fromkeys(form for name, form in standing.items() if name not in own)
        is_leap = bool(arrow and arrow["star"])
        lines.append((position if arrow else data[0].position, is_leap, data, [*implied, *data]))
        standing |= {
            name: form
            for name, form in own.items()
            if collect not in model.rules or head_of(form).startswith("define-syntax")
        }
    if not arrows:
        message = "There is no step here. Start each new program with a line that begins with -->."
        raise SchemeSyntaxError(message, lines[0][0])
    named = _named_in([whole for *_, whole in lines], settings)
    programs = []
    for position, is_leap, data, whole in lines:
        program, _, expander = settings.expansion(whole, named)
        expansions = sum(map(len, expander.log.values()))
        tied = settings.ready(program, reads_ties=True) if named else None
        programs.append(Written(position, is_leap, data, settings.ready(program), expansions, tied))
    return programs


def _named_in(programs: Sequence[Sequence[Datum]], settings: Settings) -> Named:
    """The kinds of object that need names in the first program, and that the author names."""
    if settings.identity != "auto":
        return identified(settings, partial(settings.program, programs[0])).named
    if not any("#" in name.text for data in programs for name in names_in(data)):
        return Named()
    model, written = settings.setup.model.naming(OBJECT_KINDS), set[str]()
    for data in programs:
        program = settings.expanded(data, OBJECT_KINDS)
        program = settings.top_level.opened(program) or program
        written.update(content.object_kind for content in objects_in(program, model).values())
    if not written:
        return Named()
    return identified(settings, partial(settings.program, programs[0])).named & written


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
