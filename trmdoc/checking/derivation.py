"""Reading the lines of a derivation as programs."""

from collections.abc import Iterator, Sequence, Set
from functools import partial
from typing import NamedTuple

from trmdoc.checking.lines import Line, masked, rebalanced
from trmdoc.errors import Position, SchemeSyntaxError
from trmdoc.forms.teaching import CHECKS
from trmdoc.machine.naming import objects_in
from trmdoc.reading.data import Datum, Group, head_of, names_in
from trmdoc.reading.loading import Loader
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Source
from trmdoc.terms.program import Program
from trmdoc.tracing.identity import Named, identified
from trmdoc.tracing.settings import Settings, read_forms

_NO_STEP = "There is no step here. Start each new program with a line that begins with -->."


class Written(NamedTuple):
    """One line of a derivation, as it was read."""

    position: Position
    is_leap: bool
    data: Sequence[Datum] = ()  # as written
    wholes: Sequence[Sequence[Datum]] = ()  # with the definitions that went without saying
    implied: Set[str] = frozenset()  # their names
    misread: SchemeSyntaxError | None = None  # then the data are a guess, if there are any
    is_copy: bool = False  # of the line before, which is the program that was set


class Meaning(NamedTuple):
    """One way to understand a line."""

    program: Program
    expansions: int = 0  # how many derived forms it has


class Derivation:
    """The definitions that are `given` hold in every program, unless it defines the name itself.

    So do earlier macros, and earlier definitions in a model that never drops one. A `start` comes
    first. Unless it `is_forgiving`, a line that cannot be read raises SchemeSyntaxError.
    """

    def __init__(
        self,
        lines: Sequence[Line],
        settings: Settings,
        loader: Loader,
        given: Sequence[Datum] = (),
        start: Sequence[Datum] = (),
        is_forgiving: bool = False,
    ) -> None:
        self.settings = settings
        self._loader, self.is_forgiving = loader, is_forgiving
        self._standing = definitions_in(given)
        self._repairs: Sequence[str] = ()
        self._meanings: dict[int, list[Meaning]] = {}
        self._top = Position(lines[0].source.file, lines[0].source.line, 1)
        self.lines: list[Written] = []
        if start:
            self.lines.append(self._whole(Line(Source("")), start))
            lines = lines if masked(lines[0].source.text).strip() else lines[1:]
        for line in lines:
            is_copy = bool(start) and line is lines[0] and not line.arrow
            self.lines.append(self._read(line, is_copy)._replace(is_copy=is_copy))
        if self.lines[0].misread and not self.lines[0].data:
            raise self.lines[0].misread
        self._named = _named_in([line.wholes[0] for line in self.lines if line.wholes], settings)

    def __len__(self) -> int:
        return len(self.lines)

    def _read(self, line: Line, is_copy: bool) -> Written:
        source, misread = line.source, None
        earlier, self._repairs = self._repairs, ()
        try:
            try:
                data = read_forms(source, self._loader)
            except SchemeSyntaxError as error:
                text, self._repairs = rebalanced(source.text)
                if not (self.is_forgiving and self._repairs):
                    raise
                data = read_forms(source._replace(text=text), self._loader)
                misread = None if self._repairs == earlier else error  # a slip that was copied on
            return self._whole(line, self._without_strays(data, is_copy))._replace(misread=misread)
        except SchemeSyntaxError as error:
            if not self.is_forgiving:
                raise
            position = line.arrow or Position(error.file, error.line, error.column)
            return Written(position, line.is_leap, misread=error)

    def _without_strays(self, data: Sequence[Datum], is_copy: bool) -> Sequence[Datum]:
        """A program with one expression never has two, so more are remarks that look like code."""
        expected = _expressions(self.lines[0].data) if self.is_forgiving and self.lines else ()
        if len(expected) != 1 or any(head_of(form).endswith("!") for form in data):  # a cycle's tie
            return data
        is_check = head_of(expected[0]) in CHECKS
        found = [form for form in _expressions(data) if is_check or head_of(form) not in CHECKS]
        if is_copy:  # there may be a date above it
            found.sort(key=lambda form: not isinstance(form, Group))
        strays = {*_expressions(data)} - {*found[:1]} if found else set()
        return [form for form in data if form not in strays]

    def _whole(self, line: Line, data: Sequence[Datum]) -> Written:
        opened = self.settings.top_level.as_forms(data) if self._standing and self.lines else None
        readings = [opened, data] if opened else [data]
        own = definitions_in(readings[0])
        wholes, implied = [[*self._with_standing(r)] for r in readings], self._standing.keys() - own
        never_drops = not self.settings.setup.model.drops_garbage
        self._standing |= {
            name: form
            for name, form in own.items()
            if never_drops or name in self._standing or head_of(form).startswith("define-syntax")
        }
        return Written(line.arrow or data[0].position, line.is_leap, data, wholes, implied)

    def _with_standing(self, data: Sequence[Datum]) -> Iterator[Datum]:
        """One that goes without saying keeps its place after those that are written again."""
        own = definitions_in(data)
        after: dict[Datum | None, dict[Datum, None]] = {}
        leading = next((i for i, form in enumerate(data) if form not in own.values()), len(data))
        latest = -1
        for name, form in self._standing.items():
            if name not in own:
                after.setdefault(data[latest] if latest >= 0 else None, {})[form] = None
            elif (place := data.index(own[name])) < leading:
                latest = max(latest, place)
        yield from after.get(None, ())
        for form in data:
            yield from (form, *after.get(form, ()))

    def meanings(self, number: int) -> list[Meaning]:
        """A mutator right after the definitions may be the next step, or only close a cycle."""
        if number not in self._meanings:
            wholes = self.lines[number].wholes
            self._meanings[number] = [m for data in wholes for m in self._expanded(number, data)]
        return self._meanings[number]

    def _expanded(self, number: int, whole: Sequence[Datum]) -> Iterator[Meaning]:
        line, settings = self.lines[number], self.settings
        try:
            program, _, expander = settings.expansion(whole, self._named)
        except SchemeSyntaxError as error:
            if not (self.is_forgiving and number):
                raise
            self.lines[number] = line._replace(misread=line.misread or error)
            return
        expansions, usual = sum(map(len, expander.log.values())), settings.ready(program)
        yield Meaning(usual, expansions)
        tied = settings.ready(program, reads_ties=True) if self._named else usual
        if len(tied.forms) != len(usual.forms):
            yield Meaning(tied, expansions)

    @property
    def copies(self) -> int:
        return sum(line.is_copy for line in self.lines)

    def checked(self, may_be_empty: bool = False) -> "Derivation":
        """Raises SchemeSyntaxError now for any line, or if there is no step."""
        for number in range(len(self)):
            self.meanings(number)
        if len(self) == 1 + self.copies and not may_be_empty:
            raise self.lines[-1].misread or SchemeSyntaxError(_NO_STEP, self._top)
        return self


def _expressions(data: Sequence[Datum]) -> list[Datum]:
    return [form for form in data if not head_of(form).startswith("define")]


def _named_in(programs: Sequence[Sequence[Datum]], settings: Settings) -> Named:
    """The kinds of object that need names in the first program, and that the author names."""
    if settings.identity != "auto":
        return identified(settings, partial(settings.program, programs[0])).named
    marked = [data for data in programs if any("#" in name.text for name in names_in(data))]
    if not marked:
        return Named()
    needed = identified(settings, partial(settings.program, programs[0])).named
    model, written = settings.setup.model.naming(needed), set[str]()
    for data in marked if needed else ():
        try:
            program = settings.expanded(data, needed)
        except SchemeSyntaxError:  # it is told when the line is judged
            continue
        program = settings.top_level.opened(program) or program
        written.update(content.object_kind for content in objects_in(program, model).values())
    return needed & written
