"""`trmdoc build`: `sphinx-build` for each format, with the editions side by side."""

import multiprocessing
import sys
import time
from argparse import Namespace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from trmdoc.cli.arguments import EDITIONS, FAILED, FINE
from trmdoc.errors import OptionError

NOTICE = "trmdoc: "  # starts a line of Sphinx's progress that is worth passing on
_RUNNER = "trmdoc_sphinx.running"  # only the builds' own processes import it
_BUILDERS = {"html": "html", "pdf": "trmpdf"}


def build(arguments: Namespace) -> int:
    source: Path = arguments.source
    if not (source / "conf.py").is_file():
        inside = next(source.glob("*/conf.py"), None)
        advice = f"`trmdoc init {source}` makes a starter book."
        advice = f"Did you mean `trmdoc build {inside.parent}`?" if inside else advice
        raise OptionError(f"{source} has no conf.py. {advice}")
    output: Path = arguments.output or source / "_build"
    editions = EDITIONS if arguments.edition == "both" else [arguments.edition]
    formats = list(_BUILDERS) if arguments.format == "both" else [arguments.format]
    results: dict[str, list[Path]] = {edition: [] for edition in editions}
    told: set[str] = set()  # the second edition usually has the same to say
    status = FINE
    for format_ in formats:
        builds = [_Build(source, output, each, format_, arguments.strict) for each in editions]
        for edition, each in zip(editions, builds, strict=True):
            if each.finish(told):
                results[edition] += each.results()
            else:
                status = FAILED
        if status:
            break
    if made := [path for paths in results.values() for path in paths]:
        print("", *made, sep="\n")
    return status


class _Build:
    """It starts at once, in a process of its own."""

    def __init__(
        self, source: Path, output: Path, edition: str, format_: str, is_strict: bool
    ) -> None:
        self.title = f"Building the {edition} edition as {format_.upper()} …"
        self.folder = output / edition / format_
        # What is kept between builds lies outside the editions' folders, which get published.
        cache = output.resolve() / ".cache"
        options = ["--no-color", "-b", _BUILDERS[format_], "-d", str(cache / edition)]
        options += ["-D", f"trm_edition={edition}", "-D", f"trm_cache={cache / 'figures'}"]
        # Sphinx warns only about the pages that it reads, so a strict build reads them all.
        options += ["-W", "-E"] if is_strict else []
        self.logs, self.started = TemporaryDirectory(), time.monotonic()
        arguments = [*options, "--", str(source), str(self.folder)], self.logs.name
        self.process = _processes().Process(target=_run_sphinx, args=arguments)
        self.process.start()

    def finish(self, told: set[str]) -> bool:
        """Waits for it, passes on what it said, and tells whether it succeeded."""
        print(self.title, end=" ", flush=True)
        self.process.join()
        outcome = "failed" if self.process.exitcode else "done"
        print(f"{outcome} in {time.monotonic() - self.started:.1f} s", flush=True)
        with self.logs:
            logs = (Path(self.logs.name, name) for name in ("out", "err"))
            # There are none if Sphinx could not be imported, which has then been said.
            progress, warnings = (
                log.read_text("utf-8", "replace") if log.exists() else "" for log in logs
            )
        notices = (f"{line}\n" for line in progress.splitlines() if line.startswith(NOTICE))
        for text, stream in [*((line, sys.stdout) for line in notices), (warnings, sys.stderr)]:
            if text not in told:
                stream.write(text)
            told.add(text)
        return not self.process.exitcode

    def results(self) -> list[Path]:
        if self.folder.name == "pdf":
            return sorted(self.folder.glob("*.pdf"))
        index = self.folder / "index.html"
        return [index if index.exists() else self.folder]


def _processes() -> (
    "multiprocessing.context.SpawnContext | multiprocessing.context.ForkServerContext"
):
    """Where it can, each is forked from one that has already imported Sphinx."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([__name__, _RUNNER])
    return multiprocessing.get_context("forkserver")


def _run_sphinx(arguments: list[str], logs: str) -> None:
    import_module(_RUNNER).run_sphinx(arguments, logs)
