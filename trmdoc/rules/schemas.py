"""Rules that are nothing but their schemas."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from trmdoc.builtins import BRINGS, STANDARD
from trmdoc.builtins.table import StuckError
from trmdoc.expanding.dialect import Dialect
from trmdoc.expanding.hygiene import expand
from trmdoc.limits import Limits
from trmdoc.machine.rule import Rewrite, Rule, State
from trmdoc.printing.phrase import slots_of
from trmdoc.reading.scheme import read
from trmdoc.reading.source import Source
from trmdoc.terms.canonical import term_key
from trmdoc.terms.nodes import App, Begin, Const, Pair, Term, Var, subterms
from trmdoc.terms.substitution import Template

_DIALECT = Dialect(STANDARD, BRINGS, {}, sequence=Begin, named=frozenset({"promise"}))


class _Case(NamedTuple):
    patterns: tuple[Term, ...]
    result: Term
    sentence: str  # {V} quotes what V stands for


def unfolding(name: str, summary: str, cases: Mapping[str, str], **aliases: str) -> Rule:
    """A rule for builtins, from `pattern → result` and a sentence for each case.

    A capital letter matches any value, and the first case that fits is taken.
    """
    callees = {text[1:].split()[0] for text in cases}

    @cache
    def cases_of(callee: str) -> list[_Case]:
        usual = f"({aliases.get(callee, callee)} "
        own = {t.replace(usual, f"({callee} "): s for t, s in cases.items() if t.startswith(usual)}
        return [_compiled(text, sentence) for text, sentence in own.items()]

    def apply(redex: App, state: State) -> Rewrite | None:
        callee, operands = redex.parts[0].name, redex.parts[1:]
        if not (fitting := [c for c in cases_of(callee) if len(c.patterns) == len(operands)]):
            return None
        state.procedures[callee].arguments(operands, state)
        for patterns, result, sentence in fitting:
            known: dict[str, Term] = {}
            if all(_fits(*pair, known) for pair in zip(patterns, operands, strict=True)):
                filled = Template(result, [*known]).fill([*known.values()], state.supply)
                quoted = map(known.__getitem__, slots_of(sentence))
                return Rewrite(filled, sentence, *quoted).calling(callee)
        raise StuckError("{name} cannot take these operands apart.", callee)

    return Rule(
        name, "\n".join(cases), summary, (*sorted(callees), *aliases), apply, [*cases.values()]
    )


def _compiled(text: str, sentence: str) -> _Case:
    data = read(Source(text.replace(" → ", " ")), Limits())
    call, result = expand(data, _DIALECT, Limits()).program.forms
    # Where the result repeats a pair of the pattern, it means that very pair and no copy of it.
    pairs = {term_key(p): Var(_label(p)) for p in subterms(*call.parts[1:]) if p.parts}

    def sharing(term: Term) -> Term:
        if not term.parts:
            return term
        return pairs.get(term_key(term)) or term.rebuild(tuple(map(sharing, term.parts)))

    return _Case(call.parts[1:], sharing(result), sentence)


def _label(pattern: Term) -> str:
    return pattern.name or f"#{id(pattern)}"


def _fits(pattern: Term, value: Term, known: dict[str, Term]) -> bool:
    known[_label(pattern)] = value
    if isinstance(pattern, App):  # (cons A B)
        parts = zip(pattern.parts[1:], value.parts, strict=True)
        return isinstance(value, Pair) and all(_fits(*pair, known) for pair in parts)
    if isinstance(pattern, Var):
        return True
    return isinstance(value, Const) and term_key(pattern) == term_key(value)
