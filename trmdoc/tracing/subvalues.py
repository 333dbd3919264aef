"""What each subterm of a form comes to, found by watching the rest of the run."""

from trmdoc.machine.context import Context
from trmdoc.machine.machine import Machine, Setup
from trmdoc.machine.rule import Rewrite
from trmdoc.terms.nodes import Term
from trmdoc.terms.program import Program
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper

Path = tuple[int, ...]
_MOST_WATCHED = 500  # subterms, the outermost


def values_of_subterms(program: Program, settings: Settings, step: int) -> dict[Path, Term]:
    """Of the form that is being evaluated after a step. One that is never evaluated has none."""
    machine = _Watcher(program, settings.setup)
    run = Stepper(program, settings, is_trial=True, machine=machine)
    while run.steps < step and run.advance():
        pass
    machine.watch()
    while machine.places and run.advance():
        pass
    return machine.found


class _Watcher(Machine):
    def __init__(self, program: Program, setup: Setup) -> None:
        super().__init__(program, setup)
        self.found: dict[Path, Term] = {}
        self.places: dict[Path, Path] = {}  # where each subterm that has no value yet stands by now

    def watch(self) -> None:
        subterms: list[tuple[Path, Term]] = [((), self.form.term)]
        for path, term in subterms:  # it grows
            if not term.is_value and len(subterms) < _MOST_WATCHED:
                subterms += (((*path, index), part) for index, part in enumerate(term.parts))
        self.places = {path: path for path, term in subterms if term.parts and not term.is_value}
        self._watched, self._longest = self.written, len(subterms[-1][0])
        self.on_return = self._returned

    def _path(self, context: Context) -> Path | None:
        path: list[int] = []
        while context and len(path) <= self._longest:
            _, index, context = context
            path.append(index)
        return None if context or self.written is not self._watched else tuple(reversed(path))

    def _returned(self, context: Context, value: Term) -> None:
        here = self._path(context)
        for path in [path for path, place in self.places.items() if place == here]:
            self.found[path] = value
            del self.places[path]

    def commit(self, rewrite: Rewrite) -> None:
        if rewrite.term is None:
            self.places = {} if rewrite.program else self.places
        elif self.places and (here := self._path(self.context)) is not None:
            self._follow(here, rewrite.term)
        super().commit(rewrite)

    def _follow(self, here: Path, result: Term) -> None:
        """A part of the redex may live on as the result, as a branch does, or as a part of that."""
        moved: dict[Term, Path] = {part: (i,) for i, part in enumerate(result.parts)} | {result: ()}
        for path, place in [*self.places.items()]:
            if len(place) > len(here) and place[: len(here)] == here:
                index, *rest = place[len(here) :]
                if (new := moved.get(self.focus.parts[index])) is None:
                    del self.places[path]
                else:
                    self.places[path] = (*here, *new, *rest)
