"""The special forms, by topic. Importing a module declares its forms."""

from trmdoc.forms import bindings, choices, procedures, quotation  # noqa: F401
from trmdoc.terms.special_forms import FORMS as FORMS
from trmdoc.terms.special_forms import special_form

_NOT_COVERED = {
    "macros": "define-syntax define-syntax-rule let-syntax letrec-syntax syntax-rules"
    " define-macro defmacro",
    "streams": "cons-stream stream-cons delay delay-force",
    "records": "define-record-type define-struct define-structure struct",
    "multiple values": "let-values let*-values define-values receive",
    "dynamic binding": "fluid-let parameterize",
    "exceptions": "guard with-handlers",
    "the extra forms of particular Schemes": "case-lambda named-lambda match local module"
    " module+ for for/list let/cc letcc check-expect",
}
for _topic, _keywords in _NOT_COVERED.items():
    special_form(_keywords, lacking=_topic, parse=quotation.parse_foreign)
