"""Making and changing objects that have names."""

from trmdoc.builtins.lists import checked_index, checked_range
from trmdoc.builtins.table import needs_identity
from trmdoc.machine.rule import Rewrite, State, builtin_rule, rule
from trmdoc.printing.phrase import Phrase
from trmdoc.terms.nodes import NIL, VOID, App, Builtin, Lambda, Pair, Term, Vector, make_list
from trmdoc.terms.objects import KeptPromise, Record, RecordOperation, Unnamed
from trmdoc.wording import message

_MAKERS = {"cons": Pair, "list": make_list, "vector": Vector, "make-promise": KeptPromise}
_MADE = {
    "pair": message("A new pair is made, and named {name}."),
    "vector": message("A new vector is made, and named {name}."),
    "record": message("A new record is made, and named {name}."),
    "promise": message("A new promise is made, and named {name}."),
    "procedure": message("A new procedure is made, and named {name}."),
}


@rule(
    "make",
    "(cons V W) → pair#1, adding (define pair#1 (cons V W))",
    *_MAKERS,
    Unnamed,
    Lambda,
)
def make(redex: App | Unnamed, state: State) -> Rewrite | None:
    """In a run that changes or compares objects, a new one gets a name, and that is its value."""
    maker, operands = redex.parts[0], redex.parts[1:]
    if not state.heap.kinds and maker.name != "make-promise":
        return None
    if isinstance(redex, Unnamed):
        return _naming(redex.recast(Lambda), state)
    if type(maker) is Builtin:
        state.procedures[maker.name].arguments(operands, state)
        content = _MAKERS[maker.name](operands)  # type: ignore[operator]
    elif isinstance(maker, RecordOperation) and maker.makes_record_of(operands):
        content = Record(redex.parts)
    else:
        return None
    if content is NIL and "pair" in state.heap.kinds:
        return Rewrite(NIL, "A list of nothing is the empty list.").calling(maker.name)
    if content.object_kind == "promise" and "promise" not in state.heap.kinds:
        raise needs_identity("promise", maker.name)
    if content.object_kind not in state.heap.kinds:
        return None
    return _naming(content, state).calling(maker.name)


def _naming(content: Term, state: State) -> Rewrite:
    name = state.heap.named(content)
    if len(state.heap.new) > 1:
        names = [definition.variable for definition in reversed(state.heap.new)]
        return Rewrite(name, "The list is made of new pairs, named {names}.", names)
    return Rewrite(name, _MADE[content.object_kind], name)


def changed(
    state: State, mutator: Term, target: Term, parts: dict[int, Term], said: Phrase
) -> Rewrite:
    """The step that replaces some parts of an object."""
    content = state.named_by(target)
    if content.object_kind not in state.heap.kinds:
        raise needs_identity(content.object_kind, mutator.name)
    old = state.definition_of(target.name)
    assert old
    values = tuple(state.heap.closed(parts.get(i, part)) for i, part in enumerate(content.parts))
    rewrite = Rewrite(VOID, said.template, *said.quoted)
    return rewrite.assigning(old.rebuild((content.rebuild(values),)))


@builtin_rule(
    "mutate",
    "(set-car! pair#1 V) → (void), and the car of pair#1 is now V",
    *("set-car!", "set-cdr!", "vector-set!", "vector-fill!"),
)
def mutate(state: State, mutator: Term, target: Term, *operands: Term) -> Rewrite:
    """A mutator changes the definition of an object. All that hold its name see the change."""
    _, first, *others = state.procedures[mutator.name].arguments([target, *operands], state)
    count = len(state.named_by(target).parts)
    if mutator.name == "vector-set!":
        index = checked_index(mutator.name, first, count)
        said = Phrase("Item {index} of {vector} is now {value}.", index, target, operands[1])
        return changed(state, mutator, target, {index: operands[1]}, said)
    if mutator.name == "vector-fill!":
        indexes = checked_range(mutator.name, count, *others)
        said = Phrase("Each item of {vector} is now {value}.", target, first)
        if others:
            some = message("Each item from {start} to before {end} of {vector} is now {value}.")
            said = Phrase(some, indexes.start, indexes.stop, target, first)
        return changed(state, mutator, target, dict.fromkeys(indexes, first), said)
    if mutator.name == "set-car!":
        said = Phrase("The first part of {pair} is now {value}.", target, first)
        return changed(state, mutator, target, {0: first}, said)
    said = Phrase("The second part of {pair} is now {value}.", target, first)
    return changed(state, mutator, target, {1: first}, said)
