"""`trm-trace`, `trm-expand`, `trm-derivation` and `trm-rules`"""

import re
from collections.abc import Iterator

from docutils import nodes
from sphinx.application import Sphinx

from sphinx_ext.config import is_student
from sphinx_ext.directives.base import PROGRAM, ProgramDirective, TrmDirective
from sphinx_ext.domain import this_page
from sphinx_ext.messages import warn
from sphinx_ext.nodes import Note, RuleName, StepTable
from trmdoc.rewriting.models import MODELS
from trmdoc.syntax.errors import OptionError
from trmdoc.tracing.checking import check, final_value
from trmdoc.tracing.derivation import read_derivation
from trmdoc.tracing.selection import Steps, parse_steps
from trmdoc.tracing.stepper import Stepper
from trmdoc.views import options
from trmdoc.views.charts import step_chart
from trmdoc.views.derivations import complaint, derivation_table
from trmdoc.views.exhibits import trees_at
from trmdoc.views.expansion import expansion_table
from trmdoc.views.job import Job
from trmdoc.views.options import Option
from trmdoc.views.rule_table import rule_table
from trmdoc.views.steps import step_table
from trmdoc.views.worksheet import with_answers, worksheet


def _parse_notes(text: str) -> dict[str, str]:
    before, *parts = re.split(r"(?m)^[ \t]*(last|[0-9]{1,18})[ \t]*:", text)
    if before.strip() or not parts:
        raise OptionError("expected lines such as `2: A remark on step 2.`")
    return {step: " ".join(note.split()) for step, note in zip(parts[::2], parts[1::2], strict=True)}


class Trace(ProgramDirective):
    declared = (
        *PROGRAM,
        *options.TRACE,
        options.METRIC,
        options.LOG,
        Option("notes", _parse_notes, "STEP: TEXT", "remarks on steps, one a line"),
        Option("tree", lambda text: parse_steps(text or "0"), "STEPS", "draw these steps' trees"),
        Option("chart", options.switch, "", "chart term size against step"),
        Option("blank", parse_steps, "STEPS", "leave these rows for the student to fill in"),
    )

    def run(self) -> list[nodes.Node]:
        this_page(self.env)["has_secrets"] |= "blank" in self.options
        return super().run()

    def show(self, job: Job) -> list[nodes.Node]:
        notes: dict[str, str] = job.options.get("notes", {})
        noted = parse_steps(",".join(notes)) if notes else Steps()
        table, run = step_table(job, also=noted)
        total = run.steps
        for name, steps in {**job.options, "notes": noted}.items():
            if isinstance(steps, Steps) and (step := steps.beyond(total)):
                job.problems.append(f"The option {name} names step {step}, but the last is {total}.")
        withheld = Steps()
        if "blank" in job.options and is_student(self.config):
            table = worksheet(table, withheld := job.options["blank"], total)
        elif "blank" in job.options:
            table = with_answers(table, job.options["blank"], total)
        by_step = {total if step == "last" else int(step): text for step, text in notes.items()}
        remarks = [
            Note("", "", self.translatable(text), key=str(step))
            for step, text in by_step.items()
            if not withheld.has(step, step == total)
        ]
        figures = map(self.identified, self.figures(job, withheld, total))
        return [self.table_node(table, *remarks), *figures]

    def figures(self, job: Job, withheld: Steps, total: int) -> Iterator[nodes.figure]:
        if "tree" in job.options:
            for step, tree in trees_at(job, job.options["tree"], {})[0].items():
                if not withheld.has(step, step == total):
                    yield self.figure_node(tree, f"The term at step {step}")
        if job.options.get("chart") and withheld == Steps():
            chart = step_chart([("", Stepper(job.program, job.settings))], job.options)
            metric = job.options.get("metric", "size")
            what = "The number of definitions" if metric == "definitions" else f"The {metric} of the term"
            yield self.figure_node(chart, f"{what} at each step")


class Expand(ProgramDirective):
    declared = (*PROGRAM, *options.EXPAND)

    def show(self, job: Job) -> list[nodes.Node]:
        if "expect" in job.options:
            job.judge(Stepper(job.program, job.settings).finish())
        return [self.table_node(expansion_table(job))]


class Derivation(ProgramDirective):
    declared = (*PROGRAM, *options.TABLE)

    def show(self, job: Job) -> list[nodes.Node]:
        derivation = read_derivation(job.source, job.settings, job.loader, job.given)
        verdicts = list(check(derivation, job.settings))
        if not verdicts[-1].is_right:
            file, line, _ = derivation[len(verdicts)].position
            message = f"In this derivation, {complaint(len(verdicts), verdicts[-1], job.settings)}"
            warn(message, "derivation", f"{file}:{line}")
        else:
            job.judge_value(final_value(derivation, job.settings))
        return [self.table_node(derivation_table(derivation, verdicts, job.settings, job.options))]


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
            this_page(self.env)["rules"].setdefault((model.name, rule.name), anchor)
            names.append(RuleName("", "", nodes.target("", rule.name, ids=[anchor]), key=rule.name))
        return [self.table_node(rule_table(model), *names)]


def register(app: Sphinx) -> None:
    app.add_enumerable_node(StepTable, "table")
    app.add_directive("trm-trace", Trace)
    app.add_directive("trm-expand", Expand)
    app.add_directive("trm-derivation", Derivation)
    app.add_directive("trm-rules", Rules)
