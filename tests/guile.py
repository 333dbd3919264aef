"""GNU Guile as the judge of what a program's value is."""

import re
import subprocess
from pathlib import Path

import trmdoc

ORACLE = Path(__file__).with_name("oracle.scm")


def verdicts(pairs):
    """For each (program, written value): "ok", "error", or the value that Guile got."""
    texts = [text for program, value in pairs for text in (program, _readable(value))]
    quoted = ('"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"' for text in texts)
    done = subprocess.run(
        ["guile", "--no-auto-compile", str(ORACLE)],
        input="\n".join(quoted),
        capture_output=True,
        encoding="utf-8",
        timeout=900,
        check=True,
    )
    lines = done.stdout.split("\n")[:-1]
    assert len(lines) == len(pairs), done.stdout
    return lines


def _readable(value):
    return re.sub(r"#<(procedure|void|promise)[^>]*>", r"\1", value)


def disagreements(runs):
    """Guile evaluates each (source, run)'s source and every row. Gives those with another value."""
    pairs = {
        (program, run.value): source
        for source, run in runs
        for program in (source, *(row.program for row in run.rows))
    }
    judged = zip(pairs.items(), verdicts(list(pairs)), strict=True)
    return [
        f"Guile gets {verdict}, not {value}, from\n{program}\nin the trace of\n{source}"
        for ((program, value), source), verdict in judged
        if verdict != "ok"
    ]


def traced(source, **options):
    run = trmdoc.trace(source, **options)
    assert run.outcome == "value", f"{run.message}\n{options}\n{source}"
    return source, run
