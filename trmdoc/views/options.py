"""Every option, declared once. The directives and the command line are both made from these."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import product
from typing import Any, Generic, TypeVar, cast

from trmdoc.errors import OptionError
from trmdoc.limits import Limits
from trmdoc.machine.model import Model, Notation
from trmdoc.machine.orders import APPLICATIVE, ORDERS
from trmdoc.models import DEFAULT_MODEL, MODELS
from trmdoc.models.languages import LANGUAGES
from trmdoc.models.notations import NOTATIONS
from trmdoc.reading.loading import SYNTAXES
from trmdoc.tracing.growth import METRICS, Sweep, parse_sweep
from trmdoc.tracing.selection import Steps, parse_show, parse_steps
from trmdoc.tracing.settings import AND_OR, GC_POLICIES, IDENTITIES, Settings, one_of

T = TypeVar("T")
_COLUMNS = ("step", "term", "rule", "sentence")


class Option(Generic[T]):
    """An attribute of `Options`. Its name is the attribute's, with - for _."""

    def __init__(
        self, groups: str, parse: Callable[[str], T], default: T, takes: str, help_: str
    ) -> None:
        self.groups = set(groups.split())  # a directive or a command accepts whole groups
        self.parse = parse  # raises OptionError
        self.default = default
        self.takes = takes  # empty for a flag
        is_told = takes and default and isinstance(default, str | int)
        self.help = help_ + (
            f" (default {'on' if default is True else default})" if is_told else ""
        )

    def __set_name__(self, _: type, attribute: str) -> None:
        self.attribute = attribute
        self.name = re.sub("^(each|env)_", "", attribute).replace("_", "-")

    def __get__(self, options: "Options", _: type) -> T:
        return cast(T, options.given.get(self.attribute, self.default))


def _choice(groups: str, choices: Collection[str], default: str, help_: str) -> Option[str]:
    return Option(
        groups, lambda text: one_of("it", text, [*choices]), default, "|".join(choices), help_
    )


def _several(choices: Collection[str], help_: str) -> Option[Sequence[str]]:
    def parse(text: str) -> list[str]:
        return [one_of("it", word, [*choices]) for word in _words(text)]

    return Option(
        "chart", parse, (), f"{'|'.join(choices)}, …", f"{help_}; several give a line each"
    )


def _flag(groups: str, help_: str) -> Option[bool]:
    return Option(groups, _switch, False, "", help_)


def _limit(field: str, help_: str, groups: str = "run") -> Option[int]:
    return Option(groups, _whole_number(0), Limits._field_defaults[field], "N", help_)


def _words(text: str) -> Sequence[str]:
    if found := text.replace(",", " ").split():
        return list(dict.fromkeys(found))
    raise OptionError("expected at least one name")


def _switch(text: str) -> bool:
    answers = {"on": True, "yes": True, "true": True, "off": False, "no": False, "false": False}
    return answers[one_of("it", text.lower() or "on", list(answers))]


def _whole_number(least: int, most: int = 10**18) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = re.sub("[,_]", "", text)
        if not re.fullmatch("[0-9]{1,18}", digits) or not least <= int(digits) <= most:
            bounds = f"of at least {least}" if most == 10**18 else f"from {least} to {most}"
            raise OptionError(f"expected a whole number {bounds}; not {text!r}")
        return int(digits)

    return parse


def _gc(text: str) -> str | int:
    is_number = text.isdigit()
    return (
        _whole_number(1)(text) if is_number else one_of("gc, if not a number,", text, GC_POLICIES)
    )


def _columns(text: str) -> Sequence[str]:
    names = [one_of("a column", word, _COLUMNS) for word in _words(text)]
    if names == ["step"]:
        raise OptionError("a table needs more than the numbers of its steps")
    return names


def _rule_names(text: str) -> Sequence[str]:
    owners: list[Model | Notation] = [*MODELS.values(), *NOTATIONS.values()]
    known = sorted({rule.name for owner in owners for rule in owner.rules})
    return [one_of("a rule", word, known) for word in _words(text)]


def _one_step(groups: str, *words: str) -> Option[int | str | None]:
    def parse(text: str) -> int | str:
        return text if text in words else _whole_number(0)(text)

    return Option(groups, parse, None, "|".join(["N", *words]), "which step is drawn")


def _pictured(default: str, help_: str) -> Option[Steps | None]:
    return Option("page-trace", lambda text: parse_steps(text or default), None, "STEPS", help_)


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _listed(text: str) -> Sequence[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _notes(text: str) -> Mapping[str, str]:
    before, *parts = re.split(r"(?m)^[ \t]*(last|[0-9]{1,18})[ \t]*:", text)
    if before.strip() or not parts:
        raise OptionError(
            "expected lines such as `2: A remark on step 2.`"
            " In MyST, write `:notes: |` and start each line below it with a colon and two spaces"
        )
    return {
        step: " ".join(note.split()) for step, note in zip(parts[::2], parts[1::2], strict=True)
    }


def _points(text: str) -> str:
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,3})?", text):
        raise OptionError(f"expected a number such as 5 or 2.5; not {text!r}")
    return text


class Options:
    """The options that were given, each parsed, and the defaults of the others."""

    # fmt: off
    model = _choice("run rules", MODELS, DEFAULT_MODEL, "what counts as a step")
    order = _choice("run", ORDERS, APPLICATIVE.name, "the order of evaluation")
    gc = Option[str | int](
        "run", _gc, "eager", "eager|steps|off|N", "when garbage is dropped")
    renaming = Option("run", _switch, True, "on|off", "off lets a new definition replace the old")
    syntax = _choice("run", SYNTAXES, "scheme", "how programs are written")
    fold_case = _flag("run", "read names in any case as lower case")
    identity = _choice("run", IDENTITIES, "auto", "whether pairs and other objects get names")
    lists = _choice("run rules", NOTATIONS, "", "how lists are written (default: the model's way)")
    language = _choice("run rules", LANGUAGES, "", "what programs mean (default: the model's own)")
    and_or = _choice("run rules", AND_OR, AND_OR[0], "stepwise drops their operands one at a time")
    seed = Option("run", _whole_number(0), 0, "N", "decides what `random` draws")
    limit = _limit("limit", "the most steps")
    max_size = _limit("max_size", "the most nodes in a term")
    max_digits = _limit("max_digits", "the most digits in a number")
    max_text = _limit("max_text", "the most characters in a string or in the output")
    max_source = _limit("max_source", "the most characters of source")
    max_depth = _limit("max_depth", "the deepest nesting in the source")
    max_printed = _limit("max_printed", "the most characters in the rows of JSON", "json")
    expect = Option[str | None]("ending", str, None, "VALUE", "complain unless this is the value")
    checks = Option("ending define", _switch, True, "on|off", "off does not run the checks")
    outcome = _choice("ending", ("value", "stuck", "limit"), "", "how the run is meant to end")

    width = Option("table", _whole_number(20, 400), 0, "N", "the width of terms, in characters")
    columns = Option[Sequence[str]]("table", _columns, _COLUMNS, "NAMES", "which columns are shown")
    style = _choice("table", ("table", "plain"), "table", "plain gives the terms and nothing else")
    arrow = Option("table", _one_line, "", "SIGN", "what stands before each later term")
    max_lines = Option("table", _whole_number(1), 3000, "N", "the most lines in a table")
    max_nodes = Option(
        "table tree calls graph boxes env", _whole_number(5), 0, "N",
        "the most nodes in one row or figure")
    show = Option[str | Steps](
        "trace", parse_show, "auto", "auto|all|ends|sparse|calls|STEPS", "which steps are rows")
    hide = Option[Sequence[str]](
        "trace", _rule_names, (), "RULES", "leave out the steps of these rules")
    definitions = _choice(
        "trace tree", ("changed", "all", "none"), "", "which are shown (default changed)")
    count = Option[Sequence[str]]("trace", _words, (), "NAMES", "report these procedures' calls")
    ast = _flag("expand", "also show the core form")

    step = _one_step("tree boxes", "last")
    env_step = _one_step("env", "last", "deepest")
    values = _flag("tree", "show what each subterm evaluates to")
    of = Option[Sequence[str]](
        "calls boxes page-trace", _words, (), "NAMES", "draw these calls or variables only")
    layout = _choice("calls", ("tree", "outline"), "", "default: a tree, unless it would be wide")
    frames = _choice("env page-trace", ("live", "all"), "live", "all shows dead frames in grey")
    each_model = _several(MODELS, "what counts as a step")
    each_order = _several(ORDERS, "the order of evaluation")
    metric = _choice("chart page-trace", METRICS, "size", "what a chart measures")
    log = _flag("chart page-trace", "give a chart a logarithmic vertical axis")
    sweep = Option[Sweep | None](
        "chart", parse_sweep, None, "'n 1..12'", "chart steps and the peak against this input")

    # These have a meaning only in a book.
    use = Option[Sequence[str]](
        "page", _listed, (), "NAMES", "trm-define blocks or files to read first")
    notes = Option[Mapping[str, str]](
        "page-table", _notes, {}, "STEP: TEXT", "remarks on steps, one a line")
    alt = Option("page-figure", _one_line, "", "TEXT", "the figure in words")
    tree = _pictured("0", "draw these term trees")
    boxes = _pictured("last", "draw these box-and-pointer diagrams")
    env = _pictured("last", "draw these environment diagrams")
    follow = _choice("page-trace", ("tree", "boxes", "env"), "", "a picture for the stepper's row")
    chart = _flag("page-trace", "chart term size against step")
    blank = Option[Steps | None]("page-trace", parse_steps, None, "STEPS", "rows to fill in")
    practice = _flag("page-trace", "in HTML, the reader types each next row")
    wrong = Option("derivation", _whole_number(1), 0, "STEP", "this step is meant to be wrong")
    only = Option[Sequence[str]]("rules", _rule_names, (), "RULES", "list these rules alone")
    hidden = _flag("define", "keep it without listing it")
    points = Option("problem", _points, "", "N", "what the problem is worth")
    space = Option("solution", _whole_number(0, 200), 5, "LINES", "how much room a student gets")
    # fmt: on

    def __init__(self, **given: Any) -> None:
        self.given = given

    @property
    def shown_columns(self) -> Sequence[str]:
        return ["term"] if self.style == "plain" else self.columns

    @property
    def term_width(self) -> int:
        """A column that is left out gives its room to the terms."""
        shown = self.shown_columns
        return self.width or (48 if "sentence" in shown else 64 if "rule" in shown else 76)

    @property
    def shown_definitions(self) -> str:
        """A textbook's picture of a process has none."""
        is_picture = self.style == "plain" and self.show == "calls"
        return self.definitions or ("none" if is_picture else "changed")

    @property
    def limits(self) -> Limits:
        return Limits(*(getattr(self, field) for field in Limits._fields))

    @property
    def variants(self) -> list[Settings]:
        """One for each model and order. Raises OptionError if the options do not go together."""
        choices = product(self.each_model or [self.model], self.each_order or [self.order])
        others = ("gc", "renaming", "syntax", "fold_case", "limits", "identity", "seed", "and_or")
        common = Settings(lists=self.lists or None, language=self.language or None)
        common = common._replace(**{name: getattr(self, name) for name in others})
        variants = [common._replace(model=model, order=order).checked() for model, order in choices]
        # They share one reading of the program, so they share the most particular language.
        language = max((str(each.language) for each in variants), key=[*LANGUAGES].index)
        return [each._replace(language=language) for each in variants]


OPTIONS: list[Option[Any]] = [each for each in vars(Options).values() if isinstance(each, Option)]


# Each figure's groups of options, and what it shows.
FIGURES = {
    "tree": ("tree", "the term tree at one step"),
    "chart": ("chart", "term size against step"),
    "calls": ("calls", "the tree of calls"),
    "graph": ("graph", "every order of rewriting"),
    "boxes": ("boxes", "a box-and-pointer diagram"),
    "env": ("env -model -syntax -renaming", "an environment diagram"),
}


def options_of(groups: str) -> dict[str, Option[Any]]:
    """By name. Of two with one name, as a chart's `model` and the usual one, the later counts.

    A word such as `-model` leaves one out.
    """
    words = set(groups.split())
    return {o.name: o for o in OPTIONS if o.groups & words and f"-{o.name}" not in words}
