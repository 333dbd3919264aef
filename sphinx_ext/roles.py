"""The roles `trm-value`, `trm-steps`, `trm-rule` and `scheme`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.util.docutils import ReferenceRole, SphinxRole

from trmdoc.machine.orders import ORDERS
from trmdoc.models import DEFAULT_MODEL, MODELS
from trmdoc.models.languages import LANGUAGES
from trmdoc.models.notations import NOTATIONS
from trmdoc.printing.layout import Line, Span, line_text
from trmdoc.reading.data import names_in
from trmdoc.reading.source import Source
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.job import Job
from trmdoc.views.tables.listing import coloured
from trmdoc.writing.rows import left_to_right

from .blocks import Block, blocks_of, noting_loads, reporting
from .config import parsed
from .domain import rule_reference
from .messages import warn

Result = tuple[list[nodes.Node], list[nodes.system_message]]
_OPTIONS: dict[str, Iterable[str]] = {
    "model": MODELS,
    "order": ORDERS,
    "lists": NOTATIONS,
    "language": LANGUAGES,
}
_OPTION_OF = {word: option for option, words in _OPTIONS.items() for word in words}
_WORD = "|".join(map(re.escape, _OPTION_OF))
_CHOICES = re.compile(rf"\s+<((?:{_WORD})(?:[\s,]+(?:{_WORD}))*)>$")  # (f 3) <letrec right-to-left>


def _code(line: Line) -> nodes.literal:
    spans = (
        nodes.inline("", left_to_right(span.text), classes=[f"trm-{span.style}"]) for span in line
    )
    unbroken = ["trm-unbroken"] * (len(line_text(line)) <= 30)
    return nodes.literal("", "", *spans, classes=["trm-code", "code", *unbroken])


def _as_typed(role: SphinxRole) -> str:
    """With its backslashes, which docutils would drop: #\\a needs one."""
    typed = role.rawtext[role.rawtext.index("`") + 1 : role.rawtext.rindex("`")]
    return typed.replace("\\`", "`")


class Scheme(SphinxRole):
    def run(self) -> Result:
        return [_code(coloured(_as_typed(self).replace("\n", " ")))], []


class RuleRole(ReferenceRole):
    """:trm-rule:`if-true`, or with a model :trm-rule:`letrec:bind`."""

    def run(self) -> Result:
        model, _, name = self.target.rpartition(":")
        models = (
            [model] if model else [self.config.trm_defaults.get("model", DEFAULT_MODEL), *MODELS]
        )
        known = {rule.name for each in models if each in MODELS for rule in MODELS[each].rules}
        if name not in known:
            listed = f" The rules are: {', '.join(sorted(known))}." if known else ""
            warn(f"There is no rule {self.target}.{listed}", "rule", self.get_location())
        text = nodes.inline(
            "", self.title if self.has_explicit_title else name, classes=["trm-rule"]
        )
        return [rule_reference(name, models, text)], []


class _Pending(nodes.inline):
    """An expression that is run once all the page's blocks have been read."""


class Computed(SphinxRole):
    def __init__(self, counts_steps: bool) -> None:
        self.counts_steps = counts_steps  # its name does not tell: a role can be derived from it

    def run(self) -> Result:
        node = _Pending(
            counts_steps=self.counts_steps,
            code=_as_typed(self),
            blocks_above=len(blocks_of(self.env)),
        )
        self.set_source_info(node)
        return [node], []


class Compute(SphinxTransform):
    default_priority = 100  # before substitutions copy their content, and before titles are noted

    def apply(self, **_: object) -> None:
        for node in list(self.document.findall(_Pending)):
            result: nodes.Node = _code(coloured(node["code"]))
            file, line = str(Path(node.source or "").absolute()), node.line or 1
            with reporting(file, line):
                run = _run(self.env, node, Source("", file, line))
                if run.value is None:
                    warn(f"This role cannot be filled in. {run.message}", "run", f"{file}:{line}")
                elif node["counts_steps"]:
                    result = nodes.Text(f"{run.steps:,}")
                else:
                    result = _code([Span(run.shown, "literal")])
            node.parent.replace(node, result)


def _run(env: BuildEnvironment, node: _Pending, place: Source) -> Stepper:
    text, given = node["code"], {}
    if choices := _CHOICES.search(text):
        text = text[: choices.start()]
        given = {_OPTION_OF[word]: word for word in choices[1].replace(",", " ").split()}
    start = place._replace(text=text), parsed("run", given, env.config), Path(env.srcdir)
    with noting_loads(env, alone := Job(*start)):
        names = {name.text for name in names_in(alone.data)}
    needed, job = _blocks_defining(names, blocks_of(env), node["blocks_above"]), Job(*start)
    for source in dict.fromkeys(source for block in needed for source in block.sources):
        job.use(source, is_listed=True)
    with noting_loads(env, job):
        return Stepper(job.program, job.settings).finish()


def _blocks_defining(names: set[str], blocks: Sequence[Block], above: int) -> list[Block]:
    """For each name that is needed, the nearest block above that has it, or else the next below."""
    by_preference = [*blocks[:above][::-1], *blocks[above:]]
    chosen: list[Block] = []
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        block = next((block for block in by_preference if name in block.defines), None)
        if block and block not in chosen:
            chosen.append(block)
            waiting += block.mentions
    # A later definition replaces an earlier one, so the preferred block is read last.
    return [block for block in (*blocks[above:], *blocks[:above]) if block in chosen]


def register(app: Sphinx) -> None:
    app.add_role("scheme", Scheme())
    app.add_role("trm-rule", RuleRole())
    app.add_role("trm-value", Computed(counts_steps=False))
    app.add_role("trm-steps", Computed(counts_steps=True))
    app.add_transform(Compute)
