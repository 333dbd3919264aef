"""Finding out which kinds of object a run must name, by running it without their names first."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from trmdoc.builtins.table import PROCEDURES
from trmdoc.terms.nodes import App, Builtin, Const, Foreign, Term, subterms
from trmdoc.terms.objects import OBJECT_KINDS, Delay, RecordOperation, Stream
from trmdoc.terms.program import Program
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper

T = TypeVar("T")
Named = frozenset[str]


def attempts(
    settings: Settings,
    attempt: Callable[[Named], tuple[T, Stepper | None]],
    may_compare: bool = True,
) -> Iterator[tuple[T, Stepper | None]]:
    """Each names one kind more than the one before, until a run does not stop for want of one."""
    named = OBJECT_KINDS - {"procedure"} if settings.identity == "on" else Named()
    while True:
        result, run = attempt(named)
        yield result, run
        want = run.want if run and settings.identity != "off" else None
        if not want or want.kind not in OBJECT_KINDS - named or (want.compares and not may_compare):
            return
        named |= {want.kind}


def identified(
    settings: Settings, program: Callable[[Named], Program], is_meant_to_stick: bool = False
) -> Program:
    """The program with the names that it needs, unless their lack is what it is meant to show."""

    def attempt(named: Named) -> tuple[Program, Stepper | None]:
        made = program(named)
        is_settled = settings.identity == "off" or not _may_want_identity(made)
        return made, None if is_settled else Stepper(made, settings, is_trial=True).finish()

    tried = [*attempts(settings, attempt, may_compare=not is_meant_to_stick)]
    stuck = [each for each, run in tried if is_meant_to_stick and run and run.outcome == "stuck"]
    return stuck[-1] if stuck else tried[-1][0]


def _may_want_identity(program: Program) -> bool:
    """A quick look that spares most programs the trial run."""
    terms = list(subterms(*program.forms))
    places = (part for term in terms if not _compares_a_constant(term) for part in term.parts)
    return any(map(_needs_objects, (*program.forms, *places)))


def _compares_a_constant(term: Term) -> bool:
    if not isinstance(term, App) or term.parts[0].name not in ("eq?", "eqv?", "equal?"):
        return False
    others = term.parts[1:]
    return any(isinstance(p, Const) for p in others) and not any(map(_needs_objects, others))


def _needs_objects(term: Term) -> bool:
    if isinstance(term, RecordOperation):
        return term.role == "set"
    if type(term) is Builtin:
        return PROCEDURES[term.name].sees_identity
    return isinstance(term, Foreign | Delay | Stream)
