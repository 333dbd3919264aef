"""The terms that the languages of *How to Design Programs* and their stepper add."""

from typing import Self

from trmdoc.errors import Position
from trmdoc.terms.nodes import Builtin, Define, Let, Letrec, Term, Var
from trmdoc.terms.objects import Declaration, Field, RecordType


class Local(Letrec):
    """(local [(define name M) …] body)"""


class LetStar(Let):
    """(let* ((name M) …) body). It binds one name, and any others are in a `LaterBinding`."""


class LaterBinding(LetStar):
    pass


class Structure(Declaration):
    """(define-struct name (field …))"""


def structure_type(name: str, fields: list[str]) -> RecordType:
    described = [Field(field, f"{name}-{field}", "") for field in fields]
    return RecordType(f"struct:{name}", f"make-{name}", f"{name}?", described)


class Predefined(Builtin):
    """A name such as `pi`, which takes a step to its value."""

    is_value = False

    def __init__(self, name: str, value: Term) -> None:
        super().__init__(name)
        self.value = value


class Check(Term):
    """(check-expect M M) and its kin, each of which has a subclass."""

    def __init__(self, parts: tuple[Term, ...], position: Position) -> None:
        super().__init__(parts)
        self.position = position

    def rebuild(self, parts: tuple[Term, ...]) -> Self:
        return type(self)(parts, self.position)


class Result(Define):
    """A top-level expression that stays in the rows as a value. Its name is not shown."""


class Unwritten(Var):
    """The end of a program whose last form is a definition. It names the last `Result`, if any."""

    is_value = True

    def __init__(self, name: str) -> None:
        self.name = self.spelled_with = name
