"""The term rewriting model: a call defines its parameters."""

from trmdoc.machine.model import Model, TopLevel, Values
from trmdoc.machine.orders import APPLICATIVE, NORMAL, RIGHT_TO_LEFT
from trmdoc.rules import calls, definitions, library
from trmdoc.rules.shared import SHARED_RULES

TRM = Model(
    "trm",
    rules=[
        definitions.instantiate,
        calls.define_parameters,
        definitions.collect,
        *SHARED_RULES,
        library.unfold_list,
        definitions.assign,
        definitions.redefine,
        definitions.discard,
    ],
    top_level=TopLevel(),
    values=Values(),
    orders=[APPLICATIVE, RIGHT_TO_LEFT, NORMAL],
    rewrites_anywhere=True,
)
