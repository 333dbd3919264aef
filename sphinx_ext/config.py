"""The settings in conf.py."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util.osutil import make_filename_from_project

from sphinx_ext.messages import warn
from trmdoc.syntax.errors import OptionError
from trmdoc.views import options
from trmdoc.views.options import Option

PAPERS = ("a4", "letter")
_CAN_HAVE_DEFAULTS = {
    option.name: option
    for group in (options.CHART, options.CALLS, options.EXPAND, options.TREE, options.TRACE)
    for option in (*group, *options.RUNNING, *options.EXPECTING)
} | {  # these belong to directives alone, which check them
    name: Option(name, str, "", "") for name in ("use", "tree", "chart", "space", "points")
}


def register(app: Sphinx) -> None:
    app.add_config_value("trm_defaults", {}, "env", dict)
    app.add_config_value("trm_edition", "student", "env", str)
    app.add_config_value("trm_pdf_documents", [], "", (list, tuple))
    app.add_config_value("trm_paper", "", "", str)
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
    if config.trm_paper not in ("", *PAPERS):
        warn(f"trm_paper must be a4 or letter; not {config.trm_paper!r}.", "config")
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


def parsed(declared: Iterable[Option], given: Mapping[str, str], config: Config) -> dict[str, Any]:
    """The declared options that were given or have a default. Raises OptionError."""
    texts = {**config.trm_defaults, **given}
    if texts.get("syntax") == "algebra" and "model" not in given:
        texts.pop("model", None)
    values = {}
    for option in declared:
        try:
            if option.name in texts:
                values[option.name] = option.parse(str(texts[option.name] or "").strip())
        except OptionError as error:
            raise OptionError(f"the option {option.name} is wrong: {error}") from None
    return values


class PdfDocument(NamedTuple):
    start: str
    name: str
    title: str

    def is_handout(self, env: BuildEnvironment) -> bool:
        """A book has a table of contents; a handout is a single page of source."""
        is_alone = not env.toctree_includes.get(self.start)
        has_problems = bool(env.domaindata["trm"]["pages"].get(self.start, {}).get("problems"))
        return is_alone and (has_problems or self.start != env.config.root_doc)


def pdf_documents(env: BuildEnvironment) -> list[PdfDocument]:
    config = env.config
    whole = (config.root_doc, make_filename_from_project(config.project), config.project)
    documents = []
    for entry in config.trm_pdf_documents or [whole]:
        if not isinstance(entry, list | tuple) or [type(part) for part in entry] != [str] * 3:
            warn(f"trm_pdf_documents needs (document, file name, title); not {entry!r}.", "config")
        elif entry[0] not in env.all_docs:
            warn(f"trm_pdf_documents names {entry[0]!r}, which is not a document.", "config")
        elif {"/", "\\"} & set(entry[1]):
            warn(
                f"trm_pdf_documents needs a file name without a folder; not {entry[1]!r}.", "config"
            )
        else:
            documents.append(PdfDocument(entry[0], entry[1].removesuffix(".pdf"), entry[2]))
    return documents


def book_title(env: BuildEnvironment) -> str:
    """That of the PDF of the whole book, if there is one."""
    entries = (
        e for e in env.config.trm_pdf_documents if isinstance(e, list | tuple) and len(e) == 3
    )
    titles = (title for start, _, title in entries if start == env.config.root_doc)
    return str(next(titles, env.config.project))
