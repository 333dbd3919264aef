"""The terms of a run in which objects have names: references, promises and records."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from trmdoc.terms.nodes import App, Builtin, Constructed, Define, Lambda, Term, Var

OBJECT_KINDS = frozenset({"pair", "vector", "record", "promise", "procedure"})


class Ref(Var):
    """The name of an object, such as pair#1. It is a value; its definition holds the content."""

    is_value = True

    def __init__(self, name: str) -> None:
        self.name = self.spelled_with = name


class Unnamed(Lambda):
    """A `lambda` in a run that compares procedures. It can be called, but is not yet an object."""

    is_value = False


Unnamed.standing = Unnamed


# Promises


class Delay(Term):
    """(delay M)"""

    spelled_with = "delay"


class Stream(Term):
    """(cons-stream M M)"""

    spelled_with = "cons-stream"


class Promise(Delay):
    """(delay M), as the content of a promise"""

    is_value = True
    object_kind = "promise"


class KeptPromise(Constructed):
    """(make-promise V), as the content of a promise"""

    spelled_with = "make-promise"
    object_kind = "promise"


# Records


class Field(NamedTuple):
    name: str
    accessor: str
    modifier: str  # or empty


class RecordType(Term):
    is_value = True

    def __init__(self, title: str, maker: str, test: str, fields: Sequence[Field]) -> None:
        self.title = title
        self.fields = fields  # in the order of the constructor's parameters
        self.maker = RecordOperation(maker, self, "make")
        self.test = RecordOperation(test, self, "test")
        # Its objects are named after this.
        self.noun = title.removeprefix("struct:").strip("<>") or "record"

    def operations(self) -> list[RecordOperation]:
        found = [self.maker, self.test]
        for index, field in enumerate(self.fields, 1):
            found.append(RecordOperation(field.accessor, self, "get", index))
            found.append(RecordOperation(field.modifier, self, "set", index))
        return [operation for operation in found if operation.name]


class Declaration(Define):
    """(define-record-type …). Its variable is the name of the type."""


class RecordOperation(Builtin):
    """A procedure that a record type brings with it. It keeps the declaration in the rows."""

    def __init__(
        self, name: str, of: RecordType, role: Literal["make", "test", "get", "set"], part: int = 0
    ) -> None:
        super().__init__(name)
        self.of = of
        self.role = role
        self.part = part  # of the record
        self._free = {name: 1, of.title: 1}

    def makes_record_of(self, operands: Sequence[Term]) -> bool:
        return self.role == "make" and len(operands) == self.count

    @property
    def count(self) -> int:
        """Of its arguments."""
        return {"make": len(self.of.fields), "set": 2}.get(self.role, 1)


class Record(Term):
    """(constructor V …)"""

    is_value = True
    object_kind = "record"

    @property
    def of(self) -> RecordType:
        assert isinstance(self.parts[0], RecordOperation)
        return self.parts[0].of

    def as_written(self) -> Term:
        return App(self.parts)


def noun_for(content: Term) -> str:
    """What an object's name starts with."""
    return content.of.noun if isinstance(content, Record) else content.object_kind
