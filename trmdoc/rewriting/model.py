"""What a model is: a list of rules, and what counts as a value."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from trmdoc.builtins.table import PROCEDURES
from trmdoc.rewriting.rule import Rule, Trigger
from trmdoc.syntax.dialect import Dialect
from trmdoc.syntax.terms import Builtin, Term

# Gives the value that a call with these values already is, or None if the call takes a step.
Constructor = Callable[[tuple[Term, ...]], Term | None]


class Model:
    def __init__(
        self,
        name: str,
        *,
        rules: Sequence[Rule],
        dialect: Dialect,
        constructors: Mapping[str, Constructor],
        orders: Sequence[str],
        names_are_values: bool = False,
        rewrites_anywhere: bool = False,
    ) -> None:
        self.name = name
        self.rules = rules
        self.dialect = dialect
        self.constructors = constructors
        self.orders = orders
        self.names_are_values = names_are_values  # the names of defined procedures, that is
        self.rewrites_anywhere = rewrites_anywhere  # a step is legal outside the control context

    @cached_property
    def rules_for(self) -> Mapping[Trigger, Sequence[Rule]]:
        """The rules to try on each kind of redex, in order."""
        table: dict[Trigger, list[Rule]] = {}
        for rule in self.rules:
            for trigger in rule.triggers:
                table.setdefault(trigger, []).append(rule)
        for name, procedure in PROCEDURES.items():
            table.setdefault(name, []).extend(table[Builtin] if procedure.function else ())
        return table
