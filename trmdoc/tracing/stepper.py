"""Running a program one step at a time, with its limits and its policy on garbage."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from trmdoc.builtins.output import printed, written
from trmdoc.builtins.table import IdentityError, StuckError
from trmdoc.limits import ADVICE, EXCESS, LimitError
from trmdoc.machine.context import Context, Form, unstarted
from trmdoc.machine.machine import Machine
from trmdoc.machine.moves import Explorer, state_of
from trmdoc.machine.ordering import Tie, runnable
from trmdoc.machine.rule import Rewrite, Rule
from trmdoc.printing.phrase import Amount, Phrase, Words
from trmdoc.rules.definitions import collect
from trmdoc.terms.canonical import Key
from trmdoc.terms.nodes import Define, Term
from trmdoc.terms.program import Program
from trmdoc.tracing.settings import Settings
from trmdoc.wording import Plural

Outcome = Literal["value", "stuck", "limit"]
_LOOP_BUDGET = 20_000  # nodes of all the rows that are compared


class Snapshot(NamedTuple):
    """The program after a step. It shares its terms with the machine, so it is cheap."""

    step: int
    rule: Rule | None
    sentence: Phrase | None
    dropped: list[str]
    assigned: Define | None
    definitions: tuple[Define, ...]
    ties: Sequence[Tie]  # what a real Scheme needs after those, to close their cycles
    order: Sequence[Form]  # every form, if they do not stand as below
    forms: list[Form]  # the unfinished ones; the focus of the first is the next redex
    produced: tuple[Term, Context] | None  # the form, as written, and the place of the new subterm
    size: int
    writes: int  # how many pieces of output there have been
    outcome: Outcome | None  # on the last step
    has_redex: bool  # False for a value, and when the next step only collects garbage
    doomed: Sequence[str] = ()  # what the next step drops, if that is all it does

    @property
    def whole(self) -> Sequence[Form]:
        """Every form, in the order of the row."""
        return self.order or [*map(unstarted, self.definitions), *self.forms]


class Stepper:
    def __init__(
        self,
        program: Program,
        settings: Settings,
        is_trial: bool = False,
        machine: Machine | None = None,
    ) -> None:
        """Nobody reads the message of a trial, so no effort is spent on it."""
        self.settings = settings
        self.program = program
        self._is_trial = is_trial
        self.machine = machine or Machine(program, settings.setup)
        self.machine.find_redex()
        self.steps = 0
        self.outcome: Outcome | None = None
        self.reason: Phrase | None = None  # why there is no value
        self.error: StuckError | None = None
        self.limit_met: str | None = None
        self.value: str | None = None  # as Scheme writes it
        self.shown = ""  # the same, as the language shows a result
        self.rule: Rule | None = None
        self.rewrite: Rewrite | None = None
        self._limit = settings.limits.limit
        self._written: Term | None = None
        self._context: Context = None
        self._dropped: list[str] = []
        self._dropped_at = 0
        gc = settings.gc if self.machine.store.references else "off"
        self._collects_as_steps = gc == "steps"
        self._period = 1 if gc == "eager" else gc if isinstance(gc, int) else 0

    def advance(self) -> bool:
        """Take a step. If there is none to take, settle the outcome and return False."""
        machine = self.machine
        try:
            if self._collects_as_steps and (garbage := machine.store.take_garbage()):
                rule, rewrite = collect, collect.apply(garbage, machine)
                if self.steps >= self._limit:
                    raise LimitError("limit")
                machine.collect(garbage)
                self._dropped, self._dropped_at = garbage, self.steps + 1
            elif machine.finished:
                self.value = written(machine, machine.value)
                is_teaching = machine.spelling.is_teaching
                self.shown = printed(machine, machine.value) if is_teaching else self.value
                return self._end("value")
            else:
                rule, rewrite = machine.propose()
                if self.steps >= self._limit:
                    raise LimitError("limit")
                form, context = machine.written, machine.context
                machine.commit(rewrite)
                self._written, self._context = form, context
        except StuckError as stuck:
            self.error = stuck
            return self._end("stuck", _with_subterm(stuck.reason, machine.focus))
        except LimitError as error:
            self.limit_met = error.name
            return self._end("limit", self._about_limit(error.name))
        machine.steps = self.steps = self.steps + 1
        self.rule, self.rewrite = rule, rewrite
        if self._period and self.steps % self._period == 0:
            self.collect()
        return True

    @property
    def want(self) -> IdentityError | None:
        return self.error if isinstance(self.error, IdentityError) else None

    def excess(self, limit: str) -> Phrase:
        most = getattr(self.settings.limits, limit)
        return Phrase(EXCESS[limit], Amount(most))

    def _about_limit(self, name: str) -> Phrase:
        if name == "limit" and not self._is_trial and (period := self._period_of_rows()):
            again = Plural(
                "It would never end: the same row comes back every step.",
                "It would never end: the same row comes back every {count} steps.",
                period,
            )
            return self.excess(name).then(Phrase(again))
        return self.excess(name).then(Phrase(ADVICE, Words(name.replace("_", "-"))))

    def _period_of_rows(self) -> int:
        """Found by going on for a while in a second machine; 0 if no row is seen to come back."""
        if not self.machine.analysis.is_repeatable:
            return 0
        # Read afresh, a row would have its deferred arguments evaluated.
        restarts = self.settings.setup.order.defers_arguments
        start = self.program if restarts else state_of(self.machine, self.program)
        again = Stepper(start, self.settings, is_trial=True)
        explorer = Explorer(self.settings.setup)
        seen: dict[Key, int] = {}
        budget = _LOOP_BUDGET
        while (budget := budget - again.machine.store.size) > 0 and again.advance():
            row = state_of(again.machine, start)._replace(is_settled=True)
            if again.rule is collect:  # keys disregard garbage
                continue
            if period := again.steps - seen.setdefault(explorer.key(row), again.steps):
                return period
        return 0

    def collect(self) -> None:
        """Drop garbage as part of the step just taken."""
        while garbage := self.machine.store.take_garbage():
            self._dropped = garbage + self.dropped
            self._dropped_at = self.steps
            self.machine.collect(garbage)

    @property
    def dropped(self) -> list[str]:
        return self._dropped if self._dropped_at == self.steps else []

    def _end(self, outcome: Outcome, reason: Phrase | None = None) -> bool:
        if self._period and self.steps:
            self.collect()
        self.outcome, self.reason = outcome, reason
        return False

    @property
    def message(self) -> str | None:
        return self.reason.text(self.settings.printer()) if self.reason else None

    def interrupt(self) -> None:
        self._end("limit", Phrase("Interrupted at step {step}.", self.steps))

    def finish(self) -> "Stepper":
        while self.outcome is None and self.advance():
            pass
        return self

    def snapshot(self) -> Snapshot:
        machine, rewrite = self.machine, self.rewrite
        has_result = rewrite is not None and rewrite.term is not None
        definitions, unfinished = [*machine.store.definitions.values()], machine.unfinished
        order = machine.row(unfinished) if machine.demands else ()
        ties: Sequence[Tie] = ()
        if machine.demands:
            definitions = [d for d in definitions if d.variable not in machine.demands.under_way]
        elif machine.heap.kinds:
            definitions, ties = runnable(definitions, machine.heap.kinds)
        return Snapshot(
            self.steps,
            self.rule,
            rewrite.sentence if rewrite else None,
            self.dropped,
            rewrite.assigned if rewrite else None,
            tuple(definitions),
            ties,
            order,
            unfinished,
            (self._written, self._context) if has_result and self._written else None,
            machine.store.size,
            len(machine.output),
            self.outcome,
            not machine.finished,
        )


def _with_subterm(reason: Phrase, redex: Term) -> Phrase:
    """The reason for a variable names it already."""
    if not redex.parts:
        return reason
    return Phrase("{term} has no value.", redex).then(reason)
