"""The machine that runs every model.

Its state is a program cut open at the next redex: the `focus`, the `context` around it within the
current top-level form, and the `store` of all other forms. After a step it goes on from the hole,
so a step costs the same at any depth.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from itertools import count
from typing import NamedTuple

from trmdoc.builtins.table import StuckError
from trmdoc.forms.teaching import CHECKS
from trmdoc.limits import UNSHOWN, LimitError, Limits
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.context import Context, Form, innermost, plug, takes_several, unstarted
from trmdoc.machine.demands import Demands
from trmdoc.machine.diagnosis import why_stuck
from trmdoc.machine.heap import Heap
from trmdoc.machine.model import Model
from trmdoc.machine.orders import Order
from trmdoc.machine.rule import Failure, Rewrite, Rule, Trigger
from trmdoc.machine.store import Store
from trmdoc.printing.spelling import Spelling
from trmdoc.terms.names import NameSupply, base_name
from trmdoc.terms.nodes import (
    UNASSIGNED,
    VOID,
    App,
    Builtin,
    Define,
    Lambda,
    LongCall,
    Several,
    Term,
    Var,
    titled,
)
from trmdoc.terms.program import Program
from trmdoc.terms.teaching import Check, Unwritten


class Setup(NamedTuple):
    model: Model
    order: Order
    renaming: bool
    limits: Limits
    tracks_garbage: bool
    seed: int
    spelling: Spelling


class Machine:
    written: Term  # the current form, as it was before any step
    context: Context
    focus: Term

    def __init__(self, program: Program, setup: Setup) -> None:
        model, order, self.renaming, self.limits, tracks_garbage, self.seed, self.spelling = setup
        self._program, self._setup = program, setup
        self.model = model.naming(program.named)
        self.analysis = Analysis(program)
        self.supply = NameSupply(program.names)
        self.store = Store(tracks_garbage)
        self.heap = Heap(program.named, self.store.definitions, self.supply)
        self.demands = Demands() if order.shares_arguments else None
        self.steps = 0
        self.calls: defaultdict[str, int] = defaultdict(int)
        self.output: list[str] = []
        self.failures: list[Failure] = []
        self.finished = self.is_aside = False
        self.on_return: Callable[[Context, Term], None] | None = None  # a hole has got its value
        self.values, self.operators = self.store.values, self.store.operators
        self.arguments_in_order = order.arguments if model.evaluates_inits else lambda _: ()
        self.connectives, self.procedures = model.connectives, model.language.procedures
        self.dialect = self.model.dialect
        # A continuation would copy the variables of a `letrec` that it was captured in.
        self.evaluates_in_place = (
            self.model.top_level.is_one_expression and not self.analysis.captures_continuations
        )
        self._held_names: set[str] = set()  # bound around the hole, so no definition may take one
        self._next_part = order
        self._makers = {*self.model.constructors, *self.analysis.record_makers}
        self._rules_for = self.model.rules_for
        self._output_length = 0
        self._draws: Counter[object] = Counter()
        self._steps_aside = count()
        self._begin(program.forms)

    # What forms, builtins and rules may ask: see `State`

    def is_value(self, term: Term) -> bool:
        return term.standing in self.values

    def named_by(self, value: Term) -> Term:
        name = value.name
        if (
            name in self.operators
            if type(value) is Var
            else name and not isinstance(value, Builtin)
        ):
            return self.store.definitions[value.name].init
        return value

    def definition_of(self, name: str) -> Define | None:
        return self.store.definitions.get(name)

    def may_evaluate_in_place(self, binder: Term, index: int) -> bool:
        is_independent = binder.parts[index].free.keys().isdisjoint(binder.binds)
        is_safe = self.evaluates_in_place and is_independent
        return is_safe and not any(map(self._is_taken, binder.binds))

    def _is_taken(self, name: str) -> bool:
        """Whether a new top-level definition of this name would clash or capture."""
        if (
            name in self.analysis.reserved
            or name in self._held_names
            or name in self.store.upcoming
        ):
            return True
        return self.renaming and (name in self.store.definitions or name in self.analysis.unbound)

    def fresh_names(self, names: Iterable[str], beside: Container[str] = ()) -> dict[str, str]:
        """New names for those that cannot go to the top level as they are, `beside` some others."""
        taken = (name for name in names if self._is_taken(name) or name in beside)
        return {name: self.supply.fresh(name) for name in taken}

    def next_draw(self) -> int:
        """The two sides of a check draw the same numbers, as `check-random` needs."""
        _, frame = innermost(
            CHECKS["check-random"], self.unfinished if self.analysis.has_checks else ()
        )
        side = (frame[0].position, frame[1]) if frame and isinstance(frame[0], Check) else None
        self._draws[side] += 1
        return self._draws[side] - 1

    def value_aside(self, term: Term) -> Term:
        """Of a term that calls none of the program's procedures, by steps that are not shown."""
        named = [*filter(None, map(self.definition_of, term.free))]
        aside = Machine(self._program._replace(forms=(*named, term)), self._setup)
        aside.is_aside, aside._draws = True, self._draws
        aside.find_redex()
        while not aside.finished:
            if next(self._steps_aside) >= UNSHOWN * self.limits.limit:
                raise LimitError("limit")
            aside.commit(aside.propose()[1])
        return aside.focus

    @property
    def value(self) -> Term:
        """Of a run that has finished."""
        if isinstance(self.focus, Unwritten):
            return self.named_by(self.focus) if self.focus.name else VOID
        return self.focus

    @property
    def form(self) -> Form:
        return Form(self.written, self.context, self.focus)

    @property
    def unfinished(self) -> list[Form]:
        return [self.form, *reversed(self.store.waiting)]

    def row(self, unfinished: Sequence[Form] = ()) -> list[Form]:
        """Every form of the program, in the order in which they were made."""
        definitions, unfinished = self.store.definitions.values(), unfinished or self.unfinished
        if self.demands:
            return self.demands.in_order(definitions, unfinished)
        return [*map(unstarted, definitions), *unfinished]

    # Taking a step

    def propose(self) -> tuple[Rule, Rewrite]:
        """The step for the redex in focus. Raises StuckError or LimitError if there is none."""
        redex = self.focus
        trigger: Trigger = type(redex)
        if trigger is App:
            operator = redex.parts[0]
            trigger = operator.name if type(operator) is Builtin else Lambda
        elif redex.standing in self.values:
            trigger = Term
        heap = self.heap
        if opens := heap.has_data and type(trigger) is str:
            redex = App(tuple(map(heap.opened, redex.parts)))
        try:
            for rule in self._rules_for.get(trigger, ()):
                if rewrite := rule.apply(redex, self):
                    if opens or heap.new:
                        rewrite = self._with_objects(rewrite, opens)
                    return rule, rewrite
            raise why_stuck(redex, self, self.store, self.model.name)
        except StuckError as error:
            for rule in self._rules_for[StuckError] if self.analysis.has_checks else ():
                if rewrite := rule.apply(error, self):
                    return rule, rewrite
            raise

    def _with_objects(self, rewrite: Rewrite, was_opened: bool) -> Rewrite:
        """The objects in its result get their names, and new ones their definitions."""
        heap = self.heap
        if was_opened:
            rewrite.term = rewrite.term and heap.closed(rewrite.term)
            rewrite.program = rewrite.program and [*map(heap.closed, rewrite.program)]
        if heap.new:
            rewrite.defining([*heap.new, *rewrite.bound], rewrite.lifted)
            heap.new = []
        return rewrite

    def commit(self, rewrite: Rewrite) -> None:
        """Carry out a rewrite and find the next redex. On LimitError nothing has changed."""
        store, result = self.store, rewrite.term
        if rewrite.has_effects or result is None:
            self._check_limits(rewrite)
            self._commit_with_effects(rewrite)
        elif (size := store.size + result.size - self.focus.size) > self.limits.max_size:
            raise LimitError("max_size")
        elif store.references:
            self._replace_focus(result)
        else:
            store.size, self.focus = size, result
        while store.moves:
            store.move_to_end(store.moves.pop(0))
        if rewrite.callee:
            self.calls[rewrite.callee] += 1
        self.find_redex()

    def _replace_focus(self, result: Term) -> None:
        store = self.store
        store.size += result.size - self.focus.size
        if store.references:
            store.references.add_root(result)
            store.references.remove_root(self.focus)
        self.focus = result

    def _commit_with_effects(self, rewrite: Rewrite) -> None:
        store = self.store
        if rewrite.failure:
            self.failures.append(rewrite.failure)
        if rewrite.output:
            self.output.append(rewrite.output)
            self._output_length += len(rewrite.output)
        if not self.renaming:
            for definition in (*rewrite.bound, *rewrite.lifted):
                store.undefine(definition.variable)
        if rewrite.term is None:
            store.remove_form(self.written, plug(self.context, self.focus))
        for definition in (*rewrite.bound, *filter(None, [rewrite.assigned])):
            self._define(definition)
        if rewrite.program is not None:
            for form in store.waiting:
                store.remove_form(form.written, form.term)
            store.waiting.clear()
            self._held_names.clear()
            self._begin(rewrite.program)
        elif rewrite.term is None:
            self._next_form()
        else:
            self._replace_focus(rewrite.term)
            if rewrite.lifted:
                store.waiting.append(self.form)
                self._begin(rewrite.lifted)

    def _check_limits(self, rewrite: Rewrite) -> None:
        if self._output_length + len(rewrite.output) > self.limits.max_text:
            raise LimitError("max_text")
        if rewrite.term is not None and rewrite.program is None:
            added = sum(term.size for term in (rewrite.term, *rewrite.bound, *rewrite.lifted))
            if self.store.size + added - self.focus.size > self.limits.max_size:
                raise LimitError("max_size")

    def accept(self, written: Term, definition: Define) -> None:
        """A top-level definition is finished, and its name has a value from now on."""
        self.store.remove_form(written, definition)
        init = titled(definition.init, base_name(definition.variable))
        self._define(definition.rebuild((init,)))

    def pass_over(self, definition: Define) -> None:
        """The current form is accepted as it stands."""
        self.accept(self.written, definition)
        self._next_form()

    def _define(self, definition: Define) -> None:
        if self.demands and definition.variable not in self.store.definitions:
            self.demands.place(definition.variable)
        self.model.values.define(definition, self.store, self.analysis)

    def collect(self, garbage: list[str]) -> None:
        self.store.drop(garbage)
        # With no definition left, a `letrec` at the root has become the outer one.
        could_be_letrec = self.context is None or self._held_names
        if could_be_letrec and self.store.binds_nothing and self._is_top_level(self.form.term):
            self.focus, self.context = self.form.term, None
            self._held_names.clear()
            self.find_redex()

    # Finding the next redex

    def find_redex(self) -> None:
        self._refocus()
        while (self.context is None and self._finish_form()) or (
            self.demands and self._turn_to_definition(self.demands)
        ):
            self._refocus()

    def _turn_to_definition(self, demands: Demands) -> bool:
        """If the redex is a variable that has not been evaluated yet. Says whether it is."""
        needed = self.definition_of(self.focus.name) if type(self.focus) is Var else None
        if not needed or self.is_value(needed.init):
            return False
        demands.under_way[needed.variable] = needed
        self.store.define(stand_in := needed.rebuild((UNASSIGNED,)))
        self.store.size -= stand_in.size  # it is in no row
        self.store.waiting.append(self.form)
        self._begin([needed])
        return True

    def _refocus(self) -> None:
        """Go down into parts that need evaluating and up from values, to a redex or the root."""
        term, context, next_part, values = self.focus, self.context, self._next_part, self.values
        while True:
            if term.standing not in values:
                index = next_part[type(term)](term, self)
                if index is not None:
                    if term.binds and index >= term.scope_start:
                        if context is None and self._is_top_level(term):
                            break
                        self._held_names.update(term.binds)
                    term, context = term.parts[index], (term, index, context)
                    continue
                may_be_data = type(term) is App and term.parts[0].name in self._makers
                if not may_be_data or not (value := self.constructed(term, context)):
                    break
                term = value
            if self.on_return:
                self.on_return(context, term)
            if context is None:
                break
            parent, index, context = context
            if parent.binds and index >= parent.scope_start:
                self._held_names.difference_update(parent.binds)
            term = parent.filled(index, term)
            if type(term) is LongCall:
                term, context = next_part.after(index, term, context, values)
        self.focus, self.context = term, context

    def constructed(self, call: Term, context: Context) -> Term | None:
        """The value, if the call is one as it stands, as (cons 1 2) is."""
        value = self.model.constructed(call.parts)
        if not value or (type(value) is Several and not takes_several(context)):
            return None
        self.calls[call.parts[0].name] += 1
        return value

    def _finish_form(self) -> bool:
        """Move on if the current form is done and that takes no step. Says whether it did."""
        term, store = self.focus, self.store
        if type(term) is App:
            return False
        if isinstance(term, Define):
            if self.demands and self.demands.under_way.get(term.variable) is self.written:
                del self.demands.under_way[term.variable]
                store.size += store.definitions[term.variable].size
            elif term.variable in store.definitions:
                return False
            self.accept(self.written, term)
        elif not self.is_value(term):
            return self._opens_top_level()
        elif not store.waiting:
            self.finished = True
            return False
        elif all(isinstance(form.written, Define) for form in store.waiting):
            store.waiting.insert(0, self.form)  # the program's value, kept until the end
        else:
            return False
        self._next_form()
        return True

    def _is_top_level(self, term: Term) -> bool:
        store = self.store
        return self.model.top_level.is_whole(term) and store.binds_nothing and not store.waiting

    def _opens_top_level(self) -> bool:
        """A `letrec` that is the whole program is the outer one, so lifting it is no step."""
        if is_top_level := self._is_top_level(self.focus):
            self.written = self.focus  # its body is a new form: paths into the old one are void
            self._commit_with_effects(self.propose()[1])
        return is_top_level

    def _begin(self, forms: Sequence[Term]) -> None:
        for form in reversed(forms):
            self.store.add_form(unstarted(form))
        self._next_form()

    def _next_form(self) -> None:
        self.written, self.context, self.focus = self.store.waiting.pop()
