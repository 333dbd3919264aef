"""Reading the gettext catalogues of the book's language: ours, and then the author's own."""

import gettext
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from babel import UnknownLocaleError
from babel.messages.catalog import Message
from babel.messages.pofile import PoFileError, read_po
from babel.numbers import get_decimal_symbol, get_group_symbol
from sphinx.application import Sphinx
from sphinx.config import Config

from trmdoc.files import digest
from trmdoc.wording import ENGLISH, Catalogue, speak

from .messages import warn

OURS = Path(__file__).with_name("locale")
_SIMPLIFIED_CHINESE = ("zh", "zh_Hans", "zh_SG")


def _files(language: str, folders: Sequence[Path]) -> list[Path]:
    """Each goes before those that override it."""
    language = language.replace("-", "_")
    names = [language.partition("_")[0], *["zh_CN"] * (language in _SIMPLIFIED_CHINESE), language]
    files = (f / n / "LC_MESSAGES/trmdoc.po" for f in folders for n in dict.fromkeys(names))
    return [file for file in files if file.is_file()]


def _forms(text: str | Sequence[str] | None) -> Sequence[str]:
    return [text] if isinstance(text, str) else text or [""]


def fault_of(entry: Message) -> str:
    """A translation has the slots of its English. It may leave out the count, as "once" does."""
    wanted = set(re.findall(r"\{\w+\}", _forms(entry.id)[-1]))
    for form in _forms(entry.string):
        found = set(re.findall(r"\{\w+\}|[{}]", form))
        if found - wanted or wanted - found - {"{count}"}:
            return f"This translation must have the slots {' '.join(sorted(wanted)) or '(none)'}."
    return ""


def _catalogues(files: Sequence[Path]) -> Iterator[Catalogue]:
    for file in files:
        try:
            with file.open("rb") as stream:
                read = read_po(stream, abort_invalid=True)
            has_rule = b"Plural-Forms" in file.read_bytes()
            plural_form = gettext.c2py(read.plural_expr) if has_rule else None
        except (PoFileError, ValueError, LookupError) as error:
            warn(f"This catalogue cannot be read: {error}", "config", f"{file}:")
            continue
        translations = {}
        for entry in (e for e in read if e.id and all(_forms(e.string)) and not e.fuzzy):
            if fault := fault_of(entry):
                warn(fault, "config", f"{file}:{entry.lineno}")
            else:
                translations[_forms(entry.id)[0]] = _forms(entry.string)
        yield Catalogue(translations, plural_form) if plural_form else Catalogue(translations)


def _separators(language: str) -> str:
    try:
        locale = language.replace("-", "_")
        return get_group_symbol(locale)[0] + get_decimal_symbol(locale)[0]
    except (UnknownLocaleError, ValueError):
        return ENGLISH.separators


def _choose(app: Sphinx, config: Config) -> None:
    files = _files(
        config.language, [OURS, *(Path(app.srcdir, f) for f in config.locale_dirs[::-1])]
    )
    chosen = ENGLISH
    for each in _catalogues(files):
        is_usual = each.plural_form is ENGLISH.plural_form
        chosen = Catalogue(
            {**chosen.translations, **each.translations},
            chosen.plural_form if is_usual else each.plural_form,
            _separators(config.language),
        )
    speak(chosen)
    config.trm_catalogues = digest(*map(Path.read_bytes, files))


def register(app: Sphinx) -> None:
    app.add_config_value("trm_catalogues", "", "env", str)  # so that an edit rebuilds every page
    app.connect("config-inited", _choose)
