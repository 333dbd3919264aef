"""`delay` and `cons-stream`. In a run that reaches none, plain ones are kept as written."""

from functools import partial

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander
from trmdoc.forms.evaluation import first_part
from trmdoc.forms.quotation import parse_foreign
from trmdoc.reading import shapes
from trmdoc.reading.data import Datum, Group, Name, within
from trmdoc.terms.nodes import Term
from trmdoc.terms.objects import Delay, Stream
from trmdoc.terms.special_forms import FORMS, special_form

_PLAIN = {"quote", "if", "begin", "and", "or", "cond", "else", "delay", "cons-stream"}


def _is_plain(expander: Expander, datum: Datum) -> bool:
    """Whether it is right in any row as it was written: it binds nothing and uses no macro."""
    if isinstance(datum, Name):
        bound = expander.scopes.lookup(datum)
        return not bound.meaning if bound else datum.text not in FORMS.keys() - _PLAIN
    return not isinstance(datum, Group) or not datum.tail


def _parse(kind: type[Term], count: int, expander: Expander, form: Group) -> Descent[Term]:
    if "promise" not in expander.dialect.named and all(
        _is_plain(expander, d) for d in within(form)
    ):
        return (yield from parse_foreign(expander, form))
    return kind((yield from expander.expressions(shapes.operands(form, count, count))))


special_form(
    "delay",
    "(delay expression)",
    term=Delay,
    parse=partial(_parse, Delay, 1),
    needs="promise",
    lacking="promises",
)
special_form(
    "cons-stream",
    "(cons-stream first rest)",
    term=Stream,
    parse=partial(_parse, Stream, 2),
    evaluated=first_part,
    needs="promise",
    lacking="promises",
)
