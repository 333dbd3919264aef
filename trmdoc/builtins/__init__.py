"""The builtin procedures and constants. Importing a table's module registers its entries."""

import math
from importlib import import_module

from trmdoc.builtins import control, equality, lists, numbers, reals, text  # noqa: F401
from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.nodes import FALSE, NIL, TRUE, Builtin, Num, Term
from trmdoc.terms.teaching import Predefined, structure_type

_CONSTANTS: dict[str, Term] = {"true": TRUE, "false": FALSE, "nil": NIL, "null": NIL, "empty": NIL}
# A program may use one of these and define it anew later. Any other name that it defines is its
# own throughout, so that a builtin which we add never changes the rows of a program that has it.
REPLACEABLE = frozenset({*PROCEDURES, *_CONSTANTS, "display", "write", "newline"})
for _table in ("output", "state", "library", "teaching", "racket", "racket_numbers"):
    import_module(f"{__name__}.{_table}")

STANDARD: dict[str, Term] = {**{name: Builtin(name) for name in PROCEDURES}, **_CONSTANTS}
STANDARD |= dict.fromkeys(("the-empty-stream", "stream-nil", "empty-stream"), NIL)
STANDARD |= {each.name: each for each in structure_type("posn", ["x", "y"]).operations()}
STANDARD["pi"] = Predefined("pi", Num(math.pi))
BRINGS = {name: procedure.brings for name, procedure in PROCEDURES.items()}
