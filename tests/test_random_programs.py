"""Properties of the engine, on a seeded sample of random programs."""

import random
import re
from itertools import chain, pairwise, takewhile
from pathlib import Path

import pytest
from guile import disagreements
from random_programs import Generator, runs_of

import trmdoc
from trmdoc.builtins.table import PROCEDURES
from trmdoc.checking.marking import Task, mark
from trmdoc.machine.moves import Explorer
from trmdoc.printing.layout import lay_out, line_text, text_width
from trmdoc.reading.source import Source
from trmdoc.terms.canonical import term_key
from trmdoc.terms.program import without_garbage
from trmdoc.tracing.reductions import reduction_graph
from trmdoc.tracing.run import program_from
from trmdoc.tracing.selection import Selection
from trmdoc.tracing.settings import Settings
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.steps import step_table


def rows_of(source, settings):
    """Each row as its top-level terms, with the snapshot."""
    for row in Selection(program_from(source, settings), settings, "all"):
        yield [*row.definitions, *(form.term for form in row.forms)], row


@pytest.mark.needs("guile")
@pytest.mark.parametrize("start", range(0, 64, 8))
def test_every_row_has_the_programs_value_in_guile(start):
    assert disagreements([run for seed in range(start, start + 8) for run in runs_of(seed)]) == []


@pytest.mark.parametrize("seed", range(40))
def test_a_row_reads_back_as_the_same_term_at_any_width(seed):
    program, lot = Generator(seed).program(), random.Random(seed)
    for model in program.models:
        settings = Settings(model)
        printer = settings.printer()
        named = program_from(program.source, settings).named
        for forms, _ in list(rows_of(program.source, settings))[::5]:
            width = lot.choice([20, 27, 48, 80, 500])
            docs = map(printer.doc, forms)
            lines = [line_text(line) for doc in docs for line in lay_out(doc, width)]
            assert max(map(text_width, lines)) <= width
            again = settings.expanded(settings.loader(Path()).read(Source("\n".join(lines))), named)
            assert len(again.forms) == len(forms)
            for read_back, printed in zip(again.forms, forms, strict=True):
                key = printer.text if named else term_key  # an object reads back as its expression
                assert key(read_back) == key(printed)


@pytest.mark.parametrize("seed", range(60))
def test_sizes_and_garbage_agree_with_a_count_from_scratch(seed):
    program = Generator(seed).program()
    for model in program.models:
        for forms, row in rows_of(program.source, Settings(model)):
            assert row.size == sum(form.size for form in forms)
            if row.step and model != "substitution":
                finished = set(row.definitions)
                assert finished <= set(without_garbage(forms))


@pytest.mark.parametrize("seed", range(60))
def test_the_marks_in_a_table_are_on_what_the_step_changed(seed):
    program, lot = Generator(seed).program(), random.Random(seed)
    for model in program.models:
        options = {"model": model, "show": "all", "definitions": "all", "width": 400}
        job = Job(Source(program.source), Options(**options, gc=lot.choice(["eager", 3])), Path())
        rows = [row for row in step_table(job)[0].rows if row.kind == "step"]
        for before, row in pairwise(rows):
            if row.rule == "primitive":  # its sentence quotes the redex and the result
                redex, _, result = row.sentence[:3]
                assert marked_text(before, "redex").startswith(redex.text.partition(" …")[0])
                if result.text.partition("…")[0] not in marked_text(row, "new"):
                    assert is_in_a_dropped_definition(before, row)


def is_in_a_dropped_definition(before, row):
    dropped = "".join(span.text for span in row.sentence).partition(" Dropped: ")[2]
    spans = takewhile(lambda span: "redex" not in span.marks, chain(*before.lines))
    opened = re.findall(r"\((?:define )?([^\s()]+) ", "".join(span.text for span in spans))
    return {*opened[-2:]} & {*re.split(", | and ", dropped.removesuffix("."))}


def marked_text(row, mark):
    return "".join(span.text for line in row.lines for span in line if mark in span.marks)


@pytest.mark.parametrize("model", ["trm", "substitution"])
@pytest.mark.parametrize("seed", range(40))
def test_unique_value_theorem(seed, model):
    """However the steps are chosen, no other value can be reached."""
    source, lot = Generator(seed, effects=False).program(depth=2).source, random.Random(seed)
    settings = Settings(model)
    value, explorer = trmdoc.trace(source, model=model).value, Explorer(settings.setup)
    graph = reduction_graph(program_from(source, settings), settings, most=40)
    assert len(graph.values) <= 1
    programs = [graph.programs[-1], *(graph.programs[number] for number in graph.values)]
    for _ in range(30):  # a random walk goes deeper than the graph does
        moves = list(explorer.moves(programs[0]))
        programs[0] = explorer.collected(lot.choice(moves).program) if moves else programs[0]
    assert {Stepper(program, settings).finish().value for program in programs} == {value}


@pytest.mark.parametrize("seed", range(30))
def test_the_checker_accepts_the_engines_own_traces(seed):
    program = Generator(seed).program(depth=2)
    for model in program.models:
        rows = trmdoc.trace(program.source, model=model).rows[:25]
        if len(rows) > 1:
            settings, text = Settings(model), "\n--> ".join(row.program for row in rows)
            task = Task(settings, settings.loader(Path()), in_order=seed % 2 == 0)
            assert mark(Source(text), task).fault is None, f"{model}:\n{text}"


@pytest.mark.parametrize("seed", range(80))
def test_a_lazy_run_has_the_applicative_value_and_does_no_more_work(seed):
    source = Generator(seed, effects=False).program().source
    if len(names := re.findall(r"(?m)^\(define \(?(\S+)", source)) > len({*names}):
        source = source[source.rindex("\n(define ") :]  # to define a name again is an effect
    eager, lazy = (trmdoc.trace(source, order=order) for order in ("applicative", "lazy"))
    for _, row in rows_of(source, Settings(order="lazy")):
        assert row.size == sum(form.term.size for form in row.whole)
    if eager.outcome == "value":
        assert lazy.value == eager.value
        # A list of remaining arguments is built with `cons` when it is passed unevaluated.
        primitives = lazy.calls.keys() & PROCEDURES.keys() - {"cons"}
        assert [name for name in primitives if lazy.calls[name] > eager.calls[name]] == []


@pytest.mark.parametrize("seed", range(12))
def test_garbage_is_exact_while_a_graph_of_pairs_is_rewired(seed):
    lot = random.Random(seed)

    def place():
        return f"(walk {lot.choice('ab')} {lot.randint(0, 12)})"

    def change():
        target = lot.choice([place(), place(), "(iota 12)"])
        return lot.choice(
            [
                f"(set-cdr! {place()} {target})",
                f"(set-car! {place()} {target})",
                f"(set! b {target})",
            ]
        )

    source = f"""(define (walk p n) (if (and (> n 0) (pair? (cdr p))) (walk (cdr p) (- n 1)) p))
        (define a (iota 14)) (define b (iota 14)) {" ".join(change() for _ in range(8))} (car a)"""
    for forms, row in rows_of(source, Settings()):
        assert not row.step or set(row.definitions) <= set(without_garbage(forms))
        mentioned = {name for form in forms for name in form.free if name.startswith("pair#")}
        assert mentioned <= {definition.variable for definition in row.definitions}
    assert row.outcome == "value"
