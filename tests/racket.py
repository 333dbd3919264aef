"""Racket as the judge of the teaching languages, and random programs in them.

Run this file to hold many against Racket's stepper: `python tests/racket.py 2000`.
"""

import json
import random
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import trmdoc

LEVELS = ["bsl", "bsl+", "isl", "isl+"]
SPELLINGS = {"#true": "true", "#t": "true", "#false": "false", "#f": "false", "'()": "empty"}


def answers(tasks):
    """See racket.rkt."""
    done = subprocess.run(
        ["racket", str(Path(__file__).with_name("racket.rkt"))],
        input="".join(json.dumps(task) + "\n" for task in tasks),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    return [json.loads(line) for line in done.stdout.split("\n")[:-1]]


def plain(row):
    """Racket's rows have one kind of bracket and no decimals, and may capture a name."""

    def spelled(token):
        if re.fullmatch(r"-?\d*\.\d+", token):
            return str(Fraction(token))
        return SPELLINGS.get(token) or re.sub(r"#\d+", "", token)

    tokens = re.findall(r""""[^"]*"|'\(\)|[()]|[^\s()]+""", row.replace("[", "(").replace("]", ")"))
    return [*map(spelled, tokens)]


def disagreement(level, source, theirs):
    run = trmdoc.trace(source, model="htdp", language=level)
    fails = bool(theirs) and theirs[-1].startswith("error: ")
    rows = [plain(row) for row in theirs[: len(theirs) - fails]]
    ours = [plain(row.program) for row in run.rows[1:]]
    if fails and re.search("syntax-e|break-reconstruction", theirs[-1]):  # its stepper has crashed
        ours = ours[: len(rows)]
    elif run.outcome != ("stuck" if fails else "value"):
        return f"{run.outcome} ({run.message}), but Racket: {theirs[-1:]}"
    if any("..." in row for row in rows):  # we unfold what Racket hides, so only the ends agree
        agrees = fails or ours[-1][: len(rows[-1])] == rows[-1]
        return None if agrees else f"It ends in {ours[-1]}, not {rows[-1]}"
    for step, (our, their) in enumerate(zip(ours, rows, strict=False), 1):
        if our[: len(their)] != their:  # Racket leaves out the forms that have not had their turn
            return f"Step {step} is\n{' '.join(our)}\nbut Racket has\n{' '.join(their)}"
    return None if len(ours) == len(rows) else f"{len(ours)} steps, but Racket takes {len(rows)}"


def disagreements(programs):
    """For each (level, source)."""
    judged = zip(programs, answers([["step", *each] for each in programs]), strict=True)
    faults = ((each, disagreement(*each, theirs)) for each, theirs in judged)
    return [f"{level}: {source}\n{fault}" for (level, source), fault in faults if fault]


class Programs:
    """Typed, so that they end. Now and then a part has the wrong type, so that some are stuck."""

    TOTAL = "(define (total l) (cond [(empty? l) 0] [else (+ (first l) (total (rest l)))]))"

    def __init__(self, seed):
        self.lot, self.level = random.Random(seed), LEVELS[seed % 4]
        self.rank = seed % 4
        self.slips = self.lot.choice([0, 0, 0.04])

    def program(self):
        scope, forms = {}, ["(define-struct pt (x y))", self.TOTAL]
        names = self.lot.sample("abfg", self.lot.randint(1, 3))
        forms += (self.definition(name, scope, 2) for name in names)
        forms += (self.of(self.lot.choice(["number", "boolean"]), scope, 3) for _ in range(2))
        return self.level, "\n".join(forms)

    def definition(self, name, scope, depth):
        kind = self.lot.choice(["number", "list", "pt", "function", "function"])
        inner = {other: its for other, its in scope.items() if other != name}
        if kind == "function":
            parameter = self.lot.choice(["x", "y", "a"])
            text = f"({name} {parameter}) {self.of('number', inner | {parameter: 'number'}, depth)}"
        else:
            text = f"{name} {self.of(kind, inner, depth)}"
        scope[name] = kind
        return f"(define {text})"

    def binding(self, kind, scope, depth):
        names, form = self.lot.sample("axyh", 2), self.lot.choice(["local", "local", "let", "let*"])
        if form == "local":
            inner = {name: its for name, its in scope.items() if name not in names}
            parts = [self.definition(name, inner, depth) for name in names]
        else:
            first = scope | {names[0]: "number"} if form == "let*" else scope
            inits = self.of("number", scope, depth), self.of("list", first, depth)
            parts = [f"[{name} {init}]" for name, init in zip(names, inits, strict=True)]
            inner = scope | dict(zip(names, ["number", "list"], strict=True))
        return f"({form} ({' '.join(parts)}) {self.of(kind, inner, depth)})"

    def function(self, scope, depth):
        known = [name for name, kind in scope.items() if kind == "function"]
        if self.rank == 3 and self.lot.random() < 0.5:
            name = self.lot.choice("xya")
            return f"(lambda ({name}) {self.of('number', scope | {name: 'number'}, depth)})"
        return self.lot.choice([*known, *known, "add1", "abs"])

    def of(self, kind, scope, depth):
        if self.lot.random() < self.slips:
            kind = self.lot.choice(["number", "boolean", "list"])
        known = [name for name, its in scope.items() if its == kind]
        if depth <= 0 or self.lot.random() < 0.1:
            leaves = {
                "number": ["0", "1", "2", "-3", "0.5", "1/3"],
                "boolean": ["true", "false"],
                "list": ["empty", "(cons 1 empty)", *["'(1 2)", "(list 2)"] * (self.rank > 0)],
                "pt": ["(make-pt 1 2)"],
            }
            return self.lot.choice(known if known and self.lot.random() < 0.7 else leaves[kind])
        if self.rank > 1 and self.lot.random() < 0.2:
            return self.binding(kind, scope, depth - 1)
        shape = self.lot.choice(self.shapes(kind))
        parts = {"N": "number", "B": "boolean", "L": "list", "P": "pt", "K": kind}

        def part(letter):
            if letter[0] == "F":
                return self.function(scope, depth - 1)
            return self.of(parts[letter[0]], scope, depth - 1)

        return re.sub("[A-Z]", part, shape)

    def shapes(self, kind):
        by_level = {
            "number": [
                "(+ N N)|(* N N)|(- N)|(/ N 2)|(F N)|(F N)|(total L)|(pt-x P)|(length L)|(max N N)",
                "(first `(,N ,@L))",
                "(foldr + N L)|(apply + L)",
                "(F (F N))",
            ],
            "boolean": [
                "(< N N)|(= N N)|(and B B)|(or B B B)|(not B)|(empty? L)|(member N L)|(pt? P)",
                "(equal? L L)",
                "(andmap positive? L)",
                "(ormap zero? L)",
            ],
            "list": [
                "(cons N L)|(list N N)|(rest (cons N L))|(append L L)|(reverse L)",
                "(list)",
                "(map F L)|(filter positive? L)|(sort L <)|(build-list 2 F)",
                "(foldl cons L L)",
            ],
            "pt": ["(make-pt N N)"],
        }
        choices = "(if B K K)|(cond [B K] [B K] [else K])" + "|(cond [B K] [B K])" * bool(
            self.slips
        )
        return "|".join([*by_level[kind][: self.rank + 1], choices]).split("|")


def main(count):
    programs = [Programs(seed).program() for seed in range(count)]
    faults = disagreements(programs)
    runs = [
        trmdoc.trace(text, model="htdp", language=level, show="last") for level, text in programs
    ]
    steps, stuck = sum(run.steps for run in runs), sum(run.outcome == "stuck" for run in runs)
    print(*faults[:10], sep="\n\n")
    print(f"{count:,} programs ({stuck:,} stuck), {steps:,} steps, {len(faults):,} disagreements")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
