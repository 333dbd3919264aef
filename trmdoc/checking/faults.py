"""Why a line does not follow from the one before it."""

from collections.abc import Sequence

from trmdoc.checking.differences import Difference, differences, weight
from trmdoc.checking.verdict import Drift, Suggestion, Verdict
from trmdoc.checking.ways import QUICK, THOROUGH, Ways
from trmdoc.machine.moves import Explorer, Move
from trmdoc.printing.layout import flat
from trmdoc.printing.phrase import Phrase
from trmdoc.terms.canonical import term_key
from trmdoc.terms.nodes import App, Builtin, Const, Define, Let, Num, Term, Var, subterms
from trmdoc.terms.program import Program, defined_names, is_value_definition, live_names
from trmdoc.wording import Plural

MOST_SUGGESTIONS = 4
_SLIP = 3  # nodes that one may lose or add


def wrong(sentence: Phrase, steps: int | None = None, drift: Drift = "") -> Verdict:
    return Verdict(False, sentence=sentence, steps=steps, drift=drift)


def miscopied(start: Program, copy: Program, ways: Ways) -> Verdict:
    reason = Phrase("This is not the program that was set.")
    if steps := ways.distance(start, copy, QUICK):
        return wrong(reason.then(_skips(steps)), steps)
    found = differences(start, copy)
    size = sum(form.size for form in start.forms if not is_value_definition(form))
    if not found:
        return wrong(reason, drift="aside")
    reason = reason.then(Phrase("That has {expected} in place of {written}.", *found[0][:2]))
    is_one_slip = weight(found) <= max(2, size // 2)
    return wrong(reason, drift="" if is_one_slip else "aside")


def _skips(steps: int) -> Phrase:
    return Phrase(
        Plural(
            "This skips steps: it takes {count} step to get here.",
            "This skips steps: it takes {count} steps to get here.",
            steps,
        )
    )


class Fault:
    """Of a line that is not the same as the one before."""

    def __init__(self, start: Program, goal: Program, ways: Ways) -> None:
        self.start, self.goal, self.ways = start, goal, ways
        self.moves = sorted(ways.moves(start), key=lambda move: not move.is_needed)
        dropped = defined_names(start.forms) - defined_names(goal.forms)
        self.undefined = sorted(live_names(goal.forms) & dropped)

    def verdict(self, is_leap: bool, allows_leaps: bool) -> Verdict:
        start, goal, ways = self.start, self.goal, self.ways
        if is_leap and not allows_leaps and (n := ways.distance(start, goal, THOROUGH)) is not None:
            return wrong(
                Phrase("`-->*` is not allowed here: write out each step."), n if n > 1 else None
            )
        if not self.moves:
            if ways.explorer.is_value(start):
                return wrong(Phrase("The program before this has its value, so nothing follows."))
            return wrong(Phrase("The program before this is stuck, so nothing follows."))
        if self.undefined:
            whole = Phrase(
                "{names} must still be defined: each line is a whole program.", self.undefined
            )
            lacking = [form for form in start.forms if defined_names([form]) & {*self.undefined}]
            return wrong(whole.then(Phrase("Write {definitions} again.", lacking)))
        first = next(ways.next_moves(start), self.moves[0]).redex
        other_was_next = Phrase("Another subterm was next: {redex}.", first)
        if ways.in_order and self.redex_in(ways.explorer):
            return wrong(other_was_next)
        no_rule = Phrase("No rule gives this.")
        compared = [(found, m) for m in self.moves if (found := differences(m.program, goal))]
        nearest = min(compared, key=lambda each: weight(each[0]), default=None)
        if captor := self.captor():
            captured = Phrase("A variable is captured: a name had to be changed to a fresh one.")
            return wrong(captured.then(Phrase("That happens in {redex}.", captor)))
        if is_leap and allows_leaps:
            return wrong(Phrase("No sequence of steps was found that leads here."))
        if nearest and (slip := _miscalculation(*nearest)):
            return wrong(no_rule.then(slip))
        if (steps := ways.distance(start, goal, QUICK) or 0) > 1:
            skips = _skips(steps).then(Phrase("The first rewrites {redex}.", first))
            advice = Phrase("Write them out, or use `-->*`.")
            return wrong(skips.then(advice) if allows_leaps else skips, steps)
        if ways.in_order and (steps := ways.by_search(start, goal, QUICK) or 0):
            return wrong(_skips(steps).then(other_was_next))
        setup = ways.explorer.setup
        if any(self.redex_in(Explorer(setup._replace(order=each))) for each in setup.model.orders):
            return wrong(no_rule.then(other_was_next))
        if not nearest:
            return wrong(no_rule, drift="ahead" if len(goal.forms) < len(start.forms) else "aside")
        found, move = nearest
        instead = self.missed_name(found, move) or Phrase(
            "After {redex} is rewritten, the line should have {expected} where it has {written}.",
            move.redex,
            *found[0][:2],
        )
        if name := found[0].inside:
            instead = instead.then(Phrase("That is in the definition of {name}.", name))
        return wrong(no_rule.then(instead), drift=_drift(found, move))

    def redex_in(self, explorer: Explorer) -> Term | None:
        """Of a step that leads to the line under other rules."""
        wanted, moves = explorer.key(self.goal), explorer.moves(self.start)
        return next((move.redex for move in moves if explorer.key(move.program) == wanted), None)

    def captor(self) -> Term | None:
        """The redex, if the step is what would happen if nothing were renamed."""
        if repeated_definitions(self.goal) > repeated_definitions(self.start):
            return max(self.moves, key=lambda move: len(move.program.forms)).redex
        careless = self.redex_in(Explorer(self.ways.explorer.setup._replace(renaming=False)))
        return None if careless and self.redex_in(self.ways.explorer) else careless

    def missed_name(self, found: Sequence[Difference], move: Move) -> Phrase | None:
        expected, written, _ = found[0]
        is_bound = any(written.name in term.binds for term in subterms(*self.start.forms))
        is_call = isinstance(move.redex, App | Let) and not _is_computed(move)
        if not (is_call and isinstance(written, Var) and is_bound):
            return None
        return Phrase(
            "The substitution in {redex} missed a name: {name} should have become {value}.",
            *(move.redex, written, expected),
        )

    def suggestions(self) -> list[Suggestion]:
        """The programs that could follow, without the definitions that they leave as they were."""
        printer, top = self.ways.settings.printer(), self.ways.settings.top_level
        unchanged = {printer.text(form) for form in self.start.forms if is_value_definition(form)}
        found = []
        for move in self.moves[:MOST_SUGGESTIONS]:
            *forms, last = self.ways.explorer.collected(move.program).forms
            kept = (f for f in forms if top.is_one_expression or printer.text(f) not in unchanged)
            text = " ".join(map(flat, top.docs(printer, [*kept, last])))
            found.append(Suggestion(move.rule.name, text if len(text) < 300 else text[:300] + " …"))
        return list(dict.fromkeys(found))


def _is_computed(move: Move) -> bool:
    return isinstance(move.redex, App) and isinstance(move.redex.parts[0], Builtin)


def _miscalculation(found: Sequence[Difference], move: Move) -> Phrase | None:
    (expected, written, _), *others = found
    is_constant = isinstance(expected, Const) and isinstance(written, Const)
    if others or not (_is_computed(move) and expected is move.result and is_constant):
        return None
    return Phrase(
        "An arithmetic slip: {call} is {value}, not {written}."
        if isinstance(expected, Num)
        else "{call} is {value}, not {written}.",
        *(move.redex, expected, written),
    )


def _drift(found: Sequence[Difference], move: Move) -> Drift:
    """Taking the wrong branch of a conditional may lose or gain much, but is one slip."""
    branches = () if isinstance(move.redex, App) else map(term_key, move.redex.parts)
    if term_key(found[0].written) in branches:
        return ""
    if sum(each.expected.size - each.written.size for each in found) > _SLIP:
        return "ahead"
    at_hand = max(move.redex.size, move.result.size if move.result else 0)
    return "aside" if sum(each.written.size for each in found) > at_hand + _SLIP else ""


def repeated_definitions(program: Program) -> int:
    count = sum(isinstance(form, Define) for form in program.forms)
    return count - len(defined_names(program.forms))
