"""What a rule is, and what it answers."""

from collections.abc import Callable, Container, Iterable, Sequence
from typing import Any, NamedTuple, Protocol, Self

from trmdoc.builtins.table import StuckError, World
from trmdoc.errors import Position
from trmdoc.expanding.dialect import Dialect
from trmdoc.forms.evaluation import Evaluation
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.context import Context, Form
from trmdoc.machine.heap import Heap
from trmdoc.printing.phrase import SENTENCES, Phrase, Quoted
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import App, Define, Term
from trmdoc.wording import Message


class State(World, Evaluation, Protocol):
    """What a rule may ask of the machine."""

    dialect: Dialect
    analysis: Analysis
    renaming: bool
    supply: NameSupply
    context: Context
    heap: Heap
    is_aside: bool  # see `value_aside`

    @property
    def unfinished(self) -> list[Form]: ...

    def is_value(self, term: Term) -> bool: ...

    def definition_of(self, name: str) -> Define | None: ...

    def fresh_names(self, names: Iterable[str], beside: Container[str] = ()) -> dict[str, str]: ...

    def value_aside(self, term: Term) -> Term: ...


class Failure(NamedTuple):
    """Of a check."""

    position: Position
    reason: Phrase


class Rewrite:
    """What the redex becomes, a sentence about it (see `Phrase`), and any other effects.

    The machine carries it out. A rule itself changes nothing, except that it uses up fresh names.
    """

    callee = ""  # the procedure whose call this step begins
    has_effects = False
    bound: Sequence[Define] = ()
    lifted: Sequence[Define] = ()
    assigned: Define | None = None
    output = ""
    failure: Failure | None = None
    program: Sequence[Term] | None = None

    def __init__(self, term: Term | None, template: Message, *quoted: Quoted) -> None:
        self.term = term  # None removes a top-level form
        self.template = template
        self.quoted = quoted

    @property
    def sentence(self) -> Phrase:
        return Phrase(self.template, *self.quoted)

    def adding(self, sentence: Phrase) -> Self:
        self.template, self.quoted = SENTENCES, (self.sentence, sentence)
        return self

    def calling(self, callee: str) -> Self:
        self.callee = callee
        return self

    def defining(self, bound: Sequence[Define] = (), lifted: Sequence[Define] = ()) -> Self:
        """Add definitions: `bound` ones stay as they are, and `lifted` ones are evaluated next."""
        self.bound, self.lifted, self.has_effects = bound, lifted, True
        return self

    def assigning(self, definition: Define) -> Self:
        self.assigned, self.has_effects = definition, True
        return self

    def printing(self, text: str) -> Self:
        self.output, self.has_effects = text, True
        return self

    def failing(self, position: Position) -> Self:
        self.failure, self.has_effects = Failure(position, self.sentence), True
        return self

    def continuing_with(self, *forms: Term) -> Self:
        """Replace everything that is still to be evaluated."""
        self.program, self.has_effects = forms, True
        return self


# A class of redex, or a builtin's name. `Lambda` and `Builtin` stand for calls of them.
# A rule for `StuckError` gets the error in place of a redex, and may recover from it.
Trigger = type[Term] | type[StuckError] | str
RuleFunction = Callable[[Any, State], Rewrite | None]


class Rule(NamedTuple):
    name: str
    schema: str
    summary: str
    triggers: tuple[Trigger, ...]
    apply: RuleFunction  # returns None if the rule does not fit, or raises StuckError
    sentences: Sequence[str] = ()  # for the catalogues, if `apply` does not spell them out


def rule(name: str, schema: str, *on: Trigger) -> Callable[[RuleFunction], Rule]:
    """Declare a rule. The function's docstring is its entry in the table of rules."""

    def declare(function: RuleFunction) -> Rule:
        return Rule(name, schema, " ".join((function.__doc__ or "").split()), on, function)

    return declare


def builtin_rule(name: str, schema: str, *on: str) -> Callable[[Callable[..., Any]], Rule]:
    """Declare a rule for calls of builtins. Its function gets the state and the call's parts.

    The operands have been checked against the builtin's declaration.
    """

    def declare(function: Callable[..., Rewrite | None]) -> Rule:
        def apply(redex: App, state: State) -> Rewrite | None:
            callee = redex.parts[0].name
            state.procedures[callee].arguments(redex.parts[1:], state)
            rewrite = function(state, *redex.parts)
            return rewrite and rewrite.calling(callee)

        apply.__doc__ = function.__doc__
        return rule(name, schema, *on)(apply)

    return declare
