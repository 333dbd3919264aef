"""The procedures of a record type."""

from trmdoc.builtins.table import wrong_count, wrong_kind
from trmdoc.machine.rule import Rewrite, State, rule
from trmdoc.printing.phrase import Phrase, Words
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
    target, noun = operands[0], Words(operation.of.noun)
    record = state.named_by(target)
    fits = isinstance(record, Record) and record.of.title == operation.of.title
    if operation.role == "test" and fits:
        rewrite = Rewrite(TRUE, "{value} is a record of the type {type}.", target, noun)
    elif operation.role == "test":
        rewrite = Rewrite(FALSE, "{value} is not a record of the type {type}.", target, noun)
    elif not fits:
        raise wrong_kind(
            operation.name, Phrase("a record of the type {type}", noun), target, None, state
        )
    else:
        field, value = operation.of.fields[operation.part - 1].name, record.parts[operation.part]
        rewrite = Rewrite(value, "The field {field} holds {value}.", field, value)
        if operation.role == "set":
            said = Phrase(
                "The field {field} of {object} is now {value}.", field, target, operands[1]
            )
            rewrite = changed(state, operation, target, {operation.part: operands[1]}, said)
    return rewrite.calling(operation.name)
