"""Facts about a whole program that do not change while it runs."""

from collections import Counter

from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import Builtin, Define, Set, subterms
from trmdoc.terms.objects import RecordOperation
from trmdoc.terms.program import Program
from trmdoc.terms.teaching import Check


class Analysis:
    def __init__(self, program: Program) -> None:
        terms = list(subterms(*program.forms))
        builtins = {term.name for term in terms if type(term) is Builtin}
        effects = {PROCEDURES[name].effect for name in builtins}
        defined = Counter(form.variable for form in program.forms if isinstance(form, Define))
        self.bound = {*defined, *(name for term in terms for name in term.binds)}
        self.reserved = program.reserved
        self.unbound = {name for form in program.forms for name in form.free} - defined.keys()
        self.assigned = {base_name(term.parts[0].name) for term in terms if isinstance(term, Set)}
        operations = [term for term in terms if isinstance(term, RecordOperation)]
        self.record_makers = {each.name for each in operations if each.role == "make"}
        self.has_checks = any(isinstance(term, Check) for term in terms)
        self.is_repeatable = "chance" not in effects  # the next row follows from this one alone
        setters = (each for each in operations if each.role == "set")
        mutators = (name for name in builtins if name.endswith("!"))
        self.changes_things = bool(self.assigned or any(setters) or any(mutators))
        self.captures_continuations = "capture" in effects
        redefines = any(count > 1 for count in defined.values())
        self.has_effects = bool(
            self.assigned or redefines or any(effects) or program.named or self.has_checks
        )
