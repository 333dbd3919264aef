"""The rules that every model has."""

from trmdoc.rules import conditionals, library, primitives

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
