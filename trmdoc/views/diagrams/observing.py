"""Reading the state of a running machine."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from trmdoc.builtins import STANDARD
from trmdoc.errors import OptionError
from trmdoc.printing.layout import Span, Style
from trmdoc.reading.data import Group, names_in
from trmdoc.reading.lexemes import spell_symbol
from trmdoc.reading.shapes import definitions_in
from trmdoc.terms.names import base_name
from trmdoc.terms.nodes import App, Builtin, Const, Lambda, Nil, Str, Term, Var, Void, subterms
from trmdoc.terms.objects import KeptPromise, Promise, Record, Ref
from trmdoc.terms.program import live_names
from trmdoc.terms.substitution import Template
from trmdoc.terms.teaching import Result
from trmdoc.tracing.frames import Frame, FramingMachine, RememberingMachine
from trmdoc.views.diagrams.code import captions_of
from trmdoc.views.diagrams.scene import EMPTY_LIST, GLOBAL, Scene, Slot, Thing, reached
from trmdoc.views.job import Job
from trmdoc.wording import say

_LONGEST_ATOM, _LONGEST_NAME = 16, 24  # characters
_DATA = ("pair", "vector", "record", "promise")


def _clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


class BoxObserver:
    """Sees the data of a run. An object with no name is told by the identity of its term."""

    drawn_kinds: Sequence[str] = _DATA

    def __init__(self, job: Job, machine: RememberingMachine, shows_all: bool = False) -> None:
        self.machine = machine
        self.of = job.options.of
        self.shows_all = shows_all  # the variables too, when there is a value to draw
        self.printer = job.settings.printer()
        self.written = {name.text for name in names_in(job.data)}
        self.own = definitions_in(job.data).keys() - job.unused_names() | set(self.of)
        self.keys: dict[object, int] = {machine.top: GLOBAL}
        self.waiting: dict[int, Term | Frame] = {}  # met, but not yet looked into
        if unknown := [name for name in self.of if self.as_written(name) not in self.written]:
            raise OptionError(f"the option of names {unknown[0]}, which is not in the program")

    @property
    def marks_new(self) -> bool:
        """A picture of a result alone is not about the step that happened to complete it."""
        return self.shows_all or not self.machine.finished

    def as_written(self, name: str) -> str:
        return name if name in self.written else base_name(name)

    def key(self, identity: object, thing: Term | Frame) -> int:
        self.waiting[key := self.keys.setdefault(identity, len(self.keys))] = thing
        return key

    def slot(self, name: str, value: Term) -> Slot:
        name = _clipped(spell_symbol(name), _LONGEST_NAME) if name else ""
        content = self.machine.content_of(value)
        if content.object_kind in self.drawn_kinds:
            origin = content.origin if isinstance(content, Lambda) else None
            identity = origin or (value.name if isinstance(value, Ref) else content)
            return Slot(name, target=self.key(identity, value))
        if isinstance(value, Nil):
            return Slot(name, EMPTY_LIST, "literal")
        if isinstance(content, Lambda):
            return Slot(name, _clipped(f"λ {content.title}".strip(), _LONGEST_ATOM), "keyword")
        if isinstance(value, Const) and not isinstance(value, Void):
            style: Style = "string" if isinstance(value, Str) else "literal"
            return Slot(name, _clipped(self.printer.spelling.constant(value), _LONGEST_ATOM), style)
        return Slot(name, self.brief(value), "builtin" if isinstance(value, Builtin) else "plain")

    def brief(self, code: Term) -> str:
        names = [name for name in code.free if name != self.as_written(name)]
        written = Template(code, names).fill([Var(self.as_written(n)) for n in names], None)
        return self.printer.brief(written, _LONGEST_NAME)

    def thing(self, value: Term | Frame) -> Thing:
        assert isinstance(value, Term)
        content = self.machine.content_of(value)
        if isinstance(content, Promise):
            return Thing("promise", "delay", [Slot("", self.brief(content.parts[0]))])
        if isinstance(content, Record):
            fields = zip(content.of.fields, content.parts[1:], strict=True)
            title = _clipped(spell_symbol(content.of.noun), _LONGEST_ATOM)
            return Thing("record", title, [self.slot(field.name, part) for field, part in fields])
        slots = [self.slot("", part) for part in content.parts]
        if isinstance(content, KeptPromise):
            return Thing("forced", say("forced"), slots)
        return (
            Thing("pair", "", slots)
            if content.object_kind == "pair"
            else Thing("vector", "#", slots)
        )

    def explored(self, things: dict[int, Thing]) -> dict[int, Thing]:
        """With all that has been met, and all that it leads to."""
        while self.waiting:
            met, self.waiting = self.waiting, {}
            things.update({key: self.thing(each) for key, each in met.items() if key not in things})
        return things

    def in_flight(self) -> Iterator[Term]:
        """The values that unfinished forms have computed and not yet used."""
        for form in self.machine.unfinished:
            terms, context = [form.focus], form.context
            if isinstance(form.focus, App) and form.written is self.machine.written:
                terms += form.focus.parts
            while context:
                parent, hole, context = context
                terms += (
                    parent.parts[:hole] + parent.parts[hole + 1 :]
                    if isinstance(parent, App)
                    else ()
                )
            yield from filter(self.machine.is_value, terms)

    def variables(self) -> dict[str, Term]:
        machine = self.machine
        top = machine.bindings(machine.top)
        named = {self.as_written(n): v for n, v in top.items() if self.as_written(n) in self.own}
        live = live_names([form.term for form in machine.row()])
        local = {
            name: definition.init
            for name, definition in machine.store.definitions.items()
            if name in live
            and not isinstance(definition, Result)
            and definition.init is not top.get(name)
            and definition.init.object_kind not in machine.heap.kinds
        }
        if self.of:
            known = {base_name(name): value for name, value in local.items()} | local | named
            return {name: known[name] for name in self.of if name in known}
        data = {n: v for n, v in local.items() if machine.content_of(v).object_kind in _DATA}
        procedures = [
            n for n, v in named.items() if isinstance(machine.content_of(v), Lambda | Builtin)
        ]
        return {n: v for n, v in named.items() if n not in procedures} | {
            n: v for n, v in data.items() if n not in named
        }

    def everything(self) -> dict[int, Thing]:
        """Drawn or not. What the next step shows is new only if it is not among these."""
        machine = self.machine
        terms = subterms(
            *(form.term for form in machine.row()), *machine.bindings(machine.top).values()
        )
        for term in terms:
            if isinstance(term, Ref) or (
                term.object_kind in _DATA and term.object_kind not in machine.heap.kinds
            ):
                self.slot("", term)
        return self.explored({}) | dict(self.scene().things)

    def scene(self) -> Scene:
        roots = [self.slot(name, value) for name, value in self.variables().items()]
        loose = [] if self.of else [self.slot("", value) for value in self.in_flight()]
        structures = [slot for slot in loose if slot.target is not None]
        if self.machine.finished and structures and not self.shows_all:
            roots = []
        elif self.machine.finished and not roots and not isinstance(self.machine.value, Void):
            structures = loose
        things = self.explored({})
        for index, root in enumerate(roots := [*roots, *structures]):
            if root.target is None:
                key = self.keys.setdefault(("atom", root.name), len(self.keys))
                things[key] = Thing("atom", slots=[root._replace(name="")])
                roots[index] = Slot(root.name, target=key)
        targets = (root.target for root in roots if root.target is not None)
        return Scene({key: things[key] for key in reached(things, targets)}, roots)


class FrameObserver(BoxObserver):
    """Sees frames and procedure objects too."""

    drawn_kinds = (*_DATA, "procedure")
    machine: FramingMachine

    def __init__(self, job: Job, machine: FramingMachine) -> None:
        super().__init__(job, machine, shows_all=True)
        self.shows_dead = job.options.frames == "all"
        builtins = STANDARD.keys() & job.program.reserved - definitions_in(job.data).keys()
        self.captions_of = cache(
            partial(captions_of, builtins=builtins, spelling=self.printer.spelling)
        )

    def frame(self, frame: Frame) -> int:
        return self.key(frame, frame)

    def thing(self, value: Term | Frame) -> Thing:
        if isinstance(value, Frame):
            bindings = {self.as_written(n): v for n, v in self.machine.bindings(value).items()}
            slots = [self.slot(n, v) for n, v in bindings.items() if value.parent or n in self.own]
            if not value.parent:
                return Thing("frame", say("global"), slots)
            callee = _clipped(spell_symbol(value.title), _LONGEST_NAME) if value.title else ""
            captions = [[[Span(callee, "comment")]], []]
            return Thing(
                "frame",
                f"E{value.number}",
                slots,
                self.frame(value.parent),
                captions,
                (value.number,),
            )
        content = self.machine.content_of(value)
        if not isinstance(content, Lambda | Promise):
            return super().thing(value)
        home = self.frame(self.machine.frame_of(value))
        if isinstance(content, Promise):
            return super().thing(value)._replace(frame=home)
        source = content.origin and content.origin.source
        if not isinstance(source, Group):  # a library procedure made it
            return Thing("procedure", frame=home, captions=[[[Span(self.brief(content))]]])
        return Thing("procedure", "", (), home, self.captions_of(source), source.position[1:])

    def everything(self) -> dict[int, Thing]:
        for value in self.in_flight():
            self.slot("", value)
        return super().everything()

    def scene(self) -> Scene:
        machine = self.machine
        active = [*map(self.frame, machine.active)]
        things = self.explored({})
        roots = []
        for value in self.in_flight():
            if (root := self.slot("", value)).target is not None and root.target not in things:
                more = self.explored(dict(things))
                is_holding = any(more[key].kind == "frame" for key in more.keys() - things.keys())
                if is_holding or machine.finished:
                    things = more
                    roots.append(root)
            self.waiting.clear()
        live = set(things)
        for frame in machine.frames if self.shows_dead else ():
            self.frame(frame)
        everything = sorted(self.explored(things).items())
        things = {key: thing._replace(is_dead=key not in live) for key, thing in everything}
        return Scene(things, roots, active[-1])
