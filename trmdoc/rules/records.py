"""The procedures of a record type."""

from trmdoc.builtins.kinds import Kind
from trmdoc.builtins.table import wrong_count, wrong_kind
from trmdoc.machine.rule import Rewrite, State, rule
from trmdoc.printing.phrase import Phrase
from trmdoc.rules.objects import changed
from trmdoc.terms.nodes import FALSE, TRUE, App, Lambda
from trmdoc.terms.objects import Record, RecordOperation


@rule(
    "record",
    "(point-x (make-point V W)) → V\n(point? (make-point V W)) → #t\n"
    "(set-point-x! point#1 V) → (void), and the x of point#1 is now V",
    Lambda,
)
def use_record(redex: App, state: State) -> Rewrite | None:
    """The procedures of a record type test for a record, or read or change a field."""
    operation, *operands = redex.parts
    if not isinstance(operation, RecordOperation):
        return None
    if len(operands) != (count := operation.count):
        raise wrong_count(operation.name, count, count, len(operands))
    record, wanted = state.named_by(operands[0]), f"a record of the type {operation.of.noun}"
    fits = isinstance(record, Record) and record.of.title == operation.of.title
    if operation.role == "test":
        verb = Phrase(f"{'is' if fits else 'is not'} {wanted}")
        rewrite = Rewrite(TRUE if fits else FALSE, "{} {}.", operands[0], verb)
    elif not fits:
        raise wrong_kind(operation.name, Kind(wanted, bool), operands[0], None, state)
    elif operation.role == "get":
        field, value = operation.of.fields[operation.part - 1], record.parts[operation.part]
        rewrite = Rewrite(value, "The field {} holds {}.", field.name, value)
    else:
        what = f"The field {operation.of.fields[operation.part - 1].name}"
        rewrite = changed(state, operation, operands[0], {operation.part: operands[1]}, what)
    return rewrite.calling(operation.name)
