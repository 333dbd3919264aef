"""`trm-trace`, `trm-expand`, `trm-derivation` and `trm-rules`"""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.rewriting.models import MODELS
from trmdoc.syntax.errors import OptionError
from trmdoc.tracing.checking import check, final_value
from trmdoc.tracing.derivation import read_derivation
from trmdoc.tracing.selection import Steps, parse_steps
from trmdoc.tracing.stepper import Stepper
from trmdoc.views import options
from trmdoc.views.charts import step_chart
from trmdoc.views.derivations import complaint, derivation_table, unjudged_table
from trmdoc.views.exhibits import trees_at
from trmdoc.views.expansion import expansion_table
from trmdoc.views.job import Job
from trmdoc.views.options import Option
from trmdoc.views.rule_table import rule_table
from trmdoc.views.steps import step_table
from trmdoc.views.worksheet import with_answers, without_programs, worksheet

from ..blocks import blocks_of
from ..config import is_student
from ..domain import this_page
from ..messages import warn
from ..nodes import Note, RuleName
from ..solutions.passages import SECRET_OPTION
from ..solutions.screening import screened_sources
from .base import PROGRAM, ProgramDirective, TrmDirective


def _parse_notes(text: str) -> dict[str, str]:
    before, *parts = re.split(r"(?m)^[ \t]*(last|[0-9]{1,18})[ \t]*:", text)
    if before.strip() or not parts:
        raise OptionError(
            "expected lines such as `2: A remark on step 2.`"
            " In MyST, write `:notes: |` and start each line below it with a colon and two spaces"
        )
    return {
        step: " ".join(note.split()) for step, note in zip(parts[::2], parts[1::2], strict=True)
    }


NOTES = Option("notes", _parse_notes, "STEP: TEXT", "remarks on steps, one a line")
_CHARTED = {
    "size": "The size of the term",
    "depth": "The depth of the term",
    "definitions": "The number of definitions",
}


class AnnotatedTable(ProgramDirective):
    secret_option = ""  # with it, some of the table is for the solutions edition alone

    def values(self) -> dict[str, Any]:
        if self.secret_option in self.options:
            this_page(self.env).has_secrets = True
        elif self.secret_option:
            # After a slip in the options MyST warns, drops them and goes on: answers would show.
            file, line = self.place
            below = screened_sources(self.env).get(file, [])[line : line + 40]
            written = takewhile(lambda text: not re.match(r"\s*([(`~]|:::|\.\. |$)", text), below)
            if any(re.match(SECRET_OPTION, text) for text in written):
                option = self.secret_option
                raise OptionError(f"the option {option} did not get through, so this is left out")
        return super().values()

    def notes(self, job: Job, last: int, withheld: Steps | None = None) -> Iterator[Note]:
        for label, text in job.options.get("notes", {}).items():
            step = last if label == "last" else int(label)
            if step > last:
                job.problems.append(f"The option notes names step {step}, but the last is {last}.")
            elif not (withheld and withheld.has(step, step == last)):
                yield Note("", "", self.translatable(text), key=str(step))


class Trace(AnnotatedTable):
    secret_option = "blank"
    declared = (
        *PROGRAM,
        *options.TRACE,
        options.METRIC,
        options.LOG,
        NOTES,
        Option("tree", lambda text: parse_steps(text or "0"), "STEPS", "draw these steps' trees"),
        Option("chart", options.switch, "", "chart term size against step"),
        Option("blank", parse_steps, "STEPS", "leave these rows for the student to fill in"),
    )

    def show(self, job: Job) -> list[nodes.Node]:
        noted = ",".join(job.options.get("notes", ()))
        table, run = step_table(job, also=parse_steps(noted) if noted else None)
        last = run.steps
        for name in ("tree", "blank"):
            if name in job.options and (step := job.options[name].beyond(last)):
                job.problems.append(f"The option {name} names step {step}, but the last is {last}.")
        withheld = None
        if "blank" in job.options and is_student(self.config):
            table = worksheet(table, withheld := job.options["blank"], last)
        elif "blank" in job.options:
            table = with_answers(table, job.options["blank"], last)
        if is_student(self.config) and self.hides_a_block_in_a_problem():
            table = without_programs(table)
        table_node = self.table_node(table, *self.notes(job, last, withheld))
        return [table_node, *map(self.identified, self.figures(job, last, withheld))]

    def hides_a_block_in_a_problem(self) -> bool:
        """Such a block may be the model answer, run to show what is asked for."""
        hidden = {block.sources[-1] for block in blocks_of(self.env) if block.is_hidden}
        return bool(self.env.current_document.get("trm_in_problem") and hidden & self.used.keys())

    def figures(self, job: Job, last: int, withheld: Steps | None) -> Iterator[nodes.figure]:
        if "tree" in job.options:
            for step, tree in trees_at(job, job.options["tree"], {})[0].items():
                if not (withheld and withheld.has(step, step == last)):
                    yield self.figure_node(tree, f"The term at step {step}")
        if job.options.get("chart") and not withheld:
            chart = step_chart([("", Stepper(job.program, job.settings))], job.options)
            charted = _CHARTED[job.options.get("metric", "size")]
            yield self.figure_node(chart, f"{charted} at each step")


class Expand(AnnotatedTable):
    declared = (*PROGRAM, *options.EXPAND, NOTES)

    def show(self, job: Job) -> list[nodes.Node]:
        if "expect" in job.options:
            job.judge(Stepper(job.program, job.settings).finish())
        table = expansion_table(job)
        last = max(int(row.label) for row in table.rows if row.kind == "step")
        return [self.table_node(table, *self.notes(job, last))]


class Derivation(AnnotatedTable):
    secret_option = "wrong"
    declared = (
        *PROGRAM,
        *options.TABLE,
        NOTES,
        Option("wrong", options.whole_number(1), "STEP", "this step is meant to be wrong"),
    )

    def show(self, job: Job) -> list[nodes.Node]:
        derivation = read_derivation(job.source, job.settings, job.loader, job.given)
        slip, last = job.options.get("wrong"), len(derivation) - 1
        verdicts = list(check(derivation, job.settings, past=slip))
        if not verdicts[-1].is_right and len(verdicts) != slip:
            file, line, _ = derivation[len(verdicts)].position
            message = f"In this derivation, {complaint(len(verdicts), verdicts[-1], job.settings)}"
            warn(message, "derivation", f"{file}:{line}")
        else:
            job.judge_value(final_value(derivation, job.settings))
        if slip and (slip > last or any(each.is_right for each in verdicts[slip - 1 : slip])):
            fact = f"the last is {last}" if slip > last else "that step is right"
            self.warn_here(f"The option wrong names step {slip}, but {fact}.", "derivation")
        if slip and is_student(self.config):
            return [self.table_node(unjudged_table(derivation, job.settings, job.options))]
        table = derivation_table(derivation, verdicts, job.settings, job.options)
        return [self.table_node(table, *self.notes(job, last))]


class Rules(TrmDirective):
    """`trm-rules`, with the model as its argument or as an option."""

    optional_arguments = 1
    declared = (options.MODEL,)

    def build(self) -> list[nodes.Node]:
        self.options |= {"model": self.arguments[0]} if self.arguments else {}
        model = MODELS[self.values().get("model", "trm")]
        names = []
        for rule in model.rules:
            anchor = self.unique_id(rule.name)
            this_page(self.env).rules.setdefault((model.name, rule.name), anchor)
            names.append(RuleName("", "", nodes.target("", rule.name, ids=[anchor]), key=rule.name))
        return [self.table_node(rule_table(model), *names)]


def register(app: Sphinx) -> None:
    app.add_directive("trm-trace", Trace)
    app.add_directive("trm-expand", Expand)
    app.add_directive("trm-derivation", Derivation)
    app.add_directive("trm-rules", Rules)
