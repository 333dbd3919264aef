"""Every option, declared once. The directives and the command line are both made from these."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from trmdoc.rewriting.models import MODELS
from trmdoc.rewriting.orders import ORDERS
from trmdoc.syntax.errors import OptionError
from trmdoc.syntax.limits import Limits
from trmdoc.syntax.loading import READERS
from trmdoc.tracing.growth import METRICS, parse_sweep
from trmdoc.tracing.selection import Steps, parse_show, parse_steps
from trmdoc.tracing.settings import GC_POLICIES, Settings, one_of

Options = Mapping[str, Any]  # parsed values, by the options' names


class Option(NamedTuple):
    name: str
    parse: Callable[[str], Any]  # raises OptionError
    takes: str  # empty for a flag
    help: str


def _choice(name: str, choices: Mapping[str, Any] | tuple[str, ...], help_: str) -> Option:
    return Option(name, lambda text: one_of("it", text, list(choices)), "|".join(choices), help_)


def _several(option: Option) -> Option:
    return option._replace(
        parse=lambda text: [option.parse(word) for word in words(text)],
        takes=f"{option.takes}, …",
        help=f"{option.help}; several give a line each",
    )


def words(text: str) -> list[str]:
    if found := text.replace(",", " ").split():
        return list(dict.fromkeys(found))
    raise OptionError("expected at least one name")


def switch(text: str) -> bool:
    answers = {"on": True, "yes": True, "true": True, "off": False, "no": False, "false": False}
    return answers[one_of("it", text.lower() or "on", list(answers))]


def whole_number(least: int, most: int = 10**18) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = re.sub("[,_]", "", text)
        if not re.fullmatch("[0-9]{1,18}", digits) or not least <= int(digits) <= most:
            bounds = f"of at least {least}" if most == 10**18 else f"from {least} to {most}"
            raise OptionError(f"expected a whole number {bounds}; not {text!r}")
        return int(digits)

    return parse


def _gc(text: str) -> str | int:
    return (
        whole_number(1)(text)
        if text.isdigit()
        else one_of("gc, if not a number,", text, GC_POLICIES)
    )


def _rule_names(text: str) -> list[str]:
    known = sorted({rule.name for model in MODELS.values() for rule in model.rules})
    return [one_of("a rule", word, known) for word in words(text)]


def _one_step(text: str) -> Steps:
    return parse_steps(text if text == "last" else str(whole_number(0)(text)))


def _limit(name: str, help_: str) -> Option:
    default = getattr(Limits(), name.replace("-", "_"))
    return Option(name, whole_number(0), "N", f"{help_} (default {default:,})")


MODEL = _choice("model", MODELS, "what counts as a step (default trm)")
ORDER = _choice("order", ORDERS, "the order of evaluation (default applicative)")
READING = [
    _choice("syntax", READERS, "how programs are written (default scheme)"),
    Option("fold-case", switch, "", "read names in any case as lower case"),
    _limit("max-digits", "the most digits in a number"),
    _limit("max-text", "the most characters in a string or in the output"),
    _limit("max-source", "the most characters of source"),
    _limit("max-depth", "the deepest nesting in the source"),
]
RUNNING = [
    MODEL,
    ORDER,
    Option("gc", _gc, "eager|steps|off|N", "when garbage is dropped (default eager)"),
    Option("renaming", switch, "on|off", "off lets a new definition replace the old (default on)"),
    _limit("limit", "the most steps"),
    _limit("max-size", "the most nodes in a term"),
    *READING,
]
EXPECTING = [
    Option("expect", str, "VALUE", "complain unless this is the value"),
    _choice("outcome", ("value", "stuck", "limit"), "how the run is meant to end (default value)"),
]
MAX_NODES = Option("max-nodes", whole_number(5), "N", "the most nodes in one row or figure")
DEFINITIONS = _choice("definitions", ("changed", "all", "none"), "which definitions are shown")
METRIC = _choice("metric", METRICS, "what a chart measures (default size)")
LOG = Option("log", switch, "", "give a chart a logarithmic vertical axis")
TABLE = [
    Option("width", whole_number(20, 400), "N", "the width of terms, in characters"),
    Option("max-lines", whole_number(1), "N", "the most lines in a table (default 3,000)"),
    MAX_NODES,
]
TRACE = [
    Option("show", parse_show, "auto|all|ends|sparse|calls|STEPS", "which steps are rows"),
    Option("hide", _rule_names, "RULES", "leave out the steps of these rules"),
    DEFINITIONS,
    Option("count", words, "NAMES", "report how often these procedures are called"),
    *TABLE,
]
TREE = [
    Option("step", _one_step, "N|last", "which step is drawn (default 0)"),
    DEFINITIONS,
    MAX_NODES,
]
CHART = [
    _several(MODEL),
    _several(ORDER),
    METRIC,
    LOG,
    Option("sweep", parse_sweep, "'n 1..12'", "chart steps and the peak against this input"),
]
CALLS = [Option("of", words, "NAMES", "draw the calls of these procedures only"), MAX_NODES]
EXPAND = [Option("ast", switch, "", "also show the core form"), *TABLE]
MAX_PRINTED = _limit("max-printed", "the most characters in the rows of JSON")


def by_field(options: Options, fields: Sequence[str]) -> dict[str, Any]:
    """The options that fill these fields of a record."""
    given = {name.replace("-", "_"): value for name, value in options.items()}
    return {field: given[field] for field in fields if field in given}


def limits_from(options: Options) -> Limits:
    return Limits(**by_field(options, Limits._fields))


def settings_from(options: Options) -> Settings:
    """Raises OptionError if the options do not go together."""
    return Settings(**by_field(options, Settings._fields), limits=limits_from(options)).checked()
