"""`trace()` and its result, which is what `--format json` prints."""

from os import PathLike
from pathlib import Path
from typing import Any

from trmdoc.errors import OptionError
from trmdoc.limits import Limits
from trmdoc.machine.orders import APPLICATIVE
from trmdoc.models import DEFAULT_MODEL
from trmdoc.reading.source import Source
from trmdoc.tracing.checks import failed_checks, without_checks
from trmdoc.tracing.identity import Named, attempts
from trmdoc.tracing.run import Recording, record
from trmdoc.tracing.selection import Selection, parse_show
from trmdoc.tracing.settings import AND_OR, Settings, read_forms
from trmdoc.tracing.stepper import Stepper

FORMAT = 1
_DEFAULT = Limits()


class Run(Recording):
    """How a program ran. `omitted` says why, if rows that were asked for are missing."""

    # These are no fields, so that a run unpacks and compares as plain data.
    failed_checks: tuple[str, ...] = ()
    _request: tuple[str, Settings, str, Path] | None = None

    def to_dict(self) -> dict[str, Any]:
        rows = [row._asdict() | {"dropped": list(row.dropped)} for row in self.rows]
        fields = self._asdict() | {"calls": dict(self.calls), "rows": rows}
        return {"format": FORMAT, **fields, "failed_checks": list(self.failed_checks)}

    def _repr_html_(self) -> str | None:
        """For Jupyter."""
        from trmdoc.views.job import Job
        from trmdoc.views.options import Options
        from trmdoc.views.tables.steps import step_table
        from trmdoc.writing.exports import html_fragment

        if not self._request:
            return None
        source, settings, show, root = self._request
        options = Options(**settings._asdict(), **settings.limits._asdict(), show=parse_show(show))
        return html_fragment(step_table(Job(Source(source), options, root))[0])


def trace(
    source: str,
    *,
    model: str = DEFAULT_MODEL,
    order: str = APPLICATIVE.name,
    gc: str | int = "eager",
    limit: int = _DEFAULT.limit,
    show: str = "all",
    renaming: bool = True,
    syntax: str = "scheme",
    fold_case: bool = False,
    root: str | PathLike[str] = ".",
    identity: str = "auto",
    lists: str | None = None,
    seed: int = 0,
    language: str | None = None,
    and_or: str = AND_OR[0],
    **limits: int,
) -> Run:
    """Rewrite a program until it has a value, is stuck, or meets a limit.

    `load` reads files under `root`. The other limits are `max_size`, `max_digits`, `max_text`,
    `max_source`, `max_depth` and `max_printed`. Raises SchemeSyntaxError if the text is not a
    program, and ValueError for a bad option.
    """
    if unknown := limits.keys() - Limits._fields:
        raise OptionError(f"there is no option {min(unknown)!r}")
    settings = Settings(
        model=model,
        order=order,
        gc=gc,
        renaming=renaming,
        syntax=syntax,
        fold_case=fold_case,
        limits=Limits(limit, **limits),
        identity=identity,
        lists=lists,
        seed=seed,
        language=language,
        and_or=and_or,
    )
    settings = settings.checked().for_texts(source)
    forms = without_checks([], read_forms(Source(source), settings.loader(Path(root))), None)

    def attempt(named: Named) -> tuple[Recording, Stepper]:
        chosen = Selection(settings.program(forms.traced, named), settings, parse_show(str(show)))
        return record(chosen), chosen.stepper

    *_, (recording, _) = attempts(settings, attempt)
    run = Run(*recording)
    run._request = source, settings, str(show), Path(root).resolve()
    run.failed_checks = tuple(map(str, failed_checks(forms, settings)))
    return run
