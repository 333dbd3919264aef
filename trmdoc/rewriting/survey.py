"""Facts about a whole program that do not change while it runs."""

from collections import Counter

from trmdoc.syntax.names import base_name
from trmdoc.syntax.program import Program
from trmdoc.syntax.terms import Builtin, Define, Set, subterms

CALL_CC = ("call/cc", "call-with-current-continuation")
OUTPUT = ("display", "write", "newline")


class Survey:
    def __init__(self, program: Program) -> None:
        terms = list(subterms(*program.forms))
        builtins = {term.name for term in terms if isinstance(term, Builtin)}
        defined = Counter(form.variable for form in program.forms if isinstance(form, Define))
        self.bound = {*defined, *(name for term in terms for name in term.binds)}
        self.reserved = program.reserved
        self.unbound = {name for form in program.forms for name in form.free} - defined.keys()
        self.assigned = {base_name(term.parts[0].name) for term in terms if isinstance(term, Set)}
        self.captures_continuations = not builtins.isdisjoint(CALL_CC)
        redefines = any(count > 1 for count in defined.values())
        self.has_effects = bool(
            self.assigned or redefines or builtins & {*OUTPUT, *CALL_CC, "abort"}
        )
