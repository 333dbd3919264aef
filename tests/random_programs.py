"""Random programs that always end with a value, and whose names collide as often as possible.

They end because they are typed: a procedure is never assigned, and only counted loops recur.
Run this file to hold many of them against Guile: `python tests/random_programs.py 10000`.
"""

import random
import sys
from multiprocessing import Pool
from typing import NamedTuple

from guile import disagreements, traced

NAMES = "x x y f x#1 v value key + list cons car abort void pair#1 set-cdr!".split()  # noqa: SIM905
RECORD = "(define-record-type cell (cell-of in to) cell? (in in set-in!) (to to set-to!))"
# The names that these bind and use are all in the pool.
MACROS = """(define-syntax either (syntax-rules () ((_ a) a)
  ((_ a b ...) (let ((x a)) (if (odd? x) x (either b ...))))))
(define-syntax with (syntax-rules (=>) ((_ a => y b) ((lambda (v y) (- v b)) 1 a))))"""
TYPES = ["int", "int", "ints", "procedure"]


class Scope(dict):
    """The type of each name. None means that the name is in scope but must not be used."""

    def of_type(self, wanted):
        return [name for name, kind in self.items() if kind == wanted]

    def lacks(self, *builtins):
        return not any(name in self for name in builtins)

    def plus(self, more):
        return Scope({**self, **more})


class RandomProgram(NamedTuple):
    source: str
    models: list[str]
    is_pure: bool


class Generator:
    def __init__(self, seed, effects=True):
        self.random = random.Random(seed)
        self.assigns = effects and self.chance(0.4)
        self.captures = effects and self.chance(0.25)
        self.assigns_locals = self.assigns and self.chance(0.6)
        self.has_objects = effects and self.chance(0.45)
        self.has_macros = self.chance(0.15)

    def chance(self, probability):
        return self.random.random() < probability

    def names(self, count):
        return self.random.sample(sorted(set(self.random.choices(NAMES, k=40))), count)

    def program(self, depth=3):
        """A short one: checking every row costs about the square of a program's length."""
        attempts = iter(lambda: self.any_program(depth), None)
        return next(each for each in attempts if 60 <= len(_own_text(each.source)) <= 450)

    def any_program(self, depth):
        names = self.names(self.random.randint(0, 3))
        scope, forms = Scope(dict.fromkeys(names)), []
        for name in names:
            kind = self.random.choice(TYPES)
            forms.append(self.definition(name, kind, scope, depth - 1))
            scope[name] = kind
            if self.chance(0.2):
                forms.append(self.command(scope, depth - 1))
            if self.chance(0.15):  # defined again, without a way to call itself
                hidden = dict.fromkeys(scope.of_type("procedure"))
                forms.append(self.definition(name, kind, scope.plus(hidden), depth - 1))
        forms.append(self.expression(self.random.choice(["int", "ints"]), scope, depth))
        source = "\n".join(forms)
        source = f"{RECORD}\n" * ("cell-of" in source) + source
        source = f"{MACROS}\n" * ("(either" in source or "(with" in source) + source
        models = ["trm", "letrec", "substitution"]
        if self.assigns_locals and "set!" in source:
            models.remove("substitution")
        is_pure = not any(word in source for word in ("!", "call/cc"))
        return RandomProgram(source, ["letrec"] if "call/cc" in source else models, is_pure)

    def definition(self, name, kind, scope, depth):
        if kind == "procedure" and self.chance(0.6):
            (parameter,) = self.names(1)
            body = self.body("int", self.local(scope, {parameter: "int"}), depth)
            return f"(define ({name} {parameter}) {body})"
        return f"(define {name} {self.expression(kind, scope, depth)})"

    def local(self, scope, names):
        """Local names go under a key that no program uses, to tell them from top-level ones."""
        return scope.plus(names | {f" {name}": None for name in names})

    def body(self, kind, scope, depth):
        forms = []
        if depth > 0 and self.chance(0.3):
            names = self.names(self.random.randint(1, 2))
            scope = self.local(scope, dict.fromkeys(names))
            for name in names:
                inner = self.random.choice(TYPES)
                forms.append(self.definition(name, inner, scope, depth - 1))
                scope = scope.plus({name: inner})
        if self.assigns and self.chance(0.4):
            forms.append(self.command(scope, depth - 1))
        return " ".join([*forms, self.expression(kind, scope, depth)])

    def command(self, scope, depth):
        targets = [x for x in scope.of_type("int") if self.assigns_locals or f" {x}" not in scope]
        value = self.expression("int", scope, depth)
        if self.assigns and targets:
            return f"(set! {self.random.choice(targets)} {value})"
        return value

    def leaf(self, kind, scope):
        if scope.of_type(kind) and self.chance(0.8):
            return self.random.choice(scope.of_type(kind))
        if kind == "procedure":
            (x,) = self.names(1)
            inner = self.local(scope, {x: "int"})
            return self.random.choice(["-", f"(lambda ({x}) (- {x} {self.leaf('int', inner)}))"])
        return (
            str(self.random.randint(0, 9))
            if kind == "int"
            else self.random.choice(["'()", "'(1 2)"])
        )

    def expression(self, kind, scope, depth):
        if depth <= 0 or self.chance(0.1):
            return self.leaf(kind, scope)
        makers = [self.binding, self.binding, self.choice, getattr(self, kind), getattr(self, kind)]
        makers += [self.continuation] * self.captures
        makers += [self.objects] * 2 * self.has_objects + [self.macro] * self.has_macros * (
            kind == "int"
        )
        return self.random.choice(makers)(kind, scope, depth - 1)

    def binding(self, kind, scope, depth):
        names = self.names(self.random.randint(1, 2))
        kinds = {name: self.random.choice(TYPES) for name in names}
        form = self.random.choice(["let", "let*", "letrec", "letrec*", "lambda", "variadic"])
        seen, inits = self.local(scope, dict.fromkeys(names)) if "rec" in form else scope, []
        for name in names:
            inits.append(self.expression("int" if form == "variadic" else kinds[name], seen, depth))
            if form in ("let*", "letrec", "letrec*"):
                seen = self.local(seen, {name: kinds[name]})
        if form == "variadic":
            kinds = dict.fromkeys(names, "int") | {names[-1]: "ints"}
        body = self.body(kind, self.local(scope, kinds), depth)
        if form in ("lambda", "variadic"):
            dotted = names[0] if len(names) == 1 else f"({names[0]} . {names[-1]})"
            parameters = dotted if form == "variadic" else f"({' '.join(names)})"
            return f"((lambda {parameters} {body}) {' '.join(inits)})"
        pairs = " ".join(f"({name} {init})" for name, init in zip(names, inits, strict=True))
        return f"({form} ({pairs}) {body})"

    def choice(self, kind, scope, depth):
        a, b = (self.expression(kind, scope, depth) for _ in range(2))
        n = self.expression("int", scope, depth - 1)
        (x,) = self.names(1)
        receiver = self.expression(kind, self.local(scope, {x: "int"}), depth - 1)
        return self.random.choice(
            [
                f"(if (odd? {n}) {a} {b})",
                f"(cond ((odd? {n}) {a}) (else {b}))",
                f"(cond ((and (odd? {n}) 4) => (lambda ({x}) {receiver})) (#f) (else {b}))",
                f"(case {n} ((0 1 2 3) {a}) (else {b}))",
                f"(or (and (even? {n}) {a}) {b})",
                f"(begin (unless (odd? {n}) {a}) (when #t {b}))",
            ]
        )

    def continuation(self, kind, scope, depth):
        k, n = self.names(2)
        inner = self.local(scope, {k: None, n: None})
        a, b = (self.expression(kind, inner, depth) for _ in range(2))
        return self.random.choice(
            [
                f"(call/cc (lambda ({k}) (if (odd? {self.leaf('int', inner)}) (- ({k} {a})) {b})))",
                f"(letrec* (({n} 0) ({k} (call/cc (lambda (c) c))))"
                f" (set! {n} (- {n} 1)) {a} (if (> {n} -2) ({k} {k}) {b}))",
            ]
        )

    def objects(self, kind, scope, depth):
        """Sharing, cycles and identity, on objects that only this expression can change."""
        p, q = self.names(2)
        inner = self.local(scope, {p: None, q: None})
        a, b = (self.expression(kind, inner, depth) for _ in range(2))
        options = [
            f"(let* (({p} (vector {a} 0)) ({q} {p})) (vector-set! {q} 1 {p})"
            f" (vector-ref (vector-ref {p} 1) 0))",
            f"(let* (({p} `(,{a} 0)) ({q} `(1 . ,{p}))) (set-car! {p} {b}) (cadr {q}))",
            f"(let* (({p} `(,{a})) ({q} (append {p} {p})))"
            f" (if (eq? {p} (cdr {q})) (cadr {q}) {b}))",
            f"(let (({p} (lambda () '(1))) ({q} (lambda () '(1))))"
            f" (if (eq? ({p}) ({p})) (if (eq? {p} {q}) {a} {b}) {a}))",
            f"(let (({p} (delay {a})) ({q} (delay (/ 1 0)))) (force {p}) (force {p}))",
            f"(letrec (({p} (cons-stream {a} (cons-stream {b} {p})))) (stream-ref {p} 3))",
            f"(let* (({p} (cell-of {a} 0)) ({q} (cell-of {p} {p}))) (set-to! {p} {q})"
            f" (in (in (to {p}))))",
            f"(to (cell-of {a} {b}))",
        ]
        if inner.lacks("set-cdr!"):
            ring = f"(let (({p} `(,{a} ,{b}))) (set-cdr! (cdr {p}) {p}) (list-ref {p} 5))"
            options += [ring, ring]
        return self.random.choice(options)

    def macro(self, _, scope, depth):
        a, b = (self.expression("int", scope, depth) for _ in range(2))
        (x,) = self.names(1)
        body = self.expression("int", self.local(scope, {x: "int"}), depth)
        return self.random.choice([f"(either {a} {b} 0)", f"(with {a} => {x} {body})"])

    def int(self, _, scope, depth):
        a, b = (self.expression("int", scope, depth) for _ in range(2))
        f, items = self.expression("procedure", scope, depth), self.expression("ints", scope, depth)
        loop, i, total = self.names(3)
        step = self.expression("int", self.local(scope, {loop: None, i: None, total: "int"}), depth)
        options = [
            f"(- {a} {b})",
            f"({f} {a})",
            f"({f} ({self.leaf('procedure', scope)} {a}))",
            f"(apply max {a} {items})",
            f"(fold-right - {a} {items})",
            f"(reduce - {a} {items})",
            f"(let {loop} (({i} 2) ({total} {a}))"
            f" (if (= {i} 0) {total} ({loop} (- {i} 1) {step})))",
            f"(do (({loop} 0) ({i} 2 (- {i} 1)) ({total} {a} {step})) ((= {i} 0) {total}))",
        ]
        options += [f"(+ {a} {b})"] * scope.lacks("+")
        options += [f"(car `(,{a} . ,{items}))"] * scope.lacks("car")
        return self.random.choice(options)

    def ints(self, _, scope, depth):
        a, items = self.expression("int", scope, depth), self.expression("ints", scope, depth)
        options = [
            f"`(,{a} ,@{items})",
            f"(map {self.expression('procedure', scope, depth)} {items})",
            f"(filter odd? {items})",
            f"(reverse {items})",
        ]
        options += [f"(cons {a} {items})"] * scope.lacks("cons")
        options += [f"(list {a} {self.leaf('int', scope)})"] * scope.lacks("list")
        return self.random.choice(options)

    def procedure(self, _, scope, depth):
        (x,) = self.names(1)
        return f"(lambda ({x}) {self.body('int', self.local(scope, {x: 'int'}), depth)})"


def _own_text(source):
    return source.replace(MACROS, "").replace(RECORD, "")


def runs_of(seed):
    """The program in each model that takes it, with a policy on garbage and an order by lot."""
    program = Generator(seed).program()
    lot = random.Random(seed)
    for model in program.models:
        order = "right-to-left" if program.is_pure and lot.random() < 0.3 else "applicative"
        gc = lot.choice(["eager", "eager", "steps", "off", 5])
        lists = lot.choice([None, None, None, "cons", "list", "quote"])
        identity = "on" if lot.random() < 0.1 else "auto"
        yield traced(
            program.source, model=model, order=order, gc=gc, lists=lists, identity=identity
        )


def _batch(seeds):
    runs = [run for seed in seeds for run in runs_of(seed)]
    return len(runs), sum(len(run.rows) for _, run in runs), disagreements(runs)


def main(count):
    traces = rows = failures = 0
    batches = [range(start, min(start + 8, count)) for start in range(0, count, 8)]
    with Pool() as pool:
        for seeds, (more_traces, more_rows, faults) in zip(
            batches, pool.imap(_batch, batches), strict=True
        ):
            traces, rows, failures = traces + more_traces, rows + more_rows, failures + len(faults)
            print(*faults[:1], f"{seeds.stop:,} programs", sep="\n", end="\r", flush=True)
    print(f"{count:,} programs, {traces:,} traces, {rows:,} rows, {failures:,} disagreements")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
