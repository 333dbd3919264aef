"""Which pages must be written again. Sphinx misses some, as when a sidebar has changed."""

from collections.abc import Iterator

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from trmdoc.files import digest

from .domain import trm_domain
from .ledger import ledger_of


def _shared_facts(env: BuildEnvironment) -> Iterator[object]:
    """All that a page can show of the others: titles, contents, numbers and targets."""
    for name in sorted(env.all_docs):
        yield name, env.titles[name].pformat(), env.tocs[name].pformat()
        yield env.toc_secnumbers.get(name), env.toc_fignumbers.get(name)
    for name, page in sorted(trm_domain(env).pages.items()):
        yield name, page.rules, page.problems, sorted(page.hidden_labels)
    for domain in env.domains.sorted():
        yield sorted(tuple(map(str, each)) for each in domain.get_objects())
    yield sorted(env.domains.math_domain.equations.items())
    yield sorted((key, place[:2]) for key, place in env.domains.citation_domain.citations.items())


def _stale_pages(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """It goes by the output folder, since another builder may have been the one to read an edit."""
    if app.builder.format in ("typst", "latex"):  # these have no file for a page
        return []
    ledger, shared = ledger_of(app.builder), digest(*_shared_facts(env))
    states = {name: f"{read_at} {shared}" for name, read_at in env.all_docs.items()}
    stale = {name for name in states if states[name] != ledger.was_made_from.get(name)}
    ledger.made_from |= {name: states[name] for name in states.keys() - stale}

    def note_writing(_: Sphinx, __: object, name: str) -> None:  # it may be told to write only some
        ledger.made_from[name] = states.get(name, "")

    app.connect("doctree-resolved", note_writing)
    return sorted(stale)


def register(app: Sphinx) -> None:
    app.connect("env-get-updated", _stale_pages, priority=900)  # when all has its number
