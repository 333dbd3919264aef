"""`trmdoc check`"""

import csv
import json
import re
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from trmdoc.cli.arguments import BAD_INPUT, FAILED, FINE, options_in
from trmdoc.cli.reports import Report, report_on, start_of
from trmdoc.errors import OptionError
from trmdoc.interface.run import FORMAT
from trmdoc.reading.lexemes import visible

_STATUS = {"right": FINE, "wrong": FAILED, "unreadable": BAD_INPUT}
_COLUMNS = ("file", "right", "wrong", "missing", "score", "fault")
_FEW = 24  # files, which are done sooner than more processes could start


def check(arguments: Namespace) -> int:
    # Neither bad options nor a bad start are the fault of each file.
    options_in(arguments).variants  # noqa: B018
    if start := start_of(arguments):
        start.program  # noqa: B018
    arguments.all |= arguments.format == "csv"
    files, reports = [*_files(arguments.files)], []
    for report in _reports(files, arguments):
        reports.append(report)
        _show_progress("")
        if arguments.format == "text":
            print(*map(visible, _lines(report, arguments.all)), sep="\n", flush=True)
        if len(reports) < len(files):
            _show_progress(f"Checked {len(reports):,} of {len(files):,} files")
    if arguments.format == "json":
        print(json.dumps({"format": FORMAT, "files": reports}, indent=1))
    elif arguments.format == "csv":
        rows = ([_cell(report[column]) for column in _COLUMNS] for report in reports)
        csv.writer(sys.stdout, lineterminator="\n").writerows([_COLUMNS, *rows])
    return max(_STATUS[report["verdict"]] for report in reports)


def _files(names: Sequence[str]) -> Iterator[str]:
    for name in names:
        if name == "-" or not Path(name).is_dir():
            yield name
            continue
        inside = (
            path.relative_to(name) for path in sorted(Path(name).rglob("*")) if path.is_file()
        )
        found = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
        if not found:
            raise OptionError(f"the folder {name} has no files")
        yield from (str(name / path) for path in found)


def _reports(files: Sequence[str], arguments: Namespace) -> Iterator[Report]:
    report = partial(report_on, arguments=arguments)
    if len(files) <= _FEW or "-" in files:
        yield from map(report, files)
        return
    from multiprocessing import Pool

    with Pool() as pool:
        yield from pool.imap(report, files, chunksize=4)


def _show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:40}\r", end="", file=sys.stderr, flush=True)


def _lines(report: Report, tells_all: bool) -> Iterator[str]:
    file, steps = report["file"], report["steps"]
    for each in steps if tells_all and steps else [report]:
        yield (
            f"{file}:{each['line']}: {each['message']}"
            if each["line"]
            else f"{file}: {each['message']}"
        )
    if tells_all:
        tally = (
            "{right} right, {wrong} wrong, {missing} missing; score {score} in the {model} model."
        )
        yield f"{file}: {tally.format_map(report)}"


def _cell(value: object) -> object:
    """A spreadsheet takes text that starts with a sign for a formula. Some also split at ;."""
    if not isinstance(value, str):
        return value
    return re.sub(r"(^|;)(?=[\s\"]*[-+=@＝＋－＠])", r"\1'", visible(value))
