"""The substitution model: a call becomes the body, with the arguments put in."""

from trmdoc.machine.analysis import Analysis
from trmdoc.machine.model import Model, TopLevel, Values
from trmdoc.machine.orders import APPLICATIVE, NORMAL, RIGHT_TO_LEFT
from trmdoc.machine.store import Store
from trmdoc.models.notations import CONS
from trmdoc.rules import calls, conditionals, definitions
from trmdoc.rules.shared import FURTHER_RULES, OBJECT_RULES, SHARED_RULES
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import Define, Lambda


class NamedProcedures(Values):
    """The name of a procedure is a value, for as long as it cannot come to mean another."""

    def is_name_a_value(self, definition: Define, analysis: Analysis) -> bool:
        is_assigned = base_name(definition.variable) in analysis.assigned
        return type(definition.init) is Lambda and not is_assigned

    def define(self, definition: Define, store: Store, analysis: Analysis) -> None:
        name = definition.variable
        # The new value may be the name of a procedure, so it must come after every definition.
        store.undefine(name)
        super().define(definition, store, analysis)
        if self.is_name_a_value(definition, analysis):
            store.operators.add(name)
            if name not in store.upcoming:
                store.values.add(name)


SUBSTITUTION = Model(
    "substitution",
    rules=[
        calls.substitute,
        definitions.instantiate,
        conditionals.cond_else,
        conditionals.cond_false,
        conditionals.cond_true,
        conditionals.and_,
        calls.let,
        definitions.lift,
        *SHARED_RULES,
        *OBJECT_RULES,
        *CONS.rules,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
        *FURTHER_RULES,
    ],
    top_level=TopLevel(),
    values=NamedProcedures(),
    lists=CONS,
    orders=[APPLICATIVE, RIGHT_TO_LEFT, NORMAL],
    syntaxes=["scheme", "algebra"],
    rewrites_anywhere=True,
    keeps_shorthand=True,
)
