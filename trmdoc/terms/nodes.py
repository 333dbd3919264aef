"""Terms: what programs are made of once they are read.

A term never changes, so rows share structure. Its subterms are in `parts`, and `rebuild` makes the
same kind of term from other parts. That is all that generic code needs to know about it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Literal, NamedTuple, Self, TypeAlias

Number = int | Fraction | float
# A long constant counts as a node for every so many characters, so that size bounds a row's text.
_NODE_LENGTH = 500
_LONG = 24  # parts of a call


class Term:
    parts: tuple[Term, ...] = ()
    size = 1
    is_value = False
    standing: object = False  # True for a value; a variable's name, since a model may count it one
    name = ""  # of a variable or a builtin
    binds: tuple[str, ...] = ()
    scope_start = 0  # the first part that sees the names in `binds`
    spelled_with = ""  # the name that printing this node mentions, as a pair mentions `cons`
    object_kind = ""  # if it is a value that has an identity in Scheme
    _free: Mapping[str, int] | None = None

    def __init_subclass__(cls) -> None:
        cls.standing = cls.is_value

    def __init__(self, parts: tuple[Term, ...]) -> None:
        size = 1
        for part in parts:
            size += part.size
        self.parts = parts
        self.size = size

    def rebuild(self, parts: tuple[Term, ...]) -> Term:
        return type(self)(parts)

    def replacing(self, index: int, part: Term) -> Term:
        parts = list(self.parts)
        parts[index] = part
        return self.rebuild(tuple(parts))

    filled = replacing  # as the machine does it, when a part has got its value

    def as_written(self) -> Term:
        """A piece of data as the call that it is printed as. Other terms are unchanged."""
        return self

    @property
    def free(self) -> Mapping[str, int]:
        """How often each free name occurs, the names of builtins included."""
        return _count_free_names(self) if self._free is None else self._free


def _count_free_names(root: Term) -> Mapping[str, int]:
    waiting = [root]
    while waiting:
        term = waiting[-1]
        if uncounted := [part for part in term.parts if part._free is None]:
            waiting += uncounted
            continue
        counts = {term.spelled_with: 1} if term.spelled_with else {}
        bound = set(term.binds)
        for index, part in enumerate(term.parts):
            for name, count in part.free.items():
                if name not in bound or index < term.scope_start:
                    counts[name] = counts.get(name, 0) + count
        waiting.pop()._free = counts
    return root.free


def subterms(*roots: Term) -> Iterator[Term]:
    """Every subterm. One that is shared comes once."""
    waiting, seen = list(roots), set(roots)
    while waiting:
        term = waiting.pop()
        yield term
        for part in term.parts:
            if part not in seen:
                seen.add(part)
                waiting.append(part)


# Constants


class Const(Term):
    is_value = True
    value: object = None
    _free: Mapping[str, int] | None = MappingProxyType({})

    def __init__(self, value: object) -> None:
        self.value = value


class Num(Const):
    value: Number

    def __init__(self, value: Number) -> None:
        self.value = value
        if type(value) is Fraction or (type(value) is int and value.bit_length() > _NODE_LENGTH):
            bits = value.numerator.bit_length() + value.denominator.bit_length()
            self.size += int(bits * math.log10(2)) // _NODE_LENGTH


class Bool(Const):
    value: bool


class _Text(Const):
    value: str

    def __init__(self, value: str) -> None:
        self.value = value
        self.size += len(value) // _NODE_LENGTH


class Str(_Text):
    is_literal = False  # it stands in the program, and was not computed


class Char(_Text):
    pass


class Sym(_Text):
    pass


class Nil(Const):
    """'()"""


class Constructed(Term):
    """A call of the builtin that it is `spelled_with`, which is known to be a value."""

    is_value = True

    def as_written(self) -> Term:
        return App((Builtin(self.spelled_with), *self.parts))


class EmptyListCall(Nil, Constructed):
    """(list), where the model counts that as a value."""

    size = 2
    spelled_with = "list"
    _free = None


class Complex(_Text):
    """A complex number. It is read, but the models cannot go on from it."""

    is_value = False


class Void(Const, Constructed):
    """(void)"""

    size = 2
    spelled_with = "void"
    _free = None


TRUE, FALSE, NIL, VOID = Bool(True), Bool(False), Nil(None), Void(None)
UNASSIGNED = Sym("unassigned")  # stands for a value that is still to come; using it is stuck


# Names


class Var(Term):
    def __init__(self, name: str) -> None:
        self.name = self.spelled_with = self.standing = name


class Builtin(Term):
    """A builtin procedure. No row has one inside the scope of a user's name that looks the same."""

    is_value = True

    def __init__(self, name: str) -> None:
        self.name = self.spelled_with = name


# Data: applications of constructors that are known to be values


class Pair(Constructed):
    """(cons V V)"""

    object_kind = "pair"
    spelled_with = "cons"

    def __init__(self, parts: tuple[Term, ...]) -> None:
        self.parts = parts
        self.car, self.cdr = parts
        self.size = 2 + self.car.size + self.cdr.size
        rest = list_length(self.cdr)
        self.length: int | None = None if rest is None else rest + 1


class ListPair(Pair):
    """A pair that starts a list and is printed as (list V …)."""

    def __init__(self, parts: tuple[Term, ...]) -> None:
        super().__init__(parts)
        self.size = self.car.size + (self.cdr.size if self.cdr.parts else 2)
        self.spelled_with = "" if type(self.cdr) is ListPair else "list"

    def as_written(self) -> Term:
        return App((Builtin("list"), *list_items(self)))


class QuotedPair(Pair):
    """A pair that is printed as '(datum …)."""

    spelled_with = ""

    def __init__(self, parts: tuple[Term, ...]) -> None:
        super().__init__(parts)
        self.size = self.car.size + self.cdr.size + (not self.cdr.parts and self.length is None)

    def as_written(self) -> Term:
        """For a view that takes it apart."""
        parts = list_items(self) if self.length else self.parts
        return App((Builtin("list" if self.length else "cons"), *parts))


class Several(Constructed):
    """(values V …), where something takes them all"""

    spelled_with = "values"


class Vector(Constructed):
    """(vector V …)"""

    object_kind = "vector"
    spelled_with = "vector"

    def __init__(self, parts: tuple[Term, ...]) -> None:
        super().__init__(parts)
        self.size += 1


def list_length(term: Term) -> int | None:
    """None unless the term is a proper list."""
    if isinstance(term, Pair):
        return term.length
    return 0 if isinstance(term, Nil) else None


def list_items(term: Term) -> list[Term]:
    items = []
    while isinstance(term, Pair):
        items.append(term.car)
        term = term.cdr
    return items


def make_list(items: Sequence[Term], tail: Term = NIL, pair: type[Pair] = Pair) -> Term:
    for item in reversed(items):
        tail = pair((item, tail))
    return tail


# Forms


class App(Term):
    """(operator operand …)"""

    def filled(self, index: int, part: Term) -> Term:
        parts = self.parts
        if len(parts) > _LONG and index:
            return LongCall(self, None, self.size).filled(index, part)
        changed = [*parts]  # as in `Term`, with fewer calls: nearly every step does this
        changed[index] = part
        call = object.__new__(App)
        call.parts, call.size = (*changed,), self.size - parts[index].size + part.size
        return call


Filling: TypeAlias = "tuple[int, Term, Filling] | None"  # the latest first


class LongCall(App):
    """A call whose operands are being evaluated, and are too many to copy at every step.

    It is only ever a frame of a context, and is rebuilt as an ordinary call.
    """

    def __init__(self, call: App, filling: Filling, size: int) -> None:
        self.call, self.filling, self.size = call, filling, size

    def filled(self, index: int, part: Term) -> Term:
        size = self.size + part.size - self.call.parts[index].size
        return LongCall(self.call, (index, part, self.filling), size)

    @cached_property
    def parts(self) -> tuple[Term, ...]:  # type: ignore[override]
        parts, filling = [*self.call.parts], self.filling
        while filling:
            index, parts[index], filling = filling
        return (*parts,)

    def rebuild(self, parts: tuple[Term, ...]) -> Term:
        return App(parts)


class If(Term):
    """(if test consequent alternative), or without the alternative"""


class Begin(Term):
    """(begin M …)"""


class ImplicitBegin(Begin):
    """The expressions of a body or a clause, printed without the word `begin` while it is one."""


class And(Term):
    """(and M …)"""


class Or(Term):
    """(or M …)"""


class Receive(Term):
    """(call-with-values (lambda () M) consumer). M is evaluated where it stands."""

    spelled_with = "call-with-values"


class Set(Term):
    """(set! variable M)"""


class Foreign(Term):
    """A form that no model covers, such as (guard …), kept as it was written."""


class Define(Term):
    """(define variable M), at the top level"""

    lifted_with: Sequence[str] = ()  # the names of all that a step lifted together with it

    def __init__(self, variable: str, init: Term, original: Define | None = None) -> None:
        self.parts = (init,)
        self.size = 1 + init.size
        self.variable = variable
        self.init = init
        self._original = original

    @property
    def original(self) -> Define:
        """The definition that this one is a later state of."""
        return self._original or self

    def rebuild(self, parts: tuple[Term, ...]) -> Define:
        return type(self)(self.variable, parts[0], self.original)


class Binding(Term):
    """(variable M), as a `let` or an outer `letrec` prints it. Only printing makes these."""

    def __init__(self, variable: str, init: Term) -> None:
        super().__init__((init,))
        self.variable = variable


class Clause(NamedTuple):
    """The shape of a `cond` clause: (A B), (A => B), (A) or (else B)."""

    kind: Literal["plain", "arrow", "test", "else"]
    bracket: str

    @property
    def width(self) -> int:
        return 2 if self.kind in ("plain", "arrow") else 1


class Cond(Term):
    """(cond clause …), with the parts of all clauses in one run"""

    def __init__(self, clauses: tuple[Clause, ...], parts: tuple[Term, ...]) -> None:
        super().__init__(parts)
        self.clauses = clauses

    def rebuild(self, parts: tuple[Term, ...]) -> Cond:
        return Cond(self.clauses, parts)


class Binder(Term):
    """A form that binds names. Its body is its last part."""

    def __init__(self, binds: tuple[str, ...], parts: tuple[Term, ...]) -> None:
        super().__init__(parts)
        self.binds = binds
        self.body = parts[-1]

    def rebuild(self, parts: tuple[Term, ...]) -> Self:
        return self.rebinding(self.binds, parts)

    def rebinding(self, binds: tuple[str, ...], parts: tuple[Term, ...]) -> Self:
        return type(self)(binds, parts)


class Let(Binder):
    """(let ((name M) …) body)"""

    def __init__(self, binds: tuple[str, ...], parts: tuple[Term, ...]) -> None:
        super().__init__(binds, parts)
        self.scope_start = len(binds)


class Letrec(Binder):
    """(letrec ((name M) …) body), evaluated from left to right"""


class Body(Letrec):
    """(define name M) … body: the inside of a `lambda` or `let` that has internal defines"""


class Origin:
    """Where a procedure comes from. Its copies in later rows all have the same one."""

    def __init__(self, source: object, frame: object = None) -> None:
        self.source = source  # the datum that the author wrote
        self.frame = frame  # in a run that is watched for its frames


class Lambda(Binder):
    """(lambda (name …) body). If it is variadic, its last name takes the remaining arguments."""

    is_value = True
    object_kind = "procedure"

    def __init__(
        self,
        binds: tuple[str, ...],
        parts: tuple[Term, ...],
        variadic: bool = False,
        title: str = "",
        shorthand: bool = False,
        origin: Origin | None = None,
    ) -> None:
        super().__init__(binds, parts)
        self.variadic = variadic
        self.title = title  # the name it was defined under, for counting calls
        self.shorthand = shorthand  # whether its definition is printed as (define (f x) …)
        self.origin = origin

    def rebinding(self, binds: tuple[str, ...], parts: tuple[Term, ...]) -> Self:
        return type(self)(binds, parts, self.variadic, self.title, self.shorthand, self.origin)

    def recast(
        self, kind: type[Lambda] | None = None, title: str = "", origin: Origin | None = None
    ) -> Lambda:
        """The same code, with whichever of these is given."""
        details = self.variadic, title or self.title, self.shorthand, origin or self.origin
        return (kind or type(self))(self.binds, self.parts, *details)

    def accepts(self, count: int) -> bool:
        return count >= len(self.binds) - 1 if self.variadic else count == len(self.binds)


def titled(term: Term, name: str) -> Term:
    """An anonymous procedure takes the name that it is defined under."""
    return term.recast(title=name) if isinstance(term, Lambda) and not term.title else term


def sequence(terms: Sequence[Term]) -> Term:
    return terms[0] if len(terms) == 1 else Begin(tuple(terms))


class Marked(Term):
    """A subterm to be highlighted. Only views make these."""

    def __init__(self, mark: str, term: Term) -> None:
        self.parts = (term,)
        self.size = term.size
        self.mark = mark

    def rebuild(self, parts: tuple[Term, ...]) -> Marked:
        return Marked(self.mark, parts[0])


class Elided(Term):
    """What a view leaves out: a whole subterm, or the layers around the one part it keeps."""


LEFT_OUT = Elided(())
