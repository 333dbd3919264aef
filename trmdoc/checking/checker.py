"""Judging the steps of a derivation, in any legal order and up to renaming."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product, takewhile

from trmdoc.checking.derivation import Derivation, Meaning, Written
from trmdoc.checking.faults import MOST_SUGGESTIONS, Fault, miscopied, repeated_definitions, wrong
from trmdoc.checking.verdict import Verdict
from trmdoc.checking.ways import THOROUGH, Ways
from trmdoc.printing.phrase import Phrase, Words
from trmdoc.reading.data import Name
from trmdoc.rules.definitions import OUT_OF_REACH, collect
from trmdoc.terms.nodes import Term
from trmdoc.terms.program import Program, defined_names, is_value_definition
from trmdoc.tracing.stepper import Stepper


class Checker:
    def __init__(
        self, derivation: Derivation, in_order: bool = False, allows_leaps: bool = True
    ) -> None:
        self.derivation, self.settings = derivation, derivation.settings
        self.allows_leaps = allows_leaps
        self.ways = Ways(self.settings, derivation.meanings(0)[0].program, in_order)
        self.explorer = self.ways.explorer
        self.understood = cache(self._understood)
        self.forgotten: dict[str, Term] = {}  # definitions that the author dropped too soon

    def verdicts(self) -> Iterator[Verdict]:
        """One for each later line. After a slip, a student may go on from what was meant."""
        meant: list[Meaning] = []
        for number in range(1, len(self.derivation)):
            starts = [*self.derivation.meanings(number - 1), *meant]
            yield (verdict := self._verdict(starts, number))
            if verdict.is_right or verdict.steps or not self.derivation.is_forgiving:
                meant = []
            elif self.derivation.lines[number].is_copy:
                meant = starts
            else:
                programs = (self.understood(each.program) for each in starts[:MOST_SUGGESTIONS])
                meant = [Meaning(m.program) for each in programs for m in self.ways.moves(each)]

    def accepts(self, number: int) -> bool:
        return bool(self._any_approval(self.derivation.meanings(number - 1), number))

    def _any_approval(self, starts: Sequence[Meaning], number: int) -> Verdict | None:
        pairs = product(starts, self.derivation.meanings(number))
        before, after = self.derivation.lines[number - 1 : number + 1]
        return next(filter(None, (self._approval(*pair, before, after) for pair in pairs)), None)

    def _verdict(self, starts: Sequence[Meaning], number: int) -> Verdict:
        goals, after = self.derivation.meanings(number), self.derivation.lines[number]
        if after.misread:
            return unreadable(after)
        if approval := self._any_approval(starts, number):
            return approval
        if not starts:
            return wrong(Phrase("No rule gives this."))
        start, goal = (self.understood(each[0].program) for each in (starts, goals))
        if after.is_copy:
            return miscopied(start, goal, self.ways)
        fault = Fault(start, goal, self.ways)
        if self._matches(start, goal, after) and not after.is_leap:
            verdict = wrong(Phrase("This is the same program as before."))
        else:
            verdict = fault.verdict(after.is_leap, self.allows_leaps)
        if fault.undefined and self.derivation.is_forgiving:  # so that the slip costs only once
            values = filter(is_value_definition, start.forms)
            self.forgotten |= {f.variable: f for f in values if f.variable not in _defined(goal)}
            self.understood.cache_clear()
        return verdict._replace(could_follow=fault.suggestions())

    def _approval(
        self, old: Meaning, new: Meaning, before: Written, after: Written
    ) -> Verdict | None:
        start, goal = self.understood(old.program), self.understood(new.program)
        if after.is_copy:
            return Verdict(True, steps=0) if self.ways.key(start) == self.ways.key(goal) else None
        if _says_it_is_stuck(after) and not any(self.ways.next_moves(start)):
            is_stuck = not self.explorer.is_value(start)
            return Verdict(True, sentence=Phrase("It is stuck."), steps=0) if is_stuck else None
        if after.is_leap and not self.allows_leaps:
            return None
        if after.is_leap and (steps := self.ways.distance(start, goal, THOROUGH)) is not None:
            return Verdict(True, sentence=Phrase("Several steps."), steps=steps)
        is_unchanged = self._matches(start, goal, after)
        if is_unchanged and self.explorer.setup.model.drops_garbage:
            unsaid = {*self.explorer.garbage(goal)} & after.implied - before.implied
            if unsaid or len(goal.forms) < len(start.forms):
                dropped = sorted(_defined(start) - _defined(goal) | unsaid)
                return Verdict(True, collect.name, Phrase(OUT_OF_REACH, dropped))
        for move in self.ways.moves(start):
            if self._matches(move.program, goal, after):
                # The rule's sentence would confuse if the author chose other fresh names.
                others = _defined(move.program) - _defined(goal)
                is_alike = not others or not others & _defined(
                    self.explorer.collected(move.program)
                )
                return Verdict(True, move.rule.name, move.sentence if is_alike else None)
        if is_unchanged and new.expansions < old.expansions:
            return Verdict(True, sentence=Phrase("A derived form is written out."))
        return None

    def _understood(self, program: Program) -> Program:
        """An author may put a new definition anywhere, but it counts from the start."""
        program, original = self.explorer.settled(program), _defined(self.ways.first)
        if missing := [f for name, f in self.forgotten.items() if name not in _defined(program)]:
            restored = program._replace(forms=(*missing, *program.forms), is_settled=False)
            program = self.explorer.settled(restored)

        def is_original(form: Term) -> bool:
            return not is_value_definition(form) or form.variable in original

        start = len(list(takewhile(is_value_definition, program.forms)))
        forms = (*program.forms[:start], *sorted(program.forms[start:], key=is_original))
        return program if repeated_definitions(program) else program._replace(forms=forms)

    def _matches(self, known: Program, program: Program, line: Written) -> bool:
        """The same but for names, and for garbage that the author dropped."""
        key, garbage = self.explorer.key, self.explorer.garbage
        known = self.explorer.settled(known)
        if self.ways.key(known) != self.ways.key(program):
            # Dropping garbage can uncover an outer `letrec`, or leave a name one definition.
            if not (self.settings.top_level.is_one_expression or repeated_definitions(known)):
                return False
            return key(self.explorer.collected(known)) == self.ways.key(program)
        for name in {*garbage(program)} - line.implied - self.forgotten.keys():
            wanted = key(program, [name])
            likeliest_first = sorted(garbage(known), key=lambda other: other != name)
            if not any(key(known, [other]) == wanted for other in likeliest_first):
                return False
        return True

    def last_program(self) -> Program:
        """That of the last line which can be read."""
        meanings = map(self.derivation.meanings, reversed(range(len(self.derivation))))
        return self.explorer.collected(self.understood(next(filter(None, meanings))[-1].program))

    def final_value(self) -> str | None:
        """As Scheme writes it, if the last program is a value."""
        no_steps = self.settings._replace(limits=self.settings.limits._replace(limit=0))
        return Stepper(self.last_program(), no_steps, is_trial=True).finish().value


def unreadable(line: Written) -> Verdict:
    assert line.misread
    return wrong(Phrase("It cannot be read. {reason}", Words(line.misread.message)))


def _says_it_is_stuck(line: Written) -> bool:
    return [datum.text for datum in line.data if isinstance(datum, Name)] in (["stuck"], ["error"])


def _defined(program: Program) -> set[str]:
    return defined_names(program.forms)
