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
from trmdoc.wording import Plural, say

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
    goes_on: bool = False  # after a wrong step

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
        self.derivation = task.derivation(lines, is_forgiving=task.goes_on).checked()
        self.checker = task.checker(self.derivation)
        self.copies = sum(line.is_copy for line in self.derivation.lines)
        self.right = self.wrong = self.missing = self.faults = 0

    def mark(self) -> Mark:
        findings = [*self.findings()]
        verdicts = [each.verdict for each in findings]
        is_whole = len(findings) >= len(self.derivation) - 1 and (
            self.task.goes_on or not self.faults
        )
        is_value = is_whole and self.checker.final_value() is not None
        if is_whole and self.task.finish and not is_value:
            findings += self.unfinished()
        # A wrong line that jumps ahead must not pay better than a right one that does.
        has_jumped = any(each.is_astray for each in verdicts)
        has_leaps = any(each.is_right and each.steps for each in verdicts)
        if (
            has_jumped
            and not has_leaps
            and (is_value or self.task.finish or self.is_another(findings))
        ):
            self.missing = max(self.missing, self.length() - self.right - self.wrong)
        return Mark(findings, self.right, self.wrong, self.missing, is_value)

    @staticmethod
    def is_another(findings: Sequence[Finding]) -> bool:
        return findings[0].step == 0 and findings[0].verdict.is_astray

    def findings(self) -> Iterator[Finding]:
        lines = self.derivation.lines
        if lines[0].misread:
            yield self.finding(0, unreadable(lines[0]))
        for number, verdict in enumerate(self.checker.verdicts(), 1):
            yield (finding := self.finding(number, verdict))
            if self.faults >= (_MOST_FAULTS if self.task.goes_on else 1) or self.is_another(
                [finding]
            ):
                self.wrong += (len(lines) - 1 - number) * (self.faults >= _MOST_FAULTS)
                return

    def finding(self, number: int, verdict: Verdict) -> Finding:
        line, step = self.derivation.lines[number], number - self.copies
        if verdict.is_right:
            self.right += verdict.steps != 0
            message = f"step {step} is right{f' ({verdict.rule})' * bool(verdict.rule)}."
            return Finding(step, line.position, verdict, message)
        if verdict.steps is None:
            self.wrong += 1
        elif verdict.steps:
            self.right += not line.is_copy
            self.missing += verdict.steps - (not line.is_copy)
        message = complaint(step, verdict, self.task.settings)
        if not self.faults:
            message += " " + about_models(
                self.lines, number, self.task, is_readable=not line.misread
            )
        self.faults += 1
        position = (
            Position(line.misread.file, line.misread.line, 1) if line.misread else line.position
        )
        return Finding(step, position, verdict, message)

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
        left = max(1, self.length() - so_far) if run.outcome == "limit" else run.steps
        self.missing += left
        steps = say(Plural("{count} step", "{count} steps", left))
        message = f"unfinished. It has {steps} to go, in the {self.task.settings.model} model."
        if run.outcome == "limit":
            message = f"unfinished. Its last program does not end within {run.steps:,} steps."
        step = len(self.derivation) - self.copies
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
        checker = other.checker(other.derivation(lines[: number + 1]))
        return settings.model == model and checker.accepts(number)
    return False
