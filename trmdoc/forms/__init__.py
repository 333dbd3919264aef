"""The special forms, by topic. Importing a module declares its forms."""

from trmdoc.forms import (  # noqa: F401
    bindings,
    choices,
    macros,
    procedures,
    promises,
    quotation,
    records,
    teaching,
    values,
)
from trmdoc.terms.special_forms import FORMS as FORMS
from trmdoc.terms.special_forms import special_form

_NOT_COVERED = {
    "macros other than those of syntax-rules": "define-macro defmacro",
    "the streams of Racket and R7RS": "stream-cons delay-force",
    "the structures of particular Schemes": "define-structure struct",
    "dynamic binding": "fluid-let parameterize",
    "exceptions": "guard with-handlers",
    "the extra forms of particular Schemes": "named-lambda match module module+ let/cc letcc"
    " for for* for/list for*/list for/and for*/and for/or for*/or for/sum for*/sum for/product"
    " for*/product for/string for*/string define-type type-case",
    "interactive programs": "big-bang universe",
}
for _topic, _keywords in _NOT_COVERED.items():
    special_form(_keywords, lacking=_topic, parse=quotation.parse_foreign)
