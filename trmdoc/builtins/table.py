"""How a builtin is declared, checked and applied."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeVar

from trmdoc.builtins.kinds import Kind, sort_of
from trmdoc.limits import LimitError, Limits
from trmdoc.printing.phrase import Phrase, Quoted, Words
from trmdoc.printing.spelling import Spelling
from trmdoc.reading.numerals import digit_count, simplest
from trmdoc.terms.nodes import FALSE, TRUE, Num, Number, Pair, Str, Term
from trmdoc.wording import Message, Plural, message

Function = TypeVar("Function", bound=Callable[..., Any])
_USUAL_COUNT = 8  # of operands
_NUMBERS = (int, float, Fraction)
COMPARING: dict[str, Any] = {"sees_world": True, "sees_identity": True}
LISTS = ("cons",)  # what a builtin that makes lists brings into a row


class StuckError(Exception):
    """No rule applies, for the reason given."""

    def __init__(self, template: Message, *quoted: Quoted) -> None:
        super().__init__(template)
        self.reason = Phrase(template, *quoted)


class ProgramError(StuckError):
    """The program called `error`."""

    def __init__(self, text: str) -> None:
        super().__init__("The program reports an error: {message}", Words(text))
        self.text = text


class UnsupportedError(StuckError):
    """The fault is not the program's."""


class IdentityError(UnsupportedError):
    """The run could go on if objects of some kind had names."""

    def __init__(
        self, kind: str, template: Message, *quoted: Quoted, compares: bool = False
    ) -> None:
        super().__init__(template, *quoted)
        self.kind = kind
        self.compares = compares


def needs_identity(kind: str, operation: str) -> IdentityError:
    reason = message(
        "{name} is unsupported while the option `identity` is off: it needs objects to have names."
    )
    return IdentityError(kind, reason, operation)


class World(Protocol):
    """What a builtin may know beyond its arguments."""

    limits: Limits
    seed: int
    steps: int
    procedures: Mapping[str, "Procedure"]
    spelling: Spelling

    def next_draw(self) -> int:
        """How many random numbers have been drawn before this one."""

    def named_by(self, value: Term) -> Term:
        """What a name that counts as a value stands for. Any other value is itself."""


class Procedure:
    def __init__(
        self,
        name: str,
        kinds: Sequence[Kind],
        function: Callable[..., Any] | None = None,
        *,
        optional: Sequence[Kind] = (),
        rest: Kind | None = None,
        brings: tuple[str, ...] = (),
        effect: Literal["", "output", "capture", "jump", "chance"] = "",
        sees_world: bool = False,
        sees_identity: bool = False,  # it may need objects to have names
        demands: Callable[..., None] | None = None,  # of the world, the name and all the operands
        on_integers: Callable[[int, int], int] | None = None,  # a short cut for two of them
    ) -> None:
        self.name = name
        self.function = function  # None if only rules apply it
        self.least = len(kinds)
        self.kinds = (*kinds, *optional)
        self.rest = rest
        self.brings = brings
        self.effect = effect
        self.sees_world = sees_world
        self.sees_identity = sees_identity
        self.demands = demands
        self.on_integers = on_integers
        self._kinds_by_count: dict[int, Sequence[Kind]] = {}

    def arguments(self, operands: Sequence[Term], world: World) -> list[Any]:
        """The operands as the function wants them. Stuck if their number or kind is wrong."""
        count = len(operands)
        arguments: list[Any] = []
        for kind in self._kinds_by_count.get(count) or self._kinds_for(count):
            operand = operands[len(arguments)]
            if not kind.accepts(operand) and not kind.accepts(world.named_by(operand)):
                index = len(arguments) if count > 1 else None
                raise wrong_kind(self.name, kind, operand, index, world)
            arguments.append(kind.unwrap(operand))
        if self.demands:
            self.demands(world, self.name, *operands)
        return arguments

    def _kinds_for(self, count: int) -> Sequence[Kind]:
        if count < self.least or (count > len(self.kinds) and not self.rest):
            raise wrong_count(self.name, self.least, None if self.rest else len(self.kinds), count)
        kinds = [*self.kinds, *([self.rest] * count if self.rest else ())][:count]
        if count <= _USUAL_COUNT:
            self._kinds_by_count[count] = kinds
        return kinds

    def _result(self, arguments: Sequence[Any], world: World) -> Any:
        function: Any = self.function
        try:
            return function(world, *arguments) if self.sees_world else function(*arguments)
        except ZeroDivisionError:
            raise StuckError("{name} cannot divide by zero.", self.name) from None

    def apply(self, operands: Sequence[Term], world: World) -> Term:
        result: Any = None
        if self.on_integers and len(operands) == 2:
            a, b = operands
            if type(a) is type(b) is Num and type(a.value) is type(b.value) is int:
                result = self.on_integers(a.value, b.value)
        if result is None:
            result = self._result(self.arguments(operands, world), world)
        if type(result) is bool:
            return TRUE if result else FALSE
        if type(result) is int and result.bit_length() <= world.limits.max_digits:
            return Num(result)
        if type(result) in _NUMBERS:
            return Num(within_limit(simplest(result), world))
        if isinstance(result, str):
            within_text(world, len(result))
            return Str(result)
        return result  # type: ignore[no-any-return]


def within_limit(number: Number, world: World) -> Number:
    if digit_count(number) >= world.limits.max_digits:
        raise LimitError("max_digits")
    return number


def within_size(world: World, length: int) -> int:
    if length > world.limits.max_size:
        raise LimitError("max_size")
    return length


def within_text(world: World, length: int) -> int:
    if length > world.limits.max_text:
        raise LimitError("max_text")
    return length


def wrong_count(procedure: Quoted, least: int, most: int | None, given: int) -> StuckError:
    if most is None:
        reason = Plural(
            "{name} expects at least {count} argument, but was given {given}.",
            "{name} expects at least {count} arguments, but was given {given}.",
            least,
        )
    elif most == least:
        reason = Plural(
            "{name} expects {count} argument, but was given {given}.",
            "{name} expects {count} arguments, but was given {given}.",
            least,
        )
    else:
        between = message("{name} expects {least} to {most} arguments, but was given {given}.")
        return StuckError(between, procedure, least, most, given)
    return StuckError(reason, procedure, given)


def wrong_kind(
    name: str, kind: Kind | Phrase, value: Term, index: int | None, world: World
) -> StuckError:
    wanted = kind if isinstance(kind, Phrase) else Phrase(kind.description)
    sort = Phrase(sort_of(value if isinstance(value, Pair) else world.named_by(value)))
    if index is None:
        reason = message("{name} expects {wanted}, but was given {value}, which is {sort}.")
        return StuckError(reason, name, wanted, value, sort)
    reason = message(
        "{name} expects {wanted} as argument {place}, but was given {value}, which is {sort}."
    )
    return StuckError(reason, name, wanted, index + 1, value, sort)


PROCEDURES: dict[str, Procedure] = {}
TEACHING: dict[str, Procedure] = {}  # those that mean something else in the teaching languages


def declare(
    names: str,
    kinds: Sequence[Kind],
    function: Any = None,
    table: dict[str, Procedure] = PROCEDURES,
    **details: Any,
) -> None:
    """Add a builtin under each of the space-separated names. See `Procedure` for the details."""
    for name in names.split():
        table[name] = Procedure(name, kinds, function, **details)


def with_effect(effect: str) -> list[str]:
    return [name for name, procedure in PROCEDURES.items() if procedure.effect == effect]


def builtin(names: str, *kinds: Kind, **details: Any) -> Callable[[Function], Function]:
    """`declare`, as a decorator."""

    def register(function: Function) -> Function:
        declare(names, kinds, function, **details)
        return function

    return register
