"""Facts about a whole program that do not change while it runs."""

from collections import Counter

from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import Builtin, Define, Set, subterms
from trmdoc.terms.program import Program


class Analysis:
    def __init__(self, program: Program) -> None:
        terms = list(subterms(*program.forms))
        effects = {PROCEDURES[term.name].effect for term in terms if isinstance(term, Builtin)}
        defined = Counter(form.variable for form in program.forms if isinstance(form, Define))
        self.bound = {*defined, *(name for term in terms for name in term.binds)}
        self.reserved = program.reserved
        self.unbound = {name for form in program.forms for name in form.free} - defined.keys()
        self.assigned = {base_name(term.parts[0].name) for term in terms if isinstance(term, Set)}
        self.captures_continuations = "capture" in effects
        redefines = any(count > 1 for count in defined.values())
        self.has_effects = bool(self.assigned or redefines or any(effects))
