"""The `letrec` model: all state is in one outer `letrec`, and a list is (list …)."""

from trmdoc.machine.model import Model, Values
from trmdoc.machine.orders import APPLICATIVE, RIGHT_TO_LEFT
from trmdoc.models.notations import LIST
from trmdoc.models.outer_letrec import OuterLetrec
from trmdoc.rules import calls, continuations, definitions
from trmdoc.rules.shared import FURTHER_RULES, OBJECT_RULES, SHARED_RULES
from trmdoc.terms.nodes import Begin, Letrec

LETREC = Model(
    "letrec",
    rules=[
        definitions.instantiate,
        continuations.drop_dead_context,
        calls.bind_one_argument,
        calls.enter_body,
        definitions.lift,
        definitions.assign_and_report,
        definitions.collect,
        continuations.defer_bindings,
        continuations.call_cc,
        continuations.abort,
        *SHARED_RULES,
        *OBJECT_RULES,
        *LIST.rules,
        *FURTHER_RULES,
    ],
    top_level=OuterLetrec(),
    values=Values(),
    lists=LIST,
    orders=[APPLICATIVE, RIGHT_TO_LEFT],
    body=Letrec,
    sequence=Begin,
)
