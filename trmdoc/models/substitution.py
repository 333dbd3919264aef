"""The substitution model: a call becomes the body, with the arguments put in."""

from trmdoc.machine.analysis import Analysis
from trmdoc.machine.model import Model, TopLevel, Values
from trmdoc.machine.orders import APPLICATIVE, NORMAL, RIGHT_TO_LEFT
from trmdoc.machine.store import Store
from trmdoc.rules import calls, conditionals, definitions, library
from trmdoc.rules.shared import SHARED_RULES
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import Define, Lambda


class NamedProcedures(Values):
    """The name of a procedure is a value, for as long as it cannot come to mean another."""

    def define(self, definition: Define, store: Store, analysis: Analysis) -> None:
        name = definition.variable
        # The new value may be the name of a procedure, so it must come after every definition.
        store.undefine(name)
        store.define(definition)
        if isinstance(definition.init, Lambda) and base_name(name) not in analysis.assigned:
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
        library.unfold_list,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
    ],
    top_level=TopLevel(),
    values=NamedProcedures(),
    orders=[APPLICATIVE, RIGHT_TO_LEFT, NORMAL],
    syntaxes=["scheme", "algebra"],
    rewrites_anywhere=True,
    keeps_shorthand=True,
)
