"""Prints the table of docs/performance.md."""

from benchmarks import books, engine, marking

print("| What | Measured | Target | Met |\n|---|---|---|---|")
for benchmark in (
    *(
        engine.against_peer,
        engine.depth,
        engine.width,
        engine.objects,
        engine.memory,
        engine.diagrams,
        engine.start_up,
    ),
    marking.hand_ins,
    *(books.cold_builds, books.rebuilds, books.audits, books.formulas),
):
    for what, measured, target, is_met in benchmark():
        verdict = {True: "yes", False: "no", None: ""}[is_met]
        print(f"| {what} | {measured} | {target} | {verdict} |", flush=True)
