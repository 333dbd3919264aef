"""`define-syntax`, `let-syntax` and `letrec-syntax`. No row has them."""

from functools import partial

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander, misplaced
from trmdoc.expanding.sketches import Macro, build, starts_with
from trmdoc.expanding.syntax_rules import SyntaxRules
from trmdoc.reading import shapes
from trmdoc.reading.data import Datum, Group
from trmdoc.terms.nodes import App, Body, ImplicitBegin, Lambda, Term
from trmdoc.terms.special_forms import special_form

_AMONG_DEFINITIONS = "A macro is defined at the top level or in a body, not inside an expression."


def _macro(expander: Expander, spec: Datum, source: Datum) -> Macro:
    if not isinstance(spec, Group) or not starts_with(spec, "syntax-rules", expander.scopes):
        raise spec.error("Macros other than those of syntax-rules are unsupported.")
    depth = expander.scopes.depth
    return expander.remembered(SyntaxRules(spec, depth), source, depth)


def _define_syntax(expander: Expander, form: Group) -> None:
    name, spec = shapes.operands(form, 2, 2)
    expander.scopes.bind(shapes.name(form, name), _macro(expander, spec, spec))


def _define_syntax_rule(expander: Expander, form: Group) -> None:
    spec = build(form, ["syntax-rules", [], shapes.operands(form, 2, 2)])
    expander.scopes.bind(shapes.defined_name(form), _macro(expander, spec, form))


def _parse_scope(is_recursive: bool, expander: Expander, form: Group) -> Descent[Term]:
    bindings, *body = shapes.operands(form, 2)
    names, specs = shapes.bindings(form, bindings)
    outside = [_macro(expander, spec, spec) for spec in specs]
    with expander.scopes.binding():
        for name, spec, macro in zip(names, specs, outside, strict=True):
            expander.scopes.bind(name, _macro(expander, spec, spec) if is_recursive else macro)
        inner = yield from expander.body(body)
    return App((Lambda((), (inner,)),)) if isinstance(inner, Body | ImplicitBegin) else inner


special_form(
    "define-syntax",
    "(define-syntax name (syntax-rules (literal …) (pattern template) …))",
    declare=_define_syntax,
    parse=misplaced(_AMONG_DEFINITIONS),
    header=2,
)
special_form(
    "define-syntax-rule",
    "(define-syntax-rule (name pattern …) template)",
    declare=_define_syntax_rule,
    parse=misplaced(_AMONG_DEFINITIONS),
    header=2,
)
special_form(
    "syntax-rules",
    "(syntax-rules (literal …) (pattern template) …)",
    parse=misplaced("syntax-rules belongs in the definition of a macro."),
    header=2,
)
for _keyword in ("let-syntax", "letrec-syntax"):
    special_form(
        _keyword,
        f"({_keyword} ((name (syntax-rules …)) …) body)",
        parse=partial(_parse_scope, _keyword == "letrec-syntax"),
        header=2,
    )
