"""`trm-define`"""

from collections.abc import Sequence

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.reading.data import names_in
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import tidy
from trmdoc.tracing.checks import FailedCheck
from trmdoc.views.job import Job

from ..blocks import Block, blocks_of
from .base import ProgramDirective


class DefineDirective(ProgramDirective):
    """`trm-define NAME` with a body, `trm-define NAME FILE`, or `trm-define FILE`."""

    required_arguments = 1
    groups = "run page define"

    @property
    def file_name(self) -> str | None:
        is_only_a_file = not self.has_body and "." in self.arguments[0]
        return self.arguments[-1] if len(self.arguments) > 1 or is_only_a_file else None

    def failed_checks(self, job: Job) -> Sequence[FailedCheck]:
        """A listing need not be a program that we can run."""
        return [failure for failure in job.failed_checks if failure.is_certain]

    def show(self, job: Job) -> list[nodes.Node]:
        defines = frozenset(definitions_in(job.data))
        mentions = frozenset(name.text for name in names_in(job.data))
        job.settings.expanded(job.data)  # a misshapen form is reported here, not where it is used
        is_hidden, sources = job.options.hidden, [*self.used, job.source]
        blocks_of(self.env).append(Block(self.arguments[0], sources, defines, mentions, is_hidden))
        if is_hidden:
            return []
        text = tidy(job.source.text).replace("\f", "").strip("\n").expandtabs()
        language = "scheme" if job.settings.syntax == "scheme" else "none"
        listing = nodes.literal_block(text, text, language=language, force=True)
        if not (caption := self.caption(self.options.get("caption"))):
            return [self.labelled(listing)]
        wrapper = nodes.container("", *caption, listing, literal_block=True)
        wrapper["classes"].append("literal-block-wrapper")
        return [self.labelled(wrapper)]


def register(app: Sphinx) -> None:
    app.add_directive("trm-define", DefineDirective)
