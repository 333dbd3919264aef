"""Marking a whole derivation: the verdicts on its steps, in words, and a score."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from trmdoc.checking.checker import Checker, unreadable
from trmdoc.checking.derivation import Derivation
from trmdoc.checking.lines import Line, divisions
from trmdoc.checking.verdict import Verdict
from trmdoc.errors import OptionError, Position, SchemeSyntaxError
from trmdoc.models import MODELS
from trmdoc.reading.data import Datum
from trmdoc.reading.loading import Loader
from trmdoc.reading.source import Source
from trmdoc.tracing.settings import Settings
from trmdoc.wording import counted_steps, say

_MOST_FAULTS = 50  # in one file; each takes a search


class Task(NamedTuple):
    """What a derivation is held to."""

    settings: Settings
    loader: Loader
    given: Sequence[Datum] = ()
    start: Sequence[Datum] = ()
    in_order: bool = False
    single_steps: bool = False
    finish: bool = False
    continues_after_fault: bool = False

    def derivation(self, lines: Sequence[Line], is_forgiving: bool = False) -> Derivation:
        return Derivation(lines, self.settings, self.loader, self.given, self.start, is_forgiving)

    def checker(self, derivation: Derivation) -> Checker:
        return Checker(derivation, self.in_order, not self.single_steps)


class Finding(NamedTuple):
    step: int  # 0 is the first program
    position: Position
    verdict: Verdict
    message: str


class Mark(NamedTuple):
    findings: Sequence[Finding]
    right: int
    wrong: int
    missing: int
    is_value: bool  # its last program

    @property
    def score(self) -> float:
        return round(self.right / max(1, self.right + self.wrong + self.missing), 3)

    @property
    def fault(self) -> Finding | None:
        return next((each for each in self.findings if not each.verdict.is_right), None)


def mark(source: Source, task: Task) -> Mark:
    """Of the ways to cut it into lines, the best counts. Raises SchemeSyntaxError."""
    marks = (_Marker(lines, task).mark() for lines in divisions(source, task.settings.limits))
    return max(marks, key=lambda each: (not each.fault, each.score))


class _Marker:
    def __init__(self, lines: Sequence[Line], task: Task) -> None:
        self.lines, self.task = lines, task
        self.derivation = task.derivation(lines, is_forgiving=task.continues_after_fault)
        self.derivation.checked(may_be_empty=bool(task.start and task.finish))
        self.checker = task.checker(self.derivation)
        self.right = self.wrong = self.missing = self.faults = 0
        self.has_reached_the_end = self.starts_elsewhere = self.is_aside = False

    def mark(self) -> Mark:
        findings = [*self.findings()]
        is_value = self.has_reached_the_end and self.checker.final_value() is not None
        if self.has_reached_the_end and self.task.finish and not is_value:
            findings += self.unfinished()
        has_leaps = any(each.verdict.is_right and each.verdict.steps for each in findings)
        has_drifted = any(each.verdict.drift for each in findings)
        if self.wrong and not has_leaps and (length := self.length()):
            # A wrong line must not pay, by making the derivation longer or much shorter.
            if self.task.start:
                self.right = min(self.right, max(length - self.wrong, 0))
            if has_drifted and (is_value or self.task.finish or self.starts_elsewhere):
                self.missing = max(self.missing, length - self.right - self.wrong)
        return Mark(findings, self.right, self.wrong, self.missing, is_value)

    def findings(self) -> Iterator[Finding]:
        lines = self.derivation.lines
        if lines[0].misread:
            yield self.finding(0, unreadable(lines[0]))
        for number, verdict in enumerate(self.checker.verdicts(), 1):
            yield self.finding(number, verdict)
            self.starts_elsewhere = lines[number].is_copy and bool(verdict.drift)
            if self.starts_elsewhere or (self.faults and not self.task.continues_after_fault):
                return
            if self.faults >= _MOST_FAULTS:
                self.wrong += len(lines) - 1 - number
                return
        self.has_reached_the_end = True

    def finding(self, number: int, verdict: Verdict) -> Finding:
        line, step = self.derivation.lines[number], number - self.derivation.copies
        follows_aside = self.is_aside and verdict.is_right and self.checker.accepts(number)
        self.is_aside = follows_aside or verdict.drift == "aside"
        if not follows_aside:  # steps of another program earn nothing
            self.count(verdict, line.is_copy)
        if verdict.is_right:
            rule = f" ({verdict.rule})" if verdict.rule else ""
            return Finding(step, line.position, verdict, f"step {step} is right{rule}.")
        message = complaint(step, verdict, self.task.settings)
        if not self.faults:
            message += " " + about_models(self.lines, number, self.task, not line.misread)
        self.faults += 1
        place = Position(line.misread.file, line.misread.line, 1) if line.misread else line.position
        return Finding(step, place, verdict, message)

    def count(self, verdict: Verdict, is_copy: bool) -> None:
        if verdict.is_right:
            self.right += 0 if verdict.steps == 0 else 1
        elif verdict.steps is None:
            self.wrong += 1
        elif is_copy:
            self.missing += verdict.steps
        else:
            self.right += 1
            self.missing += verdict.steps - 1

    def length(self) -> int:
        """How many steps the first program takes, if it ends."""
        run = self.checker.ways.run_from(self.checker.ways.first).finish()
        return 0 if run.outcome == "limit" else run.steps

    def unfinished(self) -> Iterator[Finding]:
        ways, last = self.checker.ways, self.checker.last_program()
        run = ways.run_from(last).finish()
        if not run.steps:
            return
        so_far = self.right + self.wrong + self.missing
        left = run.steps
        if self.wrong or run.outcome == "limit":  # a slip may have made it far longer
            left = max(1, min(left, self.length() - so_far))
        self.missing += left
        steps = say(counted_steps(left))
        message = f"unfinished. It has {steps} to go, in the {self.task.settings.model} model."
        if run.outcome == "limit":
            message = f"unfinished. Its last program does not end within {run.steps:,} steps."
        step = len(self.derivation) - self.derivation.copies
        yield Finding(step, self.derivation.lines[-1].position, Verdict(False), message)


def complaint(step: int, verdict: Verdict, settings: Settings) -> str:
    """What is wrong with a step, and what could have stood there, on one line."""
    reason = verdict.sentence.text(settings.printer()) if verdict.sentence else ""
    choices = " or ".join(f"`{program}` ({rule})" for rule, program in verdict.could_follow)
    place = f"step {step}" if step else "the first program"
    return f"{place} is wrong. {reason}" + f" What could follow: {choices}." * bool(choices)


def about_models(lines: Sequence[Line], number: int, task: Task, is_readable: bool = True) -> str:
    """Which model refused a line, and which others would accept it."""
    others = [name for name in MODELS if name != task.settings.model and is_readable]
    accepting = [name for name in others if _accepts(name, lines, number, task)]
    hint = f"; the {' or '.join(accepting)} model would accept this step" * bool(accepting)
    return f"Judged by the {task.settings.model} model{hint}."


def _accepts(model: str, lines: Sequence[Line], number: int, task: Task) -> bool:
    with suppress(SchemeSyntaxError, OptionError):
        language = task.settings.language
        is_usual = language == MODELS[task.settings.model].language.name
        settings = task.settings._replace(model=model, language=None if is_usual else language)
        settings = settings.checked().for_texts(*(line.source.text for line in lines[:1]))
        other = task._replace(settings=settings, loader=settings.loader(task.loader.root))
        # The first line has the definitions. Reading all the others again would take long.
        skipped = max(number - 3, 0)
        checker = other.checker(other.derivation([lines[0], *lines[1 + skipped : number + 1]]))
        return settings.model == model and checker.accepts(number - skipped)
    return False
