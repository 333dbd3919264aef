"""The rules that the models share. `htdp` takes only some of them."""

from trmdoc.rules import (
    checks,
    conditionals,
    library,
    objects,
    primitives,
    promises,
    records,
    teaching,
    unfoldings,
)

SHARED_RULES = [
    primitives.primitive,
    conditionals.if_true,
    conditionals.if_false,
    conditionals.or_,
    conditionals.begin,
    primitives.car,
    primitives.cdr,
    primitives.is_pair,
    primitives.is_null,
    primitives.is_equal,
    library.apply,
    library.map_,
    library.for_each,
    library.filter_,
    library.fold_left,
    library.fold_right,
    library.reduce,
    primitives.output,
]
# These come before a notation's own rules for `cons` and `list`.
OBJECT_RULES = [objects.make, objects.mutate]
# Pasted code has no header, so the forms and builtins of the teaching languages work everywhere.
TEACHING_RULES = [teaching.select, teaching.compose, teaching.constant, checks.check, checks.catch]
FURTHER_RULES = [
    promises.delay,
    promises.force,
    promises.remember,
    records.use_record,
    library.receive,
    unfoldings.stream,
    unfoldings.search,
    unfoldings.sort,
    unfoldings.spell_out,
    *TEACHING_RULES,
]
