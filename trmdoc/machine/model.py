"""What a model is: a list of rules, a top level, and its values."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from trmdoc.builtins import BRINGS, STANDARD
from trmdoc.builtins.table import PROCEDURES
from trmdoc.expanding.dialect import Dialect
from trmdoc.forms import FORMS
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.orders import Order
from trmdoc.machine.rule import Rule, Trigger
from trmdoc.machine.store import Store
from trmdoc.printing.layout import Doc
from trmdoc.printing.printer import Printer
from trmdoc.terms.nodes import LEFT_OUT, VOID, Builtin, Define, Pair, Term, Vector
from trmdoc.terms.program import Program

# Gives the value that a call with these values already is, or None if the call takes a step.
Constructor = Callable[[tuple[Term, ...]], Term | None]


class TopLevel:
    """How a row's forms make one program. Here they stand one after the other, as in a file."""

    is_one_expression = False  # then no form can be quoted without the others

    def arranged(self, program: Program) -> Program:
        """What the machine starts from. It has an expression."""
        has_expression = not all(isinstance(form, Define) for form in program.forms)
        return program if has_expression else program._replace(forms=(*program.forms, VOID))

    def is_whole(self, term: Term) -> bool:
        """Whether a term that stands alone is itself a top level, as `docs` prints one."""
        return False

    def written(self, form: Term) -> Term:
        return form

    def docs(self, printer: Printer, forms: Sequence[Term | None]) -> list[Doc]:
        """None is a form that has not changed, and LEFT_OUT one that there is no room for."""
        return [printer.doc(form) for form in without_repeats([*filter(None, forms)])]

    def lines(self, texts: list[str]) -> list[str]:
        """The whole program, from the text of each form as it is `written`."""
        return texts


def without_repeats(forms: Sequence[Term]) -> list[Term]:
    """One LEFT_OUT for each run of them."""
    return [f for i, f in enumerate(forms) if not (i and f is forms[i - 1] is LEFT_OUT)]


class Values:
    """Which calls and which names are values. Here, a list is nested pairs, and no name is one."""

    constructors: ClassVar[Mapping[str, Constructor]] = {
        "cons": lambda parts: Pair(parts) if len(parts) == 2 else None,
        "vector": Vector,
        "void": lambda parts: None if parts else VOID,
    }

    def define(self, definition: Define, store: Store, analysis: Analysis) -> None:
        store.define(definition)


class Model:
    def __init__(
        self,
        name: str,
        *,
        rules: Sequence[Rule],
        top_level: TopLevel,
        values: Values,
        orders: Sequence[Order],
        syntaxes: Sequence[str] = ("scheme",),
        rewrites_anywhere: bool = False,
        **notation: Any,
    ) -> None:
        """The `notation` is any other fields of its `Dialect`."""
        self.name = name
        self.rules = rules
        self.top_level = top_level
        self.values = values
        self.orders = orders
        self.syntaxes = syntaxes
        self.rewrites_anywhere = rewrites_anywhere  # a step is legal outside the control context
        self.rules_for: dict[Trigger, list[Rule]] = {}  # to try on each kind of redex, in order
        for rule in rules:
            for trigger in rule.triggers:
                self.rules_for.setdefault(trigger, []).append(rule)
        for builtin in (name for name, procedure in PROCEDURES.items() if procedure.function):
            self.rules_for.setdefault(builtin, []).extend(self.rules_for[Builtin])
        derived = (f for f in FORMS.values() if f.term not in self.rules_for)
        macros = {form.keyword: form.derive for form in derived if form.derive}
        self.dialect = Dialect(STANDARD, BRINGS, macros)._replace(**notation)
