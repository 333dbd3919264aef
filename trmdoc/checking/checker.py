"""Checking the steps of a derivation, in any legal order and up to renaming."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise, product, takewhile
from typing import NamedTuple

from trmdoc.checking.derivation import Written
from trmdoc.machine.moves import Explorer, Move
from trmdoc.printing.layout import flat
from trmdoc.printing.phrase import Phrase
from trmdoc.rules.definitions import OUT_OF_REACH, collect
from trmdoc.terms.canonical import Key
from trmdoc.terms.nodes import Define, Term
from trmdoc.terms.program import Program, defined_names, is_value_definition, live_names
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper
from trmdoc.wording import Plural

_SEARCH_BUDGET = 150_000  # nodes of all the programs looked at, for one -->*
_HINT_BUDGET = 10_000  # the same, for telling a skipped step from a wrong one
_MOST_SUGGESTIONS = 4


class Suggestion(NamedTuple):
    rule: str
    program: str


class Verdict(NamedTuple):
    """What is known about one arrow."""

    is_right: bool
    rule: str = ""
    sentence: Phrase | None = None
    could_follow: Sequence[Suggestion] = ()


def check(
    derivation: Sequence[Written], settings: Settings, past: int | None = None
) -> Iterator[Verdict]:
    """A verdict for each arrow, up to the first that is wrong, unless that is step `past`."""
    checker = _Checker(settings, derivation[0].program)
    for step, (before, after) in enumerate(pairwise(derivation), 1):
        verdicts = (checker.judge(*pair) for pair in product(_readings(before), _readings(after)))
        first = next(verdicts)
        yield (verdict := next((each for each in chain([first], verdicts) if each.is_right), first))
        if not verdict.is_right and step != past:
            return


def _readings(written: Written) -> list[Written]:
    """A mutator right after the definitions may be the next step, or only close a cycle."""
    tied = written.tied
    has_ties = tied and len(tied.forms) != len(written.program.forms)
    return [written, written._replace(program=tied)] if tied and has_ties else [written]


def final_value(derivation: Sequence[Written], settings: Settings) -> str | None:
    """As Scheme writes it, if the last program is a value."""
    last = Explorer(settings.setup).collected(_readings(derivation[-1])[-1].program)
    no_steps = settings._replace(limits=settings.limits._replace(limit=0))
    return Stepper(last, no_steps, is_trial=True).finish().value


class _Checker:
    def __init__(self, settings: Settings, first: Program) -> None:
        self.settings = settings
        self.explorer = Explorer(settings.setup)
        self.has_garbage = collect in settings.setup.model.rules
        self.original_names = _defined(self.explorer.settled(first))

    def understood(self, written: Written) -> Program:
        """An author may put a new definition anywhere, but it counts from the start."""
        program = self.explorer.settled(written.program)

        def is_original(form: Term) -> bool:
            return not is_value_definition(form) or form.variable in self.original_names

        start = len(list(takewhile(is_value_definition, program.forms)))
        forms = (*program.forms[:start], *sorted(program.forms[start:], key=is_original))
        return program if _repeated_definitions(program) else program._replace(forms=forms)

    def judge(self, before: Written, after: Written) -> Verdict:
        start, goal = self.understood(before), self.understood(after)
        if after.is_leap and self.distance(start, goal, _SEARCH_BUDGET) is not None:
            return Verdict(True, sentence=Phrase("Several steps."))
        is_unchanged = self.matches(start, goal)
        if is_unchanged and self.has_garbage and len(goal.forms) < len(start.forms):
            dropped = sorted(_defined(start) - _defined(goal))
            return Verdict(True, collect.name, Phrase(OUT_OF_REACH, dropped))
        moves = list(self.explorer.moves(start))
        for move in moves:
            if self.matches(move.program, goal):
                # The rule's sentence would confuse if the author chose other fresh names.
                same_names = _defined(self.explorer.collected(move.program)) <= _defined(goal)
                return Verdict(True, move.rule.name, move.sentence if same_names else None)
        if is_unchanged and after.expansions < before.expansions:
            return Verdict(True, sentence=Phrase("A derived form is written out."))
        reason = self.fault(start, goal, moves, after.is_leap, is_unchanged)
        return Verdict(False, sentence=reason, could_follow=self.suggestions(start, moves))

    def matches(self, known: Program, written: Program) -> bool:
        """The same but for names, and for garbage that the author dropped."""
        key, garbage = self.explorer.key, self.explorer.garbage
        known = self.explorer.settled(known)
        if key(known) != key(written):
            # Dropping garbage can uncover an outer `letrec`.
            return key(self.explorer.collected(known)) == key(written)
        candidates = garbage(known)
        for name in garbage(written):
            wanted = key(written, [name])
            likeliest_first = sorted(candidates, key=lambda other: other != name)
            if not any(key(known, [other]) == wanted for other in likeliest_first):
                return False
        return True

    def fault(
        self,
        start: Program,
        goal: Program,
        moves: Sequence[Move],
        is_leap: bool,
        is_unchanged: bool,
    ) -> Phrase:
        if is_unchanged:
            return Phrase("This is the same program as before.")
        if not moves:
            if self.explorer.is_value(start):
                return Phrase("The program before this has its value, so nothing follows.")
            return Phrase("The program before this is stuck, so nothing follows.")
        if missing := sorted(live_names(goal.forms) & _defined(start) - _defined(goal)):
            return Phrase("{names} must still be defined: each line is a whole program.", missing)
        if not is_leap and (steps := self.distance(start, goal, _HINT_BUDGET) or 0) > 1:
            return Phrase(
                Plural(
                    "This skips steps: it takes {count} step to get here."
                    " Write them out, or use `-->*`.",
                    "This skips steps: it takes {count} steps to get here."
                    " Write them out, or use `-->*`.",
                    steps,
                )
            )
        if self.captures(start, goal, moves):
            return Phrase("A variable is captured: a name had to be changed to a fresh one.")
        if is_leap:
            return Phrase("No sequence of steps was found that leads here.")
        return Phrase("No rule gives this.")

    def captures(self, start: Program, goal: Program, moves: Sequence[Move]) -> bool:
        """Whether the step is what would happen if nothing were renamed."""
        if _repeated_definitions(goal) > _repeated_definitions(start):
            return True
        careless = Explorer(self.settings.setup._replace(renaming=False))
        results = {self.explorer.key(move.program) for move in careless.moves(start)}
        return self.explorer.key(goal) in results - {self.explorer.key(m.program) for m in moves}

    def suggestions(self, start: Program, moves: Sequence[Move]) -> list[Suggestion]:
        """The programs that could follow, without the definitions that they leave as they were."""
        printer, top = self.settings.printer(), self.settings.top_level
        unchanged = {printer.text(form) for form in start.forms if is_value_definition(form)}
        found = []
        for move in sorted(moves, key=lambda move: not move.is_needed)[:_MOST_SUGGESTIONS]:
            *forms, last = self.explorer.collected(move.program).forms
            kept = (f for f in forms if top.is_one_expression or printer.text(f) not in unchanged)
            text = " ".join(map(flat, top.docs(printer, [*kept, last])))
            found.append(Suggestion(move.rule.name, text if len(text) < 300 else text[:300] + " …"))
        return list(dict.fromkeys(found))

    def distance(self, start: Program, goal: Program, budget: int) -> int | None:
        """The number of steps on a way from one to the other, if one is found."""
        wanted = self.explorer.key(goal)
        steps = self._by_running(start, wanted, budget)
        return self._by_search(start, wanted, budget) if steps is None else steps

    def _by_running(self, start: Program, wanted: Key, budget: int) -> int | None:
        """Each row is compared while the budget lasts, and after that only the last."""
        stepper = Stepper(start, self.settings._replace(gc="eager"), is_trial=True)
        while self._key_of(stepper, start) != wanted:
            if stepper.outcome:
                return None
            budget -= stepper.machine.store.size
            stepper.advance()
            if budget <= 0:
                stepper.finish()
        return stepper.steps

    def _key_of(self, stepper: Stepper, start: Program) -> Key:
        forms = tuple(form.term for form in stepper.machine.row())
        return self.explorer.key(start._replace(forms=forms))

    def _by_search(self, start: Program, wanted: Key, budget: int) -> int | None:
        """Best first: a program that has more nodes in common with the goal is tried sooner."""
        nodes, tiebreak = Counter(wanted), count()
        seen = {self.explorer.key(start)}
        queue = [(0.0, next(tiebreak), 0, 0.0, start)]
        while queue and budget > 0:
            _, _, length, cost, program = heapq.heappop(queue)
            for move in self.explorer.moves(program):
                after = self.explorer.collected(move.program)
                if (key := self.explorer.key(after)) == wanted:
                    return length + 1
                budget -= len(key)
                if key not in seen:
                    seen.add(key)
                    spent = cost + (0.2 if move.is_needed else 8)
                    distance = (nodes - Counter(key)).total() + (Counter(key) - nodes).total() / 8
                    heapq.heappush(
                        queue, (spent + distance, next(tiebreak), length + 1, spent, after)
                    )
        return None


def _defined(program: Program) -> set[str]:
    return defined_names(program.forms)


def _repeated_definitions(program: Program) -> int:
    return sum(isinstance(form, Define) for form in program.forms) - len(_defined(program))
