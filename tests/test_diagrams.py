"""Box-and-pointer and environment diagrams: what they say, and how they are laid out."""

import random
import re
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from books import FACT, Book, files_holding, pdf_text
from environments import Closure, Interpreter, Pair, Programs

from trmdoc.cli import main
from trmdoc.errors import OptionError
from trmdoc.printing.layout import text_width
from trmdoc.reading.source import Source
from trmdoc.tracing.frames import FramingMachine
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.diagrams.observing import FrameObserver
from trmdoc.views.drawing import figure_of, pictures_at
from trmdoc.views.job import Job
from trmdoc.views.options import Options

SHARED = "(define tail (list 'b 'c)) (define one (cons 'a tail)) (define two (cons 'z tail))"
TALLY = "(define (make-tally n) (lambda () (set! n (+ n 1)) n)) (define cars (make-tally 0)) (cars)"
SUM = "(* (+ 2 (* 4 6)) (+ 3 5 7))"


def job_of(source, **options):
    return Job(Source(source), Options(**options), Path())


def figure(kind, source, **options):
    return figure_of(kind, job_of(source, **options))


def says(kind, source, **options):
    return figure(kind, source, **options).alt.partition(". ")[2]


def random_program(seed):
    return Programs(random.Random(seed)).body("int", {}, 3, 4) + " 0"


# What they say


def canonical(frames, parts_of):
    """Each frame with its parent and bindings. Objects are numbered as they are met."""
    numbers = {}

    def shown(value):
        identity, parts = parts_of(value)
        if identity is None or identity in numbers:
            return parts if identity is None else numbers[identity]
        numbers[identity] = number = f"#{len(numbers)}"
        return [number, *map(shown, parts)] if isinstance(parts, list) else [number, parts]

    return [(*frame, {n: shown(v) for n, v in sorted(b.items())}) for *frame, b in frames]


def interpreted(interpreter):
    def parts_of(value):
        if isinstance(value, Closure):
            return value, f"procedure of frame {value.frame.number}"
        return (value, value.parts) if isinstance(value, Pair) else (None, str(value))

    frames = [(f.number, f.parent and f.parent.number, f.bindings) for f in interpreter.frames]
    return [frame.number for frame in interpreter.under_way], canonical(frames, parts_of)


def observed(observer):
    things = observer.scene().things

    def number(key):
        return None if key is None else sum(things[key].rank)

    def parts_of(slot):
        if (thing := things.get(slot.target)) and thing.kind == "procedure":
            return slot.target, f"procedure of frame {number(thing.frame)}"
        return slot.target, [*thing.slots] if thing else slot.text

    frames = sorted(
        (number(key), number(thing.frame), {slot.name: slot for slot in thing.slots})
        for key, thing in things.items()
        if thing.kind == "frame"
    )
    return [frame.number for frame in observer.machine.active[1:]], canonical(frames, parts_of)


class Pausing(FramingMachine):
    """Looks at itself when a call has made its frame, before the body does anything."""

    def find_redex(self):
        if len(self.frames) > len(self.seen) + 1:
            self.seen.append(observed(self.observer))
        super().find_redex()


@pytest.mark.parametrize("seed", range(6))
def test_frames_parents_bindings_and_sharing_are_those_of_the_environment_model(seed):
    calls = 0
    for source in map(random_program, range(25 * seed, 25 * seed + 25)):
        expected = []
        end = Interpreter(source, lambda now, seen=expected: seen.append(interpreted(now)))
        if len(expected) > 40:
            continue
        gc, identity = ["eager", "steps", "off"][seed % 3], ["auto", "on"][seed // 3]
        job = job_of(source, frames="all", gc=gc, identity=identity)
        machine = Pausing(job.program, job.settings.setup)
        machine.seen, machine.observer = [], FrameObserver(job, machine)
        Stepper(job.program, job.settings, machine=machine).finish()
        assert [*machine.seen, observed(machine.observer)] == [*expected, interpreted(end)], source
        calls += len(expected)
    assert calls > 50


@pytest.mark.parametrize("model", ["trm", "letrec", "substitution"])
@pytest.mark.parametrize("lists", ["cons", "list", "quote"])
@pytest.mark.parametrize("identity", ["auto", "on"])
def test_sharing_is_seen_whether_or_not_pairs_have_names(model, lists, identity):
    options = {"model": model, "lists": lists, "identity": identity}
    assert (
        says("boxes", SHARED, of=["one", "two"], **options)
        == "one = (a . #1=(b c)); two = (z . #1#)."
    )
    copies = "(define p (cons 1 2)) (define q (list (first (list p)) (cons 1 2))) (define r 'atom)"
    assert says("boxes", copies, **options) == "p = #1=(1 . 2); q = (#1# (1 . 2)); r = atom."


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("(define x (list 1)) (list x (vector 2 car))", "((1) #(2 car))."),
        ("(define r (list 1 2)) (set-cdr! (cdr r) r)", "r = #1=(1 2 . #1#)."),
        ("(define (f) 1) (define x 1) (define x (list f))", "x = (λ f)."),
        ("(+ 1 2)", "3."),
        (
            "(define (from n) (cons-stream n (from (+ n 1)))) (define s (from 1)) (stream-ref s 1)",
            "s = (1 . <forced (2 . <delay (from (+ n 1))>)>).",
        ),
    ],
)
def test_what_boxes_show(source, said):
    assert says("boxes", source) == said


def test_a_frame_lives_while_a_procedure_or_a_promise_holds_it():
    assert says("env", TALLY) == (
        "The current frame is global. Frame global: make-tally = <procedure (n) in global>;"
        " cars = <procedure () in E1>. Frame E1, under global: n = 1."
    )
    assert "Frame E2, under E1: ∅." in says("env", TALLY, frames="all")
    assert "E1, under global: n = 1" in says("env", "(define (f n) (delay n)) (define p (f 1))")
    waiting = "(define (add n) (lambda (x) (+ x n))) (define (one) (+ 0 1)) ((add 2) (one))"
    assert "Frame E1, under global: n = 2. " in says("env", waiting, env_step=4)


def test_the_deepest_step_has_every_waiting_call_and_no_finished_tail_call():
    assert re.findall(r"n = (\d)", says("env", f"{FACT} (fact 3)", env_step="deepest")) == [*"3210"]
    loop = "(define (loop n) (if (= n 0) 0 (loop (- n 1)))) (loop 3)"
    assert re.findall(r"Frame (E\d)", says("env", loop, env_step=20)) == ["E3"]


def test_variables_have_the_names_that_the_author_wrote():
    source = "(define x#1 1) (define (f list x) (lambda () `(,list ,x))) (define x (f 2 3))"
    assert "x#1 = 1; f = <procedure (list x) in global>" in (said := says("env", source))
    assert "E1, under global: list = 2; x = 3" in said


def test_only_what_the_last_step_changed_is_marked():
    def marks(source):
        return figure("boxes", source).description.count("#d8e7fb")

    source = "(define p (list 1 1)) (set-car! (cdr p) 5)"
    assert (marks(source), marks(source + " (car p)")) == (1, 0)


def test_a_large_picture_keeps_the_action_and_says_what_it_folds():
    source = "(define l (iota 100)) (set-car! (list-tail l 60) 'here)"
    picture = figure("boxes", source, max_nodes=10)
    assert all(f">{word}<" in picture.description for word in ("l", "0", "59", "here", "61", "…"))
    assert "90 parts (max-nodes)" in picture.description
    deep = figure("env", f"{FACT} (fact 50)", env_step="deepest", max_nodes=8).alt
    assert re.findall(r"Frame E(\d+)", deep) == [str(n) for n in range(46, 52)]


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("env", {"order": "normal"}, "operands that are evaluated first"),
        ("env", {"model": "letrec"}, "a run of the trm model"),
        ("env", {"env_step": 99}, "there is no step 99: the last is 10"),
        ("boxes", {"of": ["bikes"]}, "bikes, which is not in the program"),
    ],
)
def test_what_cannot_be_drawn(kind, options, message):
    with pytest.raises(OptionError, match=message):
        figure(kind, TALLY, **options)


def test_a_tree_shows_the_values_of_the_subterms_that_are_evaluated():
    assert figure("tree", SUM, values=True).alt.endswith("the values 24, 26, 15, 390.")
    branches = "(define (f x) (* x 2)) (+ 1 (if (< 1 2) (f (+ 3 4)) (/ 1 0)))"
    for model in ("trm", "substitution"):
        alt = figure("tree", branches, values=True, model=model).alt
        assert alt.endswith("the values #t, 7, 14, 14, 15.")


def test_a_builtin_stands_above_the_calls_that_gave_its_operands():
    def edges(source, **options):
        return re.findall(
            r"(\d) -> (\d)", figure("calls", source, of=["*", "+"], **options).description
        )

    assert edges(SUM) == edges(SUM, layout="outline") == [("0", "1"), ("1", "2"), ("0", "3")]
    assert edges("(+ 1 2) (if (+ 1 2) (* 3 4) 0)") == []
    assert "nop2" in figure("calls", SUM, of=["*"], layout="outline").description


# How they are laid out


def geometry(svg):
    """The boxes, circles and words as rectangles, and the pieces of each arrow."""
    boxes, words, arrows = [], [], []
    for shape in ElementTree.fromstring(svg):
        kind, at = shape.tag.partition("}")[2], shape.attrib
        if kind == "rect" and "stroke" in at:
            x, y, width, height = (float(at[key]) for key in ("x", "y", "width", "height"))
            boxes.append((x, y, x + width, y + height))
        elif kind == "circle" and "stroke" in at:
            x, y, r = (float(at[key]) for key in ("cx", "cy", "r"))
            boxes.append((x - r, y - r, x + r, y + r))
        elif kind == "text" and (text := "".join(shape.itertext()).rstrip()):
            size, y = float(at["font-size"]), float(at["y"])
            width = text_width(text) * size * 0.602
            x = float(at["x"]) - width * {"start": 0, "middle": 0.5, "end": 1}[at["text-anchor"]]
            words.append((x, y - 0.76 * size, x + width, y + 0.24 * size))
        elif kind == "path":
            points = [tuple(map(float, p)) for p in re.findall(r"([-\d.]+),([-\d.]+)", at["d"])]
            pieces = [(*map(min, a, b), *map(max, a, b)) for a, b in pairwise(points)]
            arrows.append(((*points[0], *points[0]), pieces))
    return boxes, words, arrows


def meet(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def check_geometry(svg):
    boxes, words, arrows = geometry(svg)
    assert not any(meet(*two) for shapes in (boxes, words) for two in combinations(shapes, 2))
    for word in words:
        around = (box for box in boxes if meet(word, box))
        assert all(
            b[0] < word[0] and word[2] < b[2] and b[1] < word[1] < word[3] < b[3] for b in around
        )
    for start, pieces in arrows:
        solids = [*words, *(box for box in boxes if not meet(start, box))]
        assert not any(meet(piece, solid) for piece in pieces for solid in solids)
    left, top, width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split())
    for x0, y0, x1, y1 in (*boxes, *words, *(piece for _, pieces in arrows for piece in pieces)):
        assert left <= x0 <= x1 <= left + width
        assert top <= y0 <= y1 <= top + height


def random_structure(seed):
    lot = random.Random(seed)
    atoms = ["1", "'()", "'a-long-symbol", '"表 <&>"', "car", "(delay (+ 1 2))"]
    names, forms = [], ["(define-record-type <node> (node key next) node? (key key) (next next))"]
    for index in range(lot.randint(1, 9)):
        maker, count = lot.choice(
            [("cons", 2), ("cons", 2), ("list", 3), ("vector", 4), ("node", 2)]
        )
        parts = " ".join(lot.choice(lot.choice([names, atoms]) or atoms) for _ in range(count))
        names.append(name := f"{maker[0]}{'x' * lot.randrange(6)}{index}")
        forms.append(f"(define {name} ({maker} {parts}))")
    pairs = (name for name in lot.choices(names, k=lot.randrange(5)) if name[0] in "cl")
    forms += (f"(set-c{lot.choice('ad')}r! {name} {lot.choice(names)})" for name in pairs)
    return " ".join(forms)


@pytest.mark.parametrize("seed", range(4))
def test_nothing_overlaps_and_no_arrow_passes_through_a_box_or_a_word(seed):
    for number in range(10 * seed, 10 * seed + 10):
        structure, most = random_structure(number), [0, 8][number % 4 == 0]
        for kind, source in (
            ("boxes", structure),
            ("env", structure),
            ("env", random_program(number)),
        ):
            job = job_of(source, frames=["live", "all"][number % 2], max_nodes=most)
            last = Stepper(job.program, job.settings).finish().steps
            series = pictures_at(kind, job, sorted({last // 2, last}), ()) if number % 3 else {}
            for picture in series.values() or [figure_of(kind, job)]:
                check_geometry(picture.description)


def places(svg):
    texts = (shape for shape in ElementTree.fromstring(svg) if shape.tag.endswith("text"))
    return {"".join(text.itertext()): (text.get("x"), text.get("y")) for text in texts}


@pytest.mark.parametrize(
    ("kind", "source", "words"),
    [
        ("boxes", "(define (l . x) x) (define v (cons 'a (cons 'b (l 'c))))", "abc"),
        ("boxes", "(define x (list 'a 'b)) (define y (list 'c)) (append! x y)", "abc"),
        ("env", f"{FACT} (+ (fact 2) (fact 1))", ["global", "E1", "E3", "E5"]),
    ],
)
def test_things_stay_where_they_were(kind, source, words):
    job = job_of(source)
    steps = range(Stepper(job.program, job.settings).finish().steps + 1)
    series = [places(each.description) for each in pictures_at(kind, job, steps, ()).values()]
    for word in words:
        assert (
            len({at for each in series for text, at in each.items() if text.split()[:1] == [word]})
            == 1
        )


def test_a_cdr_goes_straight_right_and_a_car_straight_down():
    _, _, arrows = geometry(figure("boxes", "'((a (b)) (c . d) e)").description)
    assert [len(pieces) for _, pieces in arrows] == [1] * 7


# In books and from the command line

PAGE = f"""
.. trm-boxes::
   :alt: Two lists that share a tail

   (define odd (list "</text><b>&" '|#panic() $x$|)) {SHARED}

.. trm-env::

   {TALLY}

.. trm-trace::
   :follow: boxes
   :boxes: 0-last
   :env: 0-last
   :tree: 0
   :blank: 1-last

   (define x (list 1)) (set-car! x (* 1111 7))
"""


@pytest.mark.needs("pdftotext")
def test_pictures_in_a_book_keep_text_as_text_and_blanked_steps_from_students(tmp_path):
    book = Book(tmp_path, {"page.rst": PAGE}, 'trm_defaults = {"lists": "list"}')
    for builder in ("html", "trmpdf"):
        assert files_holding(book.build(builder), "7777") == []
    assert all(text in pdf_text(book.out / "course.pdf") for text in ("</text><b>&", "#panic()"))
    book.build("html", "-D", "trm_edition=solutions", out="solutions")
    assert 'alt="Two lists that share a tail"' in book.html("page")
    assert sum(name.endswith(".svg") for name in files_holding(book.out, "7777")) >= 2


def test_follow_has_a_cap(tmp_path):
    page = f".. trm-trace::\n   :follow: boxes\n   :show: all\n\n   {FACT} (fact 15)"
    book = Book(tmp_path, {"page.rst": page})
    book.run()
    assert "follow draws at most 100 pictures" in book.warnings[0]
    assert book.html("page").count("trm-at-") == 100


@pytest.mark.parametrize("command", ["boxes", "env", "calls", "graph"])
def test_the_commands_draw(command, tmp_path):
    file = tmp_path / "picture.png"
    assert main([command, "-e", "(define (f x) (list x)) (f 1)", "-o", str(file)]) == 0
    assert file.read_bytes().startswith(b"\x89PNG")


def test_the_command_expand(capsys):
    assert main(["expand", "-e", "(let ((x 1)) x)"]) == 0
    assert "((lambda (x) x) 1)" in capsys.readouterr().out
