"""The environment model, as section 3.2 of SICP has it, to hold our diagrams against."""

import operator
import re
from functools import reduce


class Frame:
    def __init__(self, number, parent, bindings):
        self.number, self.parent, self.bindings = number, parent, bindings

    def holder(self, name):
        return self if name in self.bindings or not self.parent else self.parent.holder(name)


class Closure:
    def __init__(self, parameters, body, frame):
        self.parameters, self.body, self.frame = parameters, body, frame


class Pair:
    def __init__(self, *parts):
        self.parts = list(parts)


def _list(*items):
    return reduce(lambda rest, item: Pair(item, rest), reversed(items), "'()")


PRIMITIVES = {
    "+": operator.add,
    "<": operator.lt,
    "cons": Pair,
    "list": _list,
    "car": lambda pair: pair.parts[0],
    "cdr": lambda pair: pair.parts[1],
    "set-car!": lambda pair, value: pair.parts.__setitem__(0, value),
    "set-cdr!": lambda pair, value: pair.parts.__setitem__(1, value),
}


def read(source):
    open_ = [[]]
    for token in re.findall(r"[()]|[^\s()]+", source):
        if token == "(":
            open_.append([])
        else:
            item = open_.pop() if token == ")" else int(token) if token.isdigit() else token
            open_[-1].append(item)
    return open_[0]


class Interpreter:
    """Calls `watch` with the frames that are under way, whenever one is made."""

    def __init__(self, source, watch):
        self.frames, self.under_way, self.watch = [Frame(0, None, {})], [], watch
        for form in read(source):
            self.value(form, self.frames[0])

    def value(self, form, frame, is_last=False):
        match form:
            case int():
                return form
            case str():
                return (PRIMITIVES | frame.holder(form).bindings)[form]
            case ["lambda", parameters, *body]:
                return Closure(parameters, body, frame)
            case ["define", [name, *parameters], *body]:
                frame.bindings[name] = Closure(parameters, body, frame)
            case ["define", name, init]:
                frame.bindings[name] = self.value(init, frame)
            case ["set!", name, new]:
                frame.holder(name).bindings[name] = self.value(new, frame)
            case ["if", test, yes, no]:
                return self.value(yes if self.value(test, frame) else no, frame, is_last)
            case ["let", bindings, *body]:
                names, inits = zip(*bindings, strict=True)
                return self.value([["lambda", names, *body], *inits], frame, is_last)
            case _:
                return self.call(*[self.value(part, frame) for part in form], is_last=is_last)
        return None

    def call(self, procedure, *arguments, is_last):
        if not isinstance(procedure, Closure):
            return procedure(*arguments)
        bindings = dict(zip(procedure.parameters, arguments, strict=True))
        self.frames.append(frame := Frame(len(self.frames), procedure.frame, bindings))
        waiting = self.under_way
        self.under_way = [*waiting[: len(waiting) - is_last], frame]
        self.watch(self)
        for form in procedure.body:
            result = self.value(form, frame, form is procedure.body[-1])
        self.under_way = waiting
        return result


class Programs:
    """Typed, so that they end. A `pair` holds a number and a `pair`; a `box`, a procedure."""

    KINDS = ("int", "pair", "box", "procedure", "maker")

    def __init__(self, lot):
        self.lot = lot

    def body(self, kind, scope, depth, count):
        names = self.lot.sample("abcdefg", self.lot.randint(0, count))
        scope, forms = {n: k for n, k in scope.items() if n not in names}, []
        for name in names:
            own = self.lot.choice(self.KINDS)
            forms.append(f"(define {name} {self.of(own, scope, depth)})")
            scope = scope | {name: own}
        for name in self.lot.sample(sorted(scope), min(len(scope), self.lot.randint(0, 2))):
            if scope[name] == "int":
                forms.append(f"(set! {name} {self.of('int', scope, depth)})")
            elif scope[name] == "pair":
                forms.append(f"(set-cdr! {name} {self.of('pair', scope, depth)})")
        return " ".join([*forms, self.of(kind, scope, depth)])

    def procedure(self, result, scope, depth):
        name = self.lot.choice("nxy")
        return f"(lambda ({name}) {self.body(result, scope | {name: 'int'}, depth - 1, depth > 0)})"

    def of(self, kind, scope, depth):
        known = [name for name in scope if scope[name] == kind]
        if known and self.lot.random() < (0.5 if depth > 0 else 0.9):
            return self.lot.choice(known)

        def sub(wanted):
            return self.of(wanted, scope, depth - 1)

        def let():
            name, own = self.lot.choice("nxy"), self.lot.choice(self.KINDS)
            return (
                f"(let (({name} {sub(own)})) {self.body(kind, scope | {name: own}, depth - 1, 1)})"
            )

        simplest, *others = {
            "int": [
                lambda: str(self.lot.randrange(9)),
                lambda: f"({sub('procedure')} {sub('int')})",
                lambda: f"(+ (car {sub('pair')}) ({sub('procedure')} 1))",
            ],
            "pair": [lambda: "(list 1 2)", lambda: f"(cons {sub('int')} {sub('pair')})"],
            "box": [lambda: f"(cons {sub('procedure')} {sub('pair')})"],
            "procedure": [
                lambda: self.procedure("int", scope, depth),
                lambda: f"({sub('maker')} {sub('int')})",
                lambda: f"(car {sub('box')})",
            ],
            "maker": [lambda: self.procedure("procedure", scope, depth)],
        }[kind]
        others += [let, lambda: f"(if (< {sub('int')} 4) {sub(kind)} {sub(kind)})"]
        return self.lot.choice([simplest, *others] if depth > 0 else [simplest])()
