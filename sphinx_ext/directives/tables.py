"""`trm-trace`, `trm-expand`, `trm-derivation` and `trm-rules`"""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import takewhile

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.checking.lines import divisions
from trmdoc.checking.marking import Task, about_models, complaint
from trmdoc.errors import OptionError
from trmdoc.tracing.checks import FailedCheck
from trmdoc.tracing.selection import Steps, parse_steps
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.drawing import pictures_at
from trmdoc.views.figures.charts import step_chart
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.derivations import derivation_table
from trmdoc.views.tables.expansion import expansion_table
from trmdoc.views.tables.rule_table import rule_table
from trmdoc.views.tables.steps import step_table
from trmdoc.views.tables.styles import styled
from trmdoc.views.tables.table import Table
from trmdoc.views.tables.worksheet import for_practice, with_answers, without_programs, worksheet
from trmdoc.wording import message, say

from ..blocks import blocks_of
from ..config import is_student
from ..domain import this_page
from ..messages import warn
from ..nodes import Note, RuleName
from ..solutions.passages import SECRET_OPTION
from ..solutions.screening import screened_sources
from ..solutions.withholding import unparsed
from .base import ProgramDirective, TrmDirective

_MOST_PICTURES, _MOST_FOLLOWED = 24, 100
_PICTURED = {
    "tree": message("The term at step {step}"),
    "boxes": message("The data at step {step}"),
    "env": message("The environment at step {step}"),
}
_CHARTED = {
    "size": message("The size of the term at each step"),
    "depth": message("The depth of the term at each step"),
    "definitions": message("The number of definitions at each step"),
}


class AnnotatedTable(ProgramDirective):
    secret_option = ""  # with it, some of the table is for the solutions edition alone

    def values(self) -> Options:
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

    def notes(self, job: Job, last: int, withheld: Steps | None = None) -> Iterator[nodes.Element]:
        for label, text in job.options.notes.items():
            step = last if label == "last" else int(label)
            if step > last:
                job.problems.append(f"The option notes names step {step}, but the last is {last}.")
            elif withheld and withheld.has(step, step == last):
                yield unparsed(self.env, text, self.place[0])
            else:
                yield Note("", "", self.translatable(text), key=str(step))


class TraceDirective(AnnotatedTable):
    secret_option = "blank"
    groups = "run ending page table page-table trace page-trace"

    def show(self, job: Job) -> list[nodes.Node]:
        noted, blank = ",".join(job.options.notes), job.options.blank
        if blank and job.options.practice:
            raise OptionError("practice puts the answers into the page, so it cannot go with blank")
        table, run = step_table(job, also=parse_steps(noted) if noted else None)
        last = run.steps
        for name in (*_PICTURED, "blank"):
            if (steps := getattr(job.options, name)) and (step := steps.beyond(last)):
                job.problems.append(f"The option {name} names step {step}, but the last is {last}.")
        withheld = blank if is_student(self.config) else None
        if blank:
            table = (worksheet if withheld else with_answers)(table, blank, last)
        if job.options.practice:
            table = for_practice(table)
        if is_student(self.config) and self.hides_a_block_in_a_problem():
            table = without_programs(table)
        table_node = self.table_node(styled(table, job.options), *self.notes(job, last, withheld))
        hidden = set(withheld.among(last) if withheld else ())
        figures = [*self.follower(job, table, hidden), *self.figures(job, last, hidden)]
        return [table_node, *map(self.identified, figures)]

    def hides_a_block_in_a_problem(self) -> bool:
        """Such a block may be the model answer, run to show what is asked for."""
        hidden = {block.sources[-1] for block in blocks_of(self.env) if block.is_hidden}
        return bool(self.env.current_document.get("trm_in_problem") and hidden & self.used.keys())

    def follower(self, job: Job, table: Table, withheld: Container[int]) -> Iterator[nodes.Element]:
        steps = [int(row.label) for row in table.rows if row.kind == "step"]
        if job.options.follow and len(steps) > _MOST_FOLLOWED:
            job.problems.append(
                f"The option follow draws at most {_MOST_FOLLOWED} pictures, but there are"
                f" {len(steps):,} rows. Choose fewer with the option show."
            )
            del steps[_MOST_FOLLOWED - 1 : -1]
        if not (kind := job.options.follow):
            return
        pictures = [*pictures_at(kind, job, steps, withheld).items()]
        # Print has one that is laid out by itself, unless the author has chosen steps to print.
        last = [] if getattr(job.options, kind) else [step for step, _ in pictures[-1:]]
        alone = pictures_at(kind, job, last, withheld).values()
        all_ = [
            *(self.picture(figure, step) for step, figure in pictures),
            *map(self.picture, alone),
        ]
        if all_:
            yield nodes.figure("", *all_, classes=["trm-figure", "trm-follower"])

    def figures(self, job: Job, last: int, withheld: Container[int]) -> Iterator[nodes.Element]:
        for kind, caption in _PICTURED.items():
            if chosen := getattr(job.options, kind):
                steps = chosen.among(last)
                if len(steps) > _MOST_PICTURES:
                    raise OptionError(f"the option {kind} draws at most {_MOST_PICTURES} pictures")
                for step, picture in pictures_at(kind, job, steps, withheld).items():
                    yield self.figure_node(picture, say(caption, step=str(step)))
        if job.options.chart and not withheld:
            chart = step_chart([("", Stepper(job.program, job.settings))], job.options)
            yield self.figure_node(chart, say(_CHARTED[job.options.metric]))


class Expand(AnnotatedTable):
    groups = "run ending page table page-table expand"

    def show(self, job: Job) -> list[nodes.Node]:
        table = expansion_table(job)
        last = max(int(row.label) for row in table.rows if row.kind == "step")
        return [self.table_node(styled(table, job.options), *self.notes(job, last))]


class DerivationDirective(AnnotatedTable):
    secret_option = "wrong"
    groups = "run ending page table page-table derivation -checks"

    def failed_checks(self, job: Job) -> Sequence[FailedCheck]:
        return []

    def show(self, job: Job) -> list[nodes.Node]:
        task = Task(job.settings, job.loader, job.given)
        lines = divisions(job.source, job.settings.limits)[0]
        derivation = task.derivation(lines).checked()
        checker, slip, last = task.checker(derivation), job.options.wrong, len(derivation) - 1
        verdicts = []
        for step, verdict in enumerate(checker.verdicts(), 1):
            verdicts.append(verdict)
            if not verdict.is_right and step != slip:
                file, line, _ = derivation.lines[step].position
                fault = (
                    f"{complaint(step, verdict, job.settings)} {about_models(lines, step, task)}"
                )
                warn(f"In this derivation, {fault}", "derivation", f"{file}:{line}")
                break
        else:
            job.judge_value(checker.final_value())
        if job.options.outcome:
            job.judge(Stepper(checker.last_program(), job.settings).finish(), has_the_value=False)
        if slip and (slip > last or any(each.is_right for each in verdicts[slip - 1 : slip])):
            fact = f"the last is {last}" if slip > last else "that step is right"
            self.warn_here(f"The option wrong names step {slip}, but {fact}.", "derivation")
        withheld = parse_steps("0-last") if slip and is_student(self.config) else None
        table = derivation_table(
            derivation.lines, [] if withheld else verdicts, job.settings, job.options
        )
        return [self.table_node(styled(table, job.options), *self.notes(job, last, withheld))]


class Rules(TrmDirective):
    """`trm-rules`, with the model as its argument or as an option."""

    optional_arguments = 1
    groups = "rules"

    def build(self) -> list[nodes.Node]:
        self.options |= {"model": self.arguments[0]} if self.arguments else {}
        options = self.values()
        settings = options.variants[0].for_texts()
        model = settings.setup.model
        rules = [rule for rule in model.rules if rule.name in (options.only or [rule.name])]
        if lacking := {*options.only} - {rule.name for rule in rules}:
            raise OptionError(f"the {model.name} model has no rule {min(lacking)}")
        names = []
        for rule in rules:
            anchor = self.unique_id(rule.name)
            this_page(self.env).rules.setdefault((model.name, rule.name), anchor)
            names.append(RuleName("", "", nodes.target("", rule.name, ids=[anchor]), key=rule.name))
        return [self.table_node(rule_table(rules, settings.printer()), *names)]


def register(app: Sphinx) -> None:
    app.add_directive("trm-trace", TraceDirective)
    app.add_directive("trm-expand", Expand)
    app.add_directive("trm-derivation", DerivationDirective)
    app.add_directive("trm-rules", Rules)
