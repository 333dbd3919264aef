"""Finding every message in the source. `make messages` runs this file to update the catalogues."""

import ast
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from trmdoc_sphinx.catalogues import OURS
from trmdoc_sphinx.writers.html.tables import messages_of_the_script

from trmdoc.builtins.lacking import LACKING
from trmdoc.models import MODELS
from trmdoc.models.languages import LANGUAGES
from trmdoc.models.notations import NOTATIONS
from trmdoc.printing.spelling import in_course_words
from trmdoc.rules.questions import STEPWISE
from trmdoc.terms.special_forms import FORMS

ROOT = Path(__file__).parents[1]
# Which argument of each is a message.
PLACES = {"Rewrite": 1, "IdentityError": 1, "Expansion": 2, "__init__": 0} | dict.fromkeys(
    ("Phrase", "Each", "StuckError", "UnsupportedError", "Kind", "say", "message"), 0
)
TRANSLATED = sorted(OURS.glob("*/LC_MESSAGES/trmdoc.po"))


def _texts(node):
    if isinstance(node, ast.IfExp):
        return [*_texts(node.body), *_texts(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _spelled_out():
    for path in sorted([*ROOT.glob("trmdoc/**/*.py"), *ROOT.glob("sphinx_ext/**/*.py")]):
        calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            name = getattr(call.func, "id", getattr(call.func, "attr", ""))
            if name == "Plural" and _texts(call.args[0]):
                yield tuple(each.value for each in call.args[:2])
            elif name in PLACES and len(call.args) > PLACES[name]:
                yield from _texts(call.args[PLACES[name]])


def _declared():
    for owner in (*MODELS.values(), *LANGUAGES.values(), *NOTATIONS.values(), None):
        for rule in owner.rules if owner else STEPWISE:
            yield from (rule.summary, *rule.sentences)
    yield from (*LACKING.values(), *(form.lacking for form in FORMS.values()))


def messages():
    """Each, or its singular and plural; and again as the teaching languages word it."""
    found = {}
    for each in filter(None, (*_spelled_out(), *_declared())):
        reworded = (
            in_course_words(each) if isinstance(each, str) else (*map(in_course_words, each),)
        )
        found |= {each: None, reworded: None}
    return [*found | dict.fromkeys(messages_of_the_script())]


def read(file):
    with file.open("rb") as stream:
        return read_po(stream)


def write(catalog, file):
    """With only the headers that matter, so that nothing changes when the messages have not."""
    headers = ["Content-Type: text/plain; charset=utf-8"]
    if catalog.locale:
        headers += [f"Language: {catalog.locale}", f"Plural-Forms: {catalog.plural_forms}"]
    with file.open("wb") as stream:
        lines = ['msgid ""', 'msgstr ""', *(f'"{header}\\n"' for header in headers), "", ""]
        stream.write("\n".join(lines).encode())
        write_po(stream, catalog, width=100, ignore_obsolete=True, omit_header=True)


def main():
    template = Catalog()
    for each in messages():
        template.add(each)
    write(template, OURS / "trmdoc.pot")
    for file in TRANSLATED:
        catalog = read(file)
        catalog.update(template, no_fuzzy_matching=True)
        write(catalog, file)


if __name__ == "__main__":
    main()
