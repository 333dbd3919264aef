"""Facts about a whole program that do not change while it runs."""

from collections import Counter

from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import Builtin, Define, Set, subterms
from trmdoc.terms.objects import RecordOperation, RecordType
from trmdoc.terms.program import Program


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
        types = (term for term in terms if isinstance(term, RecordType))
        self.record_makers = {each.maker.name for each in types}
        self.is_repeatable = "chance" not in effects  # the next row follows from this one alone
        setters = (
            term for term in terms if isinstance(term, RecordOperation) and term.role == "set"
        )
        mutators = (name for name in builtins if name.endswith("!"))
        self.changes_things = bool(self.assigned or any(setters) or any(mutators))
        self.captures_continuations = "capture" in effects
        redefines = any(count > 1 for count in defined.values())
        self.has_effects = bool(self.assigned or redefines or any(effects) or program.named)
