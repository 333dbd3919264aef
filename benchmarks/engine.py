"""The engine and the command line."""

import compileall
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import trmdoc
from benchmarks.timing import Result, best_times
from trmdoc.models import MODELS
from trmdoc.reading.source import Source
from trmdoc.views.drawing import figure_of
from trmdoc.views.job import Job
from trmdoc.views.options import Options

FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
LOOP = "(define (loop n a) (if (= n 0) a (loop (- n 1) (+ a n))))"
SUM = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))"
TOTAL = "(define (total l a) (if (null? l) a (total (cdr l) (+ a (car l)))))"
_AGAINST_PEER = {
    "fib": (f"{FIB} (fib 15)", 2),
    "loop": (f"{LOOP} (loop 2000 0)", 2),
    "sum": (f"{SUM} (sum 1000)", 20),
}
_run = partial(trmdoc.trace, show="ends", limit=10**7)


def _peer_speeds() -> dict[str, float]:
    """Steps a second. The peer is installed beside our own packages, if there is an npm."""
    if not shutil.which("npm"):
        return {}
    folder = Path(sys.prefix, "peer")
    if not (folder / "node_modules/js-slang").exists():
        install = ["npm", "install", "--silent", "--ignore-scripts", "js-slang@1.0.94"]
        subprocess.run([*install, "--prefix", str(folder)], check=True)
    # With node's usual stack, the peer stops early and says nothing.
    command = ["node", "--stack-size=7000", str(Path(__file__).with_name("peer.js"))]
    environment = os.environ | {"NODE_PATH": str(folder / "node_modules")}
    lines = subprocess.check_output(command, env=environment, text=True).splitlines()
    return {name: float(steps) / float(seconds) for name, steps, seconds in map(str.split, lines)}


def against_peer() -> Iterator[Result]:
    runs = {
        name: partial(_run, source, model="substitution")
        for name, (source, _) in _AGAINST_PEER.items()
    }
    theirs: dict[str, float] = {}
    best = dict.fromkeys(runs, 0.0)
    for _ in range(3):  # in turns, so that a busy spell slows both
        theirs |= {name: max(speed, theirs.get(name, 0)) for name, speed in _peer_speeds().items()}
        for name, run in runs.items():
            best[name] = max(best[name], run().steps / best_times(run, rounds=5)[0])
    for name, ours in best.items():
        target = _AGAINST_PEER[name][1]
        what = f"Steps a second on `{name}`, against Source Academy's stepper"
        if name in theirs:
            ratio = ours / theirs[name]
            measured = f"{ratio:.1f}× ({ours:,.0f} against {theirs[name]:,.0f})"
            yield Result(what, measured, f"{target}×", ratio >= target)
        else:
            yield Result(what, f"{ours:,.0f}; the peer needs npm", f"{target}×", None)


def _times_per_step(*runs: Callable[[], trmdoc.Run]) -> list[float]:
    times = best_times(*runs, rounds=5)
    return [seconds / run().steps for seconds, run in zip(times, runs, strict=True)]


def depth() -> Iterator[Result]:
    for model in MODELS:
        runs = [partial(_run, f"{SUM} (sum {n})", model=model) for n in (500, 5000)]
        shallow, deep = _times_per_step(*runs)
        what = f"Time per step, `(sum 5000)` against `(sum 500)`, in `{model}`"
        yield Result(what, f"{deep / shallow:.2f}×", "at most 1.5×", deep / shallow <= 1.5)


def width() -> Iterator[Result]:
    for order in ("applicative", "right-to-left"):
        runs = [partial(_run, f"(+ {'(* 2 3) ' * n})", order=order) for n in (300, 3000)]
        narrow, wide = _times_per_step(*runs)
        what = f"Time per step in a call of 3,000 operands against one of 300, `{order}`"
        yield Result(what, f"{wide / narrow:.2f}×", "at most 2×", wide / narrow <= 2)


def objects() -> Iterator[Result]:
    def run(length: int, identity: str) -> trmdoc.Run:
        rounds = "(total items 0) " * (5000 // length)
        return _run(f"{TOTAL} (define items (iota {length})) {rounds}", identity=identity)

    runs = [partial(run, *plan) for plan in ((500, "off"), (500, "on"), (5000, "on"))]
    plain, named, many = _times_per_step(*runs)
    what = "Time per step down a list of 500 named pairs, against plain ones"
    yield Result(what, f"{named / plain:.2f}×", "at most 2×", named / plain <= 2)
    what = "The same with 5,000 named pairs, against 500"
    yield Result(what, f"{many / named:.2f}×", "at most 1.5×", many / named <= 1.5)


def diagrams() -> Iterator[Result]:
    """From the program's text to SVG."""
    table = (
        "(define t '((a (b . 1) (c . 2) (d . 3)) (e (f . 4) (g . 5) (h . 6)) (i (j . 7)) 0 1 2))"
    )
    counters = " ".join(f"(define c{n} (counter {n}))" for n in range(9))
    for what, kind, source in (
        ("30 pairs", "boxes", f"{table} (define ring (iota 7)) (set-cdr! (last-pair ring) t)"),
        ("10 frames", "env", f"(define (counter n) (lambda () (set! n (+ n 1)) n)) {counters}"),
    ):

        def draw(kind: str = kind, source: str = source) -> bytes:
            return figure_of(kind, Job(Source(source), Options(), Path())).svg()

        (seconds,) = best_times(draw, rounds=10)
        yield Result(
            f"A diagram of {what}", f"{seconds * 1000:.0f} ms", "under 50 ms", seconds < 0.05
        )


def memory() -> Iterator[Result]:
    script = (
        "import resource, sys, trmdoc\n"
        f"source = '{LOOP} (loop 999999 0)'\n"
        "run = trmdoc.trace(source, model=sys.argv[1], show='sparse', limit=10**6)\n"
        "assert run.steps == 10**6\n"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    peak = max(int(subprocess.check_output([sys.executable, "-c", script, m])) for m in MODELS)
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    what = "Memory for a million steps with `sparse` rows, in the worst model"
    yield Result(what, f"{megabytes:.0f} MB", "under 200 MB", megabytes < 200)


def start_up() -> Iterator[Result]:
    compileall.compile_dir(Path(trmdoc.__file__).parent, quiet=1)  # as installing a wheel does
    commands = (
        [sys.executable, "-c", "pass"],
        [str(Path(sys.executable).with_name("trmdoc")), "trace", "-e", "(+ 1 2)"],
    )
    bare, ours = best_times(*(partial(subprocess.check_output, c) for c in commands), rounds=20)
    what = "`trmdoc trace -e '(+ 1 2)'` against `python -c pass`"
    measured = f"{ours / bare:.1f}× ({ours * 1000:.0f} ms)"
    yield Result(what, measured, "at most 8×", ours / bare <= 8)
