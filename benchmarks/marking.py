"""Marking a class's hand-ins."""

import random
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import trmdoc
from benchmarks.timing import Result, best_times

_PROGRAM = "(define (f n) (if (< n {0}) {0} (* n (f (- n 1))))) (f (+ {0} 9))"


def _hand_in(number: int, model: str) -> str:
    """No two are alike. Of every three, one has a wrong number and one skips a step."""
    lot = random.Random(number)
    program = _PROGRAM.format(number + 1)
    rows = [row.program for row in trmdoc.trace(program, model=model).rows[:32]]
    step = lot.randrange(1, 29)
    if number % 3 == 1:
        rows[step] = re.sub(r" \d+(?=\D*$)", " 987", rows[step])
    del rows[step if number % 3 == 2 else -1]
    return f"Student {number}\n\n" + "\n--> ".join(rows)


def hand_ins() -> Iterator[Result]:
    for model in ("substitution", "trm"):
        with TemporaryDirectory() as folder:
            for number in range(300):
                Path(folder, f"{number}.txt").write_text(_hand_in(number, model), encoding="utf-8")
            command = [
                sys.executable,
                "-m",
                "trmdoc",
                "check",
                folder,
                "--format=csv",
                f"--model={model}",
            ]
            [seconds] = best_times(partial(subprocess.run, command, capture_output=True), rounds=2)
        what = f"Marking 300 files of 30 steps, 200 with a slip, in `{model}`"
        yield Result(what, f"{seconds:.1f} s", "under 10 s", seconds < 10)
