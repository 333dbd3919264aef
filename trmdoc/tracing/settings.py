"""How a program is read and run."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from trmdoc.errors import OptionError, Position, SchemeSyntaxError
from trmdoc.expanding.hygiene import Expanded, expand
from trmdoc.limits import Limits
from trmdoc.machine.machine import Setup
from trmdoc.machine.model import SCHEME, TopLevel
from trmdoc.machine.naming import with_objects
from trmdoc.machine.orders import APPLICATIVE, ORDERS
from trmdoc.models import DEFAULT_MODEL, MODELS
from trmdoc.models.languages import LANGUAGES, language_in
from trmdoc.models.notations import NOTATIONS
from trmdoc.printing.printer import PRINTERS, Printer
from trmdoc.printing.spelling import PLAIN, Spelling, spelling_of
from trmdoc.reading.data import Datum
from trmdoc.reading.loading import SYNTAXES, Loader
from trmdoc.reading.source import Source
from trmdoc.rules.questions import STEPWISE
from trmdoc.terms.program import Program

IDENTITIES = ("auto", "on", "off")
AND_OR = ("in-place", "stepwise")
GC_POLICIES = ("eager", "steps", "off")


def one_of(what: str, value: object, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise OptionError(f"{what} must be one of {', '.join(choices)}; not {value!r}")
    return value


class Settings(NamedTuple):
    model: str = DEFAULT_MODEL
    order: str = APPLICATIVE.name
    gc: str | int = "eager"
    renaming: bool = True
    syntax: str = "scheme"
    fold_case: bool = False
    limits: Limits = Limits()
    identity: str = "auto"
    lists: str | None = None  # None is the model's own notation
    seed: int = 0
    language: str | None = None  # None is the model's own
    and_or: str = AND_OR[0]
    spelling: Spelling = PLAIN  # see `for_texts`

    def checked(self) -> "Settings":
        """Raises OptionError unless the settings make sense together."""
        one_of("the model", self.model, list(MODELS))
        one_of("the order", self.order, list(ORDERS))
        one_of("the syntax", self.syntax, list(SYNTAXES))
        one_of("identity", self.identity, IDENTITIES)
        if self.lists is not None:
            one_of("lists", self.lists, list(NOTATIONS))
        one_of("the language", self.language or SCHEME.name, list(LANGUAGES))
        one_of("and-or", self.and_or, AND_OR)
        readers = [name for name, model in MODELS.items() if self.syntax in model.syntaxes]
        if self.model not in (*readers, DEFAULT_MODEL):  # the default gives way
            raise OptionError(f"the {self.syntax} syntax belongs to the {readers[0]} model")
        model = self.model if self.model in readers else readers[0]
        one_of(
            f"in the {model} model, the order", self.order, [o.name for o in MODELS[model].orders]
        )
        if self.gc not in GC_POLICIES and not (type(self.gc) is int and self.gc > 0):
            raise OptionError(f"gc must be eager, steps, off or a number of steps; not {self.gc!r}")
        if type(self.renaming) is not bool or type(self.fold_case) is not bool:
            raise OptionError("renaming and fold_case must be True or False")
        for name, value in (*self.limits._asdict().items(), ("seed", self.seed)):
            if type(value) is not int or value < 0:
                raise OptionError(f"{name} must be a whole number; not {value!r}")
        return self._replace(model=model, language=self.language or MODELS[model].language.name)

    def for_texts(self, *texts: str) -> "Settings":
        """A header in one of a program's texts sets the language, and they set its spelling."""
        name = next(filter(None, map(language_in, texts)), self.language)
        language = LANGUAGES[name] if name and self.syntax == "scheme" else SCHEME
        spelling = spelling_of(texts, language.abbreviates_lists) if language.is_teaching else PLAIN
        return self._replace(language=language.name, spelling=spelling)

    @property
    def setup(self) -> Setup:
        model = MODELS[self.model]
        model = model.varied(
            language=LANGUAGES[self.language] if self.language else model.language,
            lists=NOTATIONS.get(self.lists or ""),
            stepwise=STEPWISE if self.and_or == "stepwise" else (),
        )
        tracks_garbage = model.drops_garbage and self.gc != "off"
        return Setup(
            model,
            ORDERS[self.order],
            self.renaming,
            self.limits,
            tracks_garbage,
            self.seed,
            self.spelling,
        )

    @property
    def top_level(self) -> TopLevel:
        return MODELS[self.model].top_level

    def loader(self, root: Path) -> Loader:
        return Loader(root, self.limits, self.syntax, self.fold_case, self.spelling.is_teaching)

    def printer(self) -> Printer:
        return PRINTERS[self.syntax](self.spelling)

    def expansion(self, data: Sequence[Datum], named: frozenset[str] = frozenset()) -> Expanded:
        return expand(data, self.setup.model.naming(named).dialect, self.limits)

    def expanded(self, data: Sequence[Datum], named: frozenset[str] = frozenset()) -> Program:
        return self.expansion(data, named).program

    def ready(self, program: Program, reads_ties: bool = False) -> Program:
        """An expanded program, as the machine starts from it."""
        if not program.named:
            return self.top_level.arranged(program)
        row = self.top_level.opened(program)
        program = with_objects(row or program, self.setup.model.naming(program.named), reads_ties)
        return program if row else self.top_level.arranged(program)

    def program(self, data: Sequence[Datum], named: frozenset[str] = frozenset()) -> Program:
        return self.ready(self.expanded(data, named))


def read_forms(source: Source, loader: Loader) -> list[Datum]:
    """Like `Loader.read`, for a source that must hold something to run."""
    if data := loader.read(source):
        return data
    raise SchemeSyntaxError("There is no program here.", Position(source.file, source.line, 1))
