"""What a model is: a list of rules, a top level, and its values."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple

from trmdoc.builtins import BRINGS, REPLACEABLE, STANDARD
from trmdoc.builtins.table import PROCEDURES
from trmdoc.expanding.dialect import Dialect
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.orders import Order
from trmdoc.machine.rule import Rule, Trigger
from trmdoc.machine.store import Store
from trmdoc.printing.layout import Doc
from trmdoc.printing.printer import Printer
from trmdoc.terms.nodes import LEFT_OUT, VOID, Builtin, Define, Several, Term, Vector
from trmdoc.terms.objects import Record, RecordOperation
from trmdoc.terms.program import Program
from trmdoc.terms.special_forms import FORMS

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

    def opened(self, program: Program) -> Program | None:
        """If it is a row that has been read back, the forms that it was printed from."""
        return None

    def command(self, command: Term, name: str) -> Term:
        """As a form that stands among definitions. It may use up the name."""
        return command

    def written(self, form: Term) -> Term:
        return form

    def docs(self, printer: Printer, forms: Sequence[Term | None]) -> list[Doc]:
        """None is a form that has not changed, and LEFT_OUT one that there is no room for."""
        return [printer.doc(form) for form in without_repeats([*filter(None, forms)])]

    def lines(self, declarations: list[str], texts: list[str]) -> list[str]:
        """The whole program, from the text of each form as it is `written`."""
        return [*declarations, *texts]


def without_repeats(forms: Sequence[Term]) -> list[Term]:
    """One LEFT_OUT for each run of them."""
    return [f for i, f in enumerate(forms) if not (i and f is forms[i - 1] is LEFT_OUT)]


class Values:
    """Which names are values. Here, none is."""

    def is_name_a_value(self, definition: Define, analysis: Analysis) -> bool:
        return False

    def define(self, definition: Define, store: Store, analysis: Analysis) -> None:
        store.define(definition)


class Notation(NamedTuple):
    """How lists are written."""

    constructors: Mapping[str, Constructor]
    rules: Sequence[Rule]  # for the calls of `cons` and `list` that are no values
    notate: Callable[[Term], Term] = lambda value: value  # data, from plain pairs
    list_maker: str = "cons"

    @property
    def brings(self) -> Mapping[str, tuple[str, ...]]:
        if self.list_maker == "cons":
            return BRINGS
        more = {name: (*its, self.list_maker) for name, its in BRINGS.items() if "cons" in its}
        return BRINGS | more | {self.list_maker: ()}


_CONSTRUCTORS: dict[str, Constructor] = {
    "vector": Vector,
    "void": lambda parts: None if parts else VOID,
    "values": lambda parts: None if len(parts) == 1 else Several(parts),
}
# The builtins that the definitions of objects and the ties of their cycles are printed with.
_PRINTED_WITH = {
    "pair": ("cons", "set-car!", "set-cdr!"),
    "vector": ("vector", "vector-set!"),
    "promise": ("cons", "make-promise", "remember!"),
}


class Model:
    def __init__(
        self,
        name: str,
        *,
        rules: Sequence[Rule],
        top_level: TopLevel,
        values: Values,
        lists: Notation,
        orders: Sequence[Order],
        syntaxes: Sequence[str] = ("scheme",),
        rewrites_anywhere: bool = False,
        **notation: Any,
    ) -> None:
        """The `notation` is any other fields of its `Dialect`."""
        self.name = name
        self.top_level = top_level
        self.values = values
        self.orders = orders
        self.syntaxes = syntaxes
        self.rewrites_anywhere = rewrites_anywhere  # a step is legal outside the control context
        self.dialect = Dialect(STANDARD, BRINGS, {}, replaceable=REPLACEABLE, **notation)
        self._settle(rules, lists, frozenset())

    def _settle(self, rules: Sequence[Rule], lists: Notation, named: frozenset[str]) -> None:
        self.rules, self.lists = rules, lists
        self._variants: dict[object, Model] = {}
        self.constructors = {
            name: constructor
            for name, constructor in (_CONSTRUCTORS | {**lists.constructors}).items()
            if {"cons": "pair", "list": "pair"}.get(name, name) not in named
        }
        self.rules_for: dict[Trigger, list[Rule]] = {}  # to try on each kind of redex, in order
        for rule in rules:
            for trigger in rule.triggers:
                self.rules_for.setdefault(trigger, []).append(rule)
        for builtin in (name for name, procedure in PROCEDURES.items() if procedure.function):
            self.rules_for.setdefault(builtin, []).extend(self.rules_for[Builtin])
        derived = (f for f in FORMS.values() if f.term not in self.rules_for)
        self.dialect = self.dialect._replace(
            brings=lists.brings,
            macros={form.keyword: form.derive for form in derived if form.derive},
            notate=(lambda value: value) if "pair" in named else lists.notate,
            list_maker=lists.list_maker,
            named=named,
            printed_with=[name for kind in sorted(named) for name in _PRINTED_WITH.get(kind, ())],
        )

    def _variant(self, lists: Notation, named: frozenset[str]) -> "Model":
        if lists is self.lists and named == self.dialect.named:
            return self
        if (key := (id(lists), named)) not in self._variants:
            others = [rule for rule in self.rules if rule not in self.lists.rules]
            self._variants[key] = copy(self)
            self._variants[key]._settle([*others, *lists.rules], lists, named)
        return self._variants[key]

    def writing(self, lists: Notation) -> "Model":
        return self._variant(lists, self.dialect.named)

    def naming(self, kinds: frozenset[str]) -> "Model":
        """The model for a run in which objects of these kinds have names."""
        return self._variant(self.lists, kinds)

    def constructed(self, call: tuple[Term, ...]) -> Term | None:
        """The value that a call on values already is, if it takes no step."""
        maker, operands = call[0], call[1:]
        if type(maker) is Builtin and (construct := self.constructors.get(maker.name)):
            return construct(operands)
        if type(maker) is RecordOperation and "record" not in self.dialect.named:
            is_whole = maker.role == "make" and len(operands) == len(maker.of.fields)
            return Record(call) if is_whole else None
        return None
