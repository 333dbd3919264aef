"""What a model is: a list of rules, a top level, and its values."""

from collections.abc import Callable, Mapping, Sequence, Set
from copy import copy
from typing import Any, NamedTuple

from trmdoc.builtins import REPLACEABLE, STANDARD
from trmdoc.builtins.table import PROCEDURES, Procedure
from trmdoc.expanding.dialect import Dialect
from trmdoc.forms.evaluation import Connectives
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.orders import Order
from trmdoc.machine.rule import Rule, Trigger
from trmdoc.machine.store import Store
from trmdoc.printing.layout import Doc
from trmdoc.printing.printer import Printer
from trmdoc.reading.data import Datum
from trmdoc.terms.nodes import LEFT_OUT, VOID, Builtin, Define, Pair, Several, Term, Vector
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

    def as_forms(self, row: Sequence[Datum]) -> Sequence[Datum] | None:
        """The same for a row that is not expanded yet, so that more definitions can join it."""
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
        return texts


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

    def brings(self, procedures: Mapping[str, Procedure]) -> Mapping[str, tuple[str, ...]]:
        usual = {name: procedure.brings for name, procedure in procedures.items()}
        if self.list_maker == "cons":
            return usual
        more = {name: (*its, self.list_maker) for name, its in usual.items() if "cons" in its}
        return usual | more | {self.list_maker: ()}


class Language(NamedTuple):
    name: str
    procedures: Mapping[str, Procedure]
    standard: Mapping[str, Term]
    replaceable: Set[str]
    rules: Sequence[Rule] = ()  # each takes the place of a model's rule of its name
    is_teaching: bool = False  # decimals are exact, questions are Booleans, `cons` wants a list
    abbreviates_lists: bool = True
    has_lambda: bool = False


SCHEME = Language("scheme", PROCEDURES, STANDARD, REPLACEABLE)


class Variation(NamedTuple):
    """What the options and the program change about a model."""

    language: Language
    lists: Notation | None = None
    stepwise: Sequence[Rule] = ()  # for `and` and `or`
    named: frozenset[str] = frozenset()  # the kinds of object that have names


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
        language: Language = SCHEME,
        by_language: Callable[[Language], tuple[Values, Notation]] | None = None,
        rewrites_anywhere: bool = False,
        evaluates_inits: bool = True,
        **notation: Any,
    ) -> None:
        """The `notation` is any other fields of its `Dialect`."""
        self.name = name
        self.top_level = top_level
        self.orders = orders
        self.syntaxes = syntaxes
        self.rewrites_anywhere = rewrites_anywhere  # a step is legal outside the control context
        self.evaluates_inits = evaluates_inits  # of a `let`, where they stand
        self._own_rules, self._own_lists = rules, lists
        self._by_language = by_language or (lambda _: (values, lists))
        self._notation = notation
        self._variants: dict[object, Model] = {}
        self._settle(Variation(language))

    def _settle(self, variation: Variation) -> None:
        self.variation, (language, chosen, stepwise, named) = variation, variation
        self.language = language
        self.values, usual = self._by_language(language)
        lists = chosen or usual
        self.rules = self._rules(lists, [*language.rules, *stepwise])
        self.drops_garbage = any(rule.name == "garbage" for rule in self.rules)
        self.connectives: Connectives = (
            "stepwise" if stepwise else "in-place" if language.is_teaching else "tail"
        )
        self.constructors = {
            name: constructor
            for name, constructor in (_CONSTRUCTORS | {**lists.constructors}).items()
            if {"cons": "pair", "list": "pair"}.get(name, name) not in named
        }
        self.rules_for: dict[Trigger, list[Rule]] = {}  # to try on each kind of redex, in order
        for rule in self.rules:
            for trigger in rule.triggers:
                self.rules_for.setdefault(trigger, []).append(rule)
        for builtin in (name for name, each in language.procedures.items() if each.function):
            self.rules_for.setdefault(builtin, []).extend(self.rules_for[Builtin])
        derived = (f for f in FORMS.values() if f.term not in self.rules_for)
        self.dialect = Dialect(
            language.standard,
            lists.brings(language.procedures),
            macros={form.keyword: form.derive for form in derived if form.derive},
            notate=(lambda value: value) if "pair" in named else lists.notate,
            list_maker=lists.list_maker,
            replaceable=language.replaceable,
            named=named,
            printed_with=[name for kind in sorted(named) for name in _PRINTED_WITH.get(kind, ())],
            words={"true", "false", "empty"} if language.is_teaching else set(),
            **self._notation,
        )

    def _rules(self, lists: Notation, others: Sequence[Rule]) -> list[Rule]:
        rules = [*self._own_rules]
        if lists is not self._own_lists:
            rules = [*(rule for rule in rules if rule not in self._own_lists.rules), *lists.rules]
        # A rule keeps the place of the one that it replaces, and a new one comes first.
        own = {rule.name: rule for rule in rules}
        new = {rule.name: rule for rule in others}
        return [*({name: new[name] for name in new if name not in own} | own | new).values()]

    def varied(self, **changes: Any) -> "Model":
        language, lists, stepwise, named = variation = self.variation._replace(**changes)
        if (key := (language.name, id(lists), bool(stepwise), named)) not in self._variants:
            self._variants[key] = copy(self)
            self._variants[key]._settle(variation)
        return self._variants[key]

    def naming(self, kinds: frozenset[str]) -> "Model":
        """The model for a run in which objects of these kinds have names."""
        return self.varied(named=kinds)

    def constructed(self, call: tuple[Term, ...]) -> Term | None:
        """The value that a call on values already is, if it takes no step."""
        maker, operands = call[0], call[1:]
        if type(maker) is Builtin and (construct := self.constructors.get(maker.name)):
            value = construct(operands)
            is_dotted = self.language.is_teaching and isinstance(value, Pair) and not value.length
            return None if is_dotted else value
        if type(maker) is RecordOperation and "record" not in self.dialect.named:
            return Record(call) if maker.makes_record_of(operands) else None
        return None
