"""A program with the options it was given: where every table and figure starts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path

from trmdoc.descent import descend
from trmdoc.errors import SchemeSyntaxError
from trmdoc.expanding.expander import value_of
from trmdoc.limits import LimitError
from trmdoc.printing.values import write
from trmdoc.reading.data import Datum, Group
from trmdoc.reading.loading import Loader
from trmdoc.reading.scheme import read
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Source
from trmdoc.terms.names import base_name
from trmdoc.terms.program import Program, live_names
from trmdoc.tracing.checks import FailedCheck, Forms, failed_checks, without_checks
from trmdoc.tracing.identity import Named, identified
from trmdoc.tracing.selection import Selection, Steps
from trmdoc.tracing.settings import Settings, read_forms
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.options import Options


class Job:
    def __init__(self, source: Source, options: Options, root: Path) -> None:
        self.source = source
        self.options = options
        self.root = root
        self.problems: list[str] = []  # what the author should be told
        self._variants = options.variants
        self._used: list[tuple[Source, bool]] = []

    def use(self, source: Source, is_listed: bool) -> None:
        """It comes before the source. All are to be named before anything else is asked."""
        self._used.append((source, is_listed))

    @cached_property
    def variants(self) -> list[Settings]:
        texts = [self.source.text, *(source.text for source, _ in self._used)]
        return [settings.for_texts(*texts) for settings in self._variants]

    @property
    def settings(self) -> Settings:
        return self.variants[0]

    @cached_property
    def loader(self) -> Loader:
        return self.settings.loader(self.root)

    @cached_property
    def _read(self) -> list[tuple[list[Datum], bool]]:
        return [(self.loader.read(source), is_listed) for source, is_listed in self._used]

    @cached_property
    def given(self) -> Sequence[Datum]:
        """The forms that come before the source."""
        return without_checks([form for data, _ in self._read for form in data], [], None).given

    @cached_property
    def forms(self) -> Forms:
        """Read once: a second reading would skip the files that the source requires."""
        return without_checks(self.given, read_forms(self.source, self.loader), self.source.file)

    @cached_property
    def data(self) -> list[Datum]:
        return self.forms.traced

    @cached_property
    def failed_checks(self) -> list[FailedCheck]:
        """An author who expects the run to be stuck need not be told that a check is."""
        is_wanted = self.options.checks and self.options.outcome in ("", "value")
        return failed_checks(self.forms, self.settings) if is_wanted else []

    @cached_property
    def program(self) -> Program:
        return self.identified(self.settings, partial(self.settings.program, self.data))

    def identified(self, settings: Settings, program: Callable[[Named], Program]) -> Program:
        return identified(settings, program, is_meant_to_stick=self.options.outcome == "stuck")

    def trace(self, also: Steps | None = None) -> Selection:
        """The steps in `also` are rows whatever `show` and `hide` say."""
        return Selection(self.program, self.settings, self.options.show, self.options.hide, also)

    def _names_from_elsewhere(self) -> set[str]:
        own = [form for form in self.forms.own if form.position.file == self.source.file]
        return definitions_in(self.data).keys() - definitions_in(own).keys()

    def names_listed_elsewhere(self) -> set[str]:
        listed = {
            name for data, is_listed in self._read if is_listed for name in definitions_in(data)
        }
        return listed & self._names_from_elsewhere()

    def unused_names(self) -> set[str]:
        """What the blocks and files that were brought in define, and this program does not need."""
        return self._names_from_elsewhere() - {*map(base_name, live_names(self.program.forms))}

    def judge(self, *runs: Stepper, has_the_value: bool = True) -> None:
        """Note how finished runs differ from what the author said to expect."""
        wanted = self.options.outcome or "value"
        for run in runs:
            if run.outcome not in ("value", wanted):
                ending = (
                    f"is stuck at step {run.steps}" if run.outcome == "stuck" else "met a limit"
                )
                advice = f"If that is the point, set the option outcome to {run.outcome}."
                self.problems.append(f"The run {ending}. {run.message} {advice}")
                return
        if all(run.outcome != wanted for run in runs):
            self.problems.append(
                f"The outcome should be {wanted}, but the value is {runs[0].shown}."
            )
        for run in runs if has_the_value else ():
            self.judge_value(run.value)

    def judge_value(self, value: str | None) -> None:
        expected = self.options.expect
        if expected is not None and value not in [*_spellings(expected, self.settings)]:
            actual = "there is none" if value is None else f"it is {value[:200]}"
            self.problems.append(f"The value should be {expected}, but {actual}.")


def _spellings(expected: str, settings: Settings) -> Iterator[str]:
    """The ways that `write` may print what the author means: they may quote it, or write .5."""
    yield expected
    with suppress(SchemeSyntaxError, LimitError):
        spelling, most = settings.spelling, settings.limits.max_text
        data = read(Source(expected), settings.limits, settings.fold_case, spelling.is_teaching)
        for datum in data if len(data) == 1 else ():
            yield write(descend(value_of(datum)), most)
            if isinstance(datum, Group) and datum.opener == "'":
                yield write(descend(value_of(datum.items[1])), most)
            if spelling.is_teaching:  # in which a value is written as an expression
                yield Stepper(settings.program(data), settings, is_trial=True).finish().value or ""
