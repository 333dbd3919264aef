"""The special forms, by topic. Importing a module declares its forms."""

from trmdoc.forms import bindings, choices, macros, procedures, promises, quotation, records, values  # noqa: F401
from trmdoc.terms.special_forms import FORMS as FORMS
from trmdoc.terms.special_forms import special_form

_NOT_COVERED = {
    "macros other than those of syntax-rules": "define-macro defmacro",
    "the streams of Racket and R7RS": "stream-cons delay-force",
    "the structures of particular Schemes": "define-struct define-structure struct",
    "dynamic binding": "fluid-let parameterize",
    "exceptions": "guard with-handlers",
    "the extra forms of particular Schemes": "named-lambda match local module"
    " module+ for for/list let/cc letcc check-expect",
}
for _topic, _keywords in _NOT_COVERED.items():
    special_form(_keywords, lacking=_topic, parse=quotation.parse_foreign)
