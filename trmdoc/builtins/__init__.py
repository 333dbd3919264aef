"""The builtin procedures and constants. Importing a table's module registers its entries."""

from trmdoc.builtins import control, equality, lists, numbers, reals, text  # noqa: F401
from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.nodes import FALSE, NIL, TRUE, Builtin, Term

STANDARD: dict[str, Term] = {name: Builtin(name) for name in PROCEDURES} | {
    "true": TRUE,
    "false": FALSE,
    "nil": NIL,
    "null": NIL,
    "empty": NIL,
}
BRINGS = {name: procedure.brings for name, procedure in PROCEDURES.items()}
