"""`trmdoc build`: `sphinx-build`, once for each edition and format."""

import os
import subprocess
import sys
import time
from argparse import Namespace
from itertools import product
from pathlib import Path

from trmdoc.cli.arguments import EDITIONS, FAILED, FINE
from trmdoc.errors import OptionError

NOTICE = "trmdoc: "  # starts a line of Sphinx's progress that is worth passing on
_BUILDERS = {"html": "html", "pdf": "trmpdf"}


def build(arguments: Namespace) -> int:
    source: Path = arguments.source
    if not (source / "conf.py").is_file():
        raise OptionError(f"{source} has no conf.py. `trmdoc init {source}` makes a starter book.")
    output: Path = arguments.output or source / "_build"
    editions = EDITIONS if arguments.edition == "both" else [arguments.edition]
    formats = list(_BUILDERS) if arguments.format == "both" else [arguments.format]
    results: list[Path] = []
    told: set[str] = set()
    status = FINE
    for edition, format_ in product(editions, formats):
        print(f"Building the {edition} edition as {format_.upper()} …", end=" ", flush=True)
        started, folder = time.monotonic(), output / edition / format_
        done = _sphinx(source, output, edition, format_, arguments.strict)
        print(
            f"{'failed' if done.returncode else 'done'} in {time.monotonic() - started:.1f} s",
            flush=True,
        )
        for line in done.stdout.splitlines():
            if line.startswith(NOTICE) and line not in told:
                told.add(line)
                print(line)
        if done.stderr not in told:  # the second edition usually has the same warnings
            told.add(done.stderr)
            sys.stderr.write(done.stderr)
        if done.returncode:
            status = FAILED
            break
        index = folder / "index.html"
        results += (
            sorted(folder.glob("*.pdf"))
            if format_ == "pdf"
            else [index if index.exists() else folder]
        )
    print(*[""] * bool(results), *results, sep="\n")
    return status


def _sphinx(
    source: Path, output: Path, edition: str, format_: str, is_strict: bool
) -> subprocess.CompletedProcess[str]:
    # What is kept between builds lies outside the editions' folders, which get published.
    cache = output.resolve() / ".cache"
    command = [sys.executable, "-m", "sphinx", "--no-color", "-b", _BUILDERS[format_]]
    command += ["-d", str(cache / edition), "-D", f"trm_edition={edition}"]
    command += ["-D", f"trm_cache={cache / 'figures'}"]
    # Sphinx warns only about the pages that it reads, so a strict build reads them all.
    command += ["-W", "-E"] if is_strict else []
    return subprocess.run(
        [*command, "--", str(source), str(output / edition / format_)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        check=False,
    )
