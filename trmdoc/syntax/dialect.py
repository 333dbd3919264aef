"""What the expander needs to know about a model."""

from collections.abc import Mapping
from typing import NamedTuple

from trmdoc.syntax.descent import Descent, descend, each
from trmdoc.syntax.macros import Macro
from trmdoc.syntax.terms import ListPair, Pair, Term, Vector, list_length

# Special forms that no model covers, and what each belongs to.
FOREIGN_FORMS = {
    keyword: topic
    for topic, keywords in {
        "macros": "define-syntax define-syntax-rule let-syntax letrec-syntax syntax-rules"
        " define-macro defmacro",
        "streams": "cons-stream stream-cons delay delay-force",
        "records": "define-record-type define-struct define-structure struct",
        "multiple values": "let-values let*-values define-values receive",
        "dynamic binding": "fluid-let parameterize",
        "exceptions": "guard with-handlers",
        "the extra forms of particular Schemes": "case-lambda named-lambda match local module"
        " module+ for for/list let/cc letcc check-expect",
    }.items()
    for keyword in keywords.split()
}


class Dialect(NamedTuple):
    standard: Mapping[str, Term]  # what a name means if the program does not define it
    brings: Mapping[
        str, tuple[str, ...]
    ]  # for a builtin, the names its results may be printed with
    macros: Mapping[str, Macro]  # a derived form that is not here stays in the program
    letrec_style: bool = False  # lists are (list …), and bodies are `letrec` and `begin`
    keeps_shorthand: bool = False  # (define (f x) …) is printed as it was written

    def notate(self, value: Term) -> Term:
        """A value that was built from plain pairs, in the notation of this dialect."""
        return descend(_with_list_pairs(value)) if self.letrec_style and value.parts else value


def _with_list_pairs(value: Term) -> Descent[Term]:
    if type(value) not in (Pair, Vector):
        return value
    parts = tuple((yield from each(_with_list_pairs, value.parts)))
    return ListPair(parts) if list_length(value) else value.rebuild(parts)
