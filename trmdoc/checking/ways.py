"""The steps that may follow a program, and ways of several steps from one to another."""

import heapq
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import count

from trmdoc.machine.moves import Explorer, Move, machine_at, next_moves, state_of
from trmdoc.terms.canonical import Key
from trmdoc.terms.nodes import Define, Letrec, subterms
from trmdoc.terms.program import Program, defined_names, is_value_definition
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper

# In nodes of all the programs that are looked at: for a -->*, and for telling a skip from a slip.
THOROUGH, QUICK = 150_000, 2_000


class Ways:
    """If they are `in_order`, there is only the one that the order of evaluation takes."""

    def __init__(self, settings: Settings, first: Program, in_order: bool) -> None:
        self.settings, self.in_order = settings._replace(gc="eager"), in_order
        self.explorer = Explorer(settings.setup)
        self.key = cache(self.explorer.key)
        self.first = self.explorer.settled(first)

    def moves(self, program: Program) -> Iterator[Move]:
        if not self.in_order:
            yield from self.explorer.moves(program)
        if self.in_order or self.explorer.setup.order.defers_arguments:
            yield from self.next_moves(program)

    def next_moves(self, program: Program) -> Iterator[Move]:
        for deferred in self._deferred(program):
            yield from next_moves(program, self.explorer.setup, deferred)

    def _deferred(self, program: Program) -> Iterator[set[str]]:
        """Which definitions may be operands that have been put off, likeliest first.

        The program's own definitions are evaluated at once, but later on they look no different.
        """
        if not self.explorer.setup.order.defers_arguments:
            yield set()
            return
        own = defined_names(form for form in self.first.forms if not is_value_definition(form))
        names = [form.variable for form in program.forms if isinstance(form, Define)]
        yield {*names} - own
        if own or any(isinstance(term, Letrec) for term in subterms(*self.first.forms)):
            yield from ({*names[:count]} for count in range(len(names), -1, -1))

    def run_from(self, program: Program) -> Stepper:
        machine = machine_at(program, self.settings.setup, next(self._deferred(program)))
        return Stepper(program, self.settings, is_trial=True, machine=machine)

    def distance(self, start: Program, goal: Program, budget: int) -> int | None:
        """The number of steps on a way from one to the other, if one is found."""
        steps = self._by_running(start, self.key(goal), max(budget, 5 * QUICK))
        if steps is None and not self.in_order:
            return self.by_search(start, goal, budget)
        return steps

    def _by_running(self, start: Program, wanted: Key, budget: int) -> int | None:
        """Each row is compared while the budget lasts, and after that only the last."""
        run = self.run_from(start)
        while self.explorer.key(state_of(run.machine, start)) != wanted:
            if run.outcome:
                return None
            budget -= run.machine.store.size
            run.advance()
            if budget <= 0:
                run.finish()
        return run.steps

    def by_search(self, start: Program, goal: Program, budget: int) -> int | None:
        """Best first: a program that has more nodes in common with the goal is tried sooner."""
        wanted = self.key(goal)
        nodes, tiebreak = Counter(wanted), count()
        seen = {self.key(start)}
        queue = [(0.0, next(tiebreak), 0, 0.0, start)]
        while queue and budget > 0:
            _, _, length, cost, program = heapq.heappop(queue)
            for move in self.explorer.moves(program):
                after = self.explorer.collected(move.program)
                if (key := self.explorer.key(after)) == wanted:
                    return length + 1
                budget -= len(key)
                if key not in seen:
                    seen.add(key)
                    spent = cost + (0.2 if move.is_needed else 8)
                    distance = (nodes - Counter(key)).total() + (Counter(key) - nodes).total() / 8
                    heapq.heappush(
                        queue, (spent + distance, next(tiebreak), length + 1, spent, after)
                    )
        return None
