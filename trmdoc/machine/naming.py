"""Preparing a program for a run in which objects have names."""

from collections import Counter
from collections.abc import Mapping, Sequence

from trmdoc.descent import Descent, descend, each
from trmdoc.machine.analysis import Analysis
from trmdoc.machine.heap import Heap
from trmdoc.machine.model import Model
from trmdoc.machine.ordering import Tie, loosened
from trmdoc.terms.canonical import term_key
from trmdoc.terms.names import NameSupply, base_name
from trmdoc.terms.nodes import App, Builtin, Define, Foreign, Lambda, Pair, Term, Var, Vector
from trmdoc.terms.objects import (
    Declaration,
    Delay,
    KeptPromise,
    Promise,
    Record,
    RecordOperation,
    Ref,
    Unnamed,
    noun_for,
)
from trmdoc.terms.program import Program
from trmdoc.terms.substitution import Template


def with_objects(program: Program, model: Model, reads_ties: bool = False) -> Program:
    """A row that is read back keeps its objects, and each quoted constant becomes one."""
    names = [*objects_in(program, model)]
    forms = tuple(Template(form, names).fill([*map(Ref, names)], None) for form in program.forms)
    contents = objects_in(program._replace(forms=forms), model)
    if reads_ties:
        forms = _without_ties(forms, contents, model)
    heap = Heap(program.named, {}, NameSupply(program.names))

    def prepared(term: Term) -> Descent[Term]:
        if isinstance(term, Pair | Vector) and not any(isinstance(p, Lambda) for p in term.parts):
            return heap.closed(term)
        if not term.parts or isinstance(term, Foreign):
            return term
        if isinstance(term, Define) and (content := contents.get(term.variable)):
            inside = tuple((yield from each(prepared, content.parts)))
            return term.rebuild((content.rebuild(inside),))
        parts = tuple((yield from each(prepared, term.parts)))
        if isinstance(term, Lambda) and "procedure" in program.named:
            return term.rebuild(parts).recast(Unnamed)
        return term.rebuild(parts)

    forms = tuple(descend(prepared(form)) for form in forms)
    forms = tuple(sorted([*heap.new, *forms], key=lambda form: not isinstance(form, Declaration)))
    return program._replace(forms=forms, names=program.names | {d.variable for d in heap.new})


def objects_in(program: Program, model: Model) -> dict[str, Term]:
    """The content of each definition that is written as the machine writes an object's."""
    definitions = [form for form in program.forms if isinstance(form, Define)]
    counts, analysis = Counter(form.variable for form in definitions), Analysis(program)
    steady = {f.variable: f for f in definitions if counts[f.variable] == 1}
    procedures = {name for name, f in steady.items() if model.values.is_name_a_value(f, analysis)}
    found = {
        name: content
        for name, form in steady.items()
        if (content := _content(form.init)).object_kind in program.named
        and name != base_name(name) == noun_for(content)
        and not any(
            Template(other, [name]).assigned for other in program.forms if analysis.assigned
        )
    }
    while True:
        known = {*found, *procedures}
        contents = {name: descend(_finished(found[name], known, model)) for name in found}
        if all(contents.values()):
            return {name: content for name, content in contents.items() if content}
        found = {name: found[name] for name in found if contents[name]}


def _content(init: Term) -> Term:
    """The object that an expression makes, whether or not its parts are values."""
    if isinstance(init, Delay):
        return Promise(init.parts)
    if not isinstance(init, App) or not isinstance(maker := init.parts[0], Builtin):
        return init
    operands = init.parts[1:]
    if isinstance(maker, RecordOperation):
        return Record(init.parts) if maker.makes_record_of(operands) else init
    makers = {
        ("cons", 2): Pair,
        ("make-promise", 1): KeptPromise,
        ("vector", len(operands)): Vector,
    }
    kind = makers.get((maker.name, len(operands)))
    return kind(operands) if kind else init


def _finished(content: Term, names: set[str], model: Model) -> Descent[Term | None]:
    """With its parts marked as values, if they all are."""
    if isinstance(content, Lambda | Promise):
        return content
    parts = []
    for part in content.parts:
        if isinstance(part, App) and (call := (yield _finished(part, names, model))):
            part = model.constructed(call.parts) or part
        is_name = isinstance(part, Var) and part.name in names
        if not part.is_value and not is_name:
            return None
        parts.append(part)
    return content.rebuild(tuple(parts))


def _without_ties(
    forms: Sequence[Term], contents: dict[str, Term], model: Model
) -> tuple[Term, ...]:
    """The commands that stand right after the definitions and close a cycle are carried out."""
    kept = list(forms)
    for form in (f for f in forms if not (isinstance(f, Define) and f.variable in contents)):
        command = form.init if isinstance(form, Define) else form
        if tied := _tied_by(command, contents, model):
            contents[tied.variable] = tied.init
            kept.remove(form)
        elif not isinstance(form, Define):
            break
    return tuple(kept)


def _tied_by(command: Term, contents: Mapping[str, Term], model: Model) -> Define | None:
    call = descend(_finished(command, set(), model)) if isinstance(command, App) else None
    if not call or len(call.parts) < 3 or not (content := contents.get(name := call.parts[1].name)):
        return None
    value = call.parts[-1]
    for part in range(len(content.parts)) if value.free.keys() & contents.keys() else ():
        whole = (
            KeptPromise((value,))
            if isinstance(content, Promise)
            else content.replacing(part, value)
        )
        tie = Tie(Define(name, whole), part)
        is_loose = term_key(loosened(whole, part)) == term_key(content)
        if is_loose and tie.command and term_key(tie.command) == term_key(call):
            return tie.definition
    return None
