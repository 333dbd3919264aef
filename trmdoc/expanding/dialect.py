"""What the expander needs to know about a model."""

from collections.abc import Callable, Mapping, Sequence, Set
from typing import NamedTuple

from trmdoc.expanding.sketches import Macro
from trmdoc.terms.nodes import Begin, Body, ImplicitBegin, Letrec, Term


class Dialect(NamedTuple):
    standard: Mapping[str, Term]  # what a name means if the program does not define it
    brings: Mapping[str, tuple[str, ...]]  # the names that a builtin's results are printed with
    macros: Mapping[str, Macro]  # a derived form that is not here stays in the program
    notate: Callable[[Term], Term] = lambda value: value  # data, from plain pairs to the model's
    list_maker: str = "cons"  # the name that a list is printed with
    body: type[Letrec] = Body  # what internal definitions become
    sequence: type[Begin] = ImplicitBegin  # what the expressions of a body become
    keeps_shorthand: bool = False  # (define (f x) …) is printed as it was written
    replaceable: Set[str] = frozenset()  # the standard names that are builtins until defined
    named: frozenset[str] = frozenset()  # the kinds of object that get names
    printed_with: Sequence[str] = ()  # builtins that any row may then mention
    words: Set[str] = frozenset()  # that constants are spelled with, so no variable may have one
    moves_declarations: bool = True  # to the front, as some Schemes require
