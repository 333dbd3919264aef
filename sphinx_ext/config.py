"""The settings in conf.py."""

from collections.abc import Mapping

from sphinx.application import Sphinx
from sphinx.config import Config

from trmdoc.errors import OptionError
from trmdoc.views.options import OPTIONS, Options, options_of

from .messages import warn

_ISO_WIDTHS = {  # each size is as high as the one before it is wide
    "a": (1189, 841, 594, 420, 297, 210, 148, 105),
    "b": (1414, 1000, 707, 500, 353, 250, 176, 125),
    "c": (1297, 917, 648, 458, 324, 229, 162, 114),
}
PAPERS: dict[str, tuple[float, float]] = {  # in millimetres, by LaTeX's names
    **{f"{s}{n}": (sides[n + 1], sides[n]) for s, sides in _ISO_WIDTHS.items() for n in range(7)},
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "executive": (184.15, 266.7),
}
_CAN_HAVE_DEFAULTS = {
    option.name: option
    for option in OPTIONS
    if option.name not in ("notes", "blank", "wrong", "hidden", "alt", "only")
}


def register(app: Sphinx) -> None:
    app.add_config_value("trm_defaults", {}, "env", dict)
    app.add_config_value("trm_edition", "student", "env", str)
    app.add_config_value("trm_pdf_documents", [], "", (list, tuple))
    app.add_config_value("trm_paper", "", "", str)
    app.add_config_value("trm_writing_space", "everywhere", "html", str)
    app.add_config_value("trm_cache", "", "", str)
    app.connect("config-inited", _check)


def is_student(config: Config) -> bool:
    """A misspelt edition is the student's: that is the safe mistake."""
    return bool(config.trm_edition != "solutions")


def is_set(config: Config, name: str) -> bool:
    """Whether the author chose this setting, in conf.py or with -D."""
    return name in config._raw_config or name in config.overrides


def _check(_: Sphinx, config: Config) -> None:
    if not is_set(config, "numfig"):  # :numref: needs it
        config.numfig = True
    if config.trm_edition not in ("student", "solutions"):
        warn(f"trm_edition must be student or solutions; not {config.trm_edition!r}.", "config")
    if (space := config.trm_writing_space) not in ("everywhere", "handouts"):
        warn(f"trm_writing_space must be everywhere or handouts; not {space!r}.", "config")
    if config.trm_paper not in ("", *PAPERS):
        warn(
            f"trm_paper must be a size such as a4, b5 or letter; not {config.trm_paper!r}.",
            "config",
        )
        config.trm_paper = ""
    given = config.trm_defaults if isinstance(config.trm_defaults, dict) else {}
    config.trm_defaults = dict(filter(None, (_checked_default(*item) for item in given.items())))


def _checked_default(key: object, value: object) -> tuple[str, str] | None:
    """As the text that a directive would have."""
    name = str(key).replace("_", "-")
    text = ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    try:
        if name not in _CAN_HAVE_DEFAULTS:
            raise OptionError(f"the options are {', '.join(sorted(_CAN_HAVE_DEFAULTS))}")
        _CAN_HAVE_DEFAULTS[name].parse(text)
    except OptionError as error:
        warn(f"trm_defaults cannot have {key!r}: {error}.", "config")
        return None
    return name, text


def parsed(groups: str, given: Mapping[str, str], config: Config) -> Options:
    """The options of these groups that were given or have a default. Raises OptionError."""
    texts = {**config.trm_defaults, **given}
    if texts.get("syntax") == "algebra" and "model" not in given:
        texts.pop("model", None)
    values = {}
    for name, option in options_of(groups).items():
        try:
            if name in texts:
                values[option.attribute] = option.parse(str(texts[name] or "").strip())
        except OptionError as error:
            raise OptionError(f"the option {name} is wrong: {error}") from None
    return Options(**values)
