"""The term rewriting model: a call defines its parameters."""

from trmdoc.machine.model import Model, TopLevel, Values
from trmdoc.machine.orders import APPLICATIVE, LAZY, NORMAL, RIGHT_TO_LEFT
from trmdoc.models.notations import CONS
from trmdoc.rules import calls, definitions
from trmdoc.rules.shared import FURTHER_RULES, OBJECT_RULES, SHARED_RULES

TRM = Model(
    "trm",
    rules=[
        definitions.instantiate,
        calls.define_parameters,
        definitions.collect,
        *SHARED_RULES,
        *OBJECT_RULES,
        *CONS.rules,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
        *FURTHER_RULES,
    ],
    top_level=TopLevel(),
    values=Values(),
    lists=CONS,
    orders=[APPLICATIVE, RIGHT_TO_LEFT, NORMAL, LAZY],
    rewrites_anywhere=True,
)
