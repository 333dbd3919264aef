"""How a program is read and run."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from trmdoc.errors import OptionError, Position, SchemeSyntaxError
from trmdoc.expanding.hygiene import Expanded, expand
from trmdoc.limits import Limits
from trmdoc.machine.machine import Setup
from trmdoc.machine.model import TopLevel
from trmdoc.machine.naming import with_objects
from trmdoc.machine.orders import APPLICATIVE, ORDERS
from trmdoc.models import DEFAULT_MODEL, MODELS
from trmdoc.models.notations import NOTATIONS
from trmdoc.printing.printer import PRINTERS, Printer
from trmdoc.reading.data import Datum
from trmdoc.reading.loading import READERS, Loader
from trmdoc.reading.source import Source
from trmdoc.rules.definitions import collect
from trmdoc.terms.program import Program

IDENTITIES = ("auto", "on", "off")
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

    def checked(self) -> "Settings":
        """Raises OptionError unless the settings make sense together."""
        one_of("the model", self.model, list(MODELS))
        one_of("the order", self.order, list(ORDERS))
        one_of("the syntax", self.syntax, list(READERS))
        one_of("identity", self.identity, IDENTITIES)
        if self.lists is not None:
            one_of("lists", self.lists, list(NOTATIONS))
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
        return self._replace(model=model)

    @property
    def setup(self) -> Setup:
        model = MODELS[self.model]
        model = model.writing(NOTATIONS[self.lists]) if self.lists else model
        tracks_garbage = collect in model.rules and self.gc != "off"
        return Setup(
            model, ORDERS[self.order], self.renaming, self.limits, tracks_garbage, self.seed
        )

    @property
    def top_level(self) -> TopLevel:
        return MODELS[self.model].top_level

    def loader(self, root: Path) -> Loader:
        return Loader(root, self.limits, self.syntax, self.fold_case)

    def printer(self) -> Printer:
        return PRINTERS[self.syntax]()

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
