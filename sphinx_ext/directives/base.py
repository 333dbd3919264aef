"""What the directives that take a program have in common."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState
from sphinx.util.docutils import SphinxDirective

from trmdoc.errors import OptionError
from trmdoc.limits import Limits
from trmdoc.models import sharing
from trmdoc.reading.source import Source
from trmdoc.tracing.checks import FailedCheck
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.views.options import Options, options_of
from trmdoc.views.tables.table import Table

from ..blocks import MissingFileError, blocks_of, noting_loads, read_file, reporting
from ..config import parsed
from ..domain import rule_reference, this_page
from ..messages import Topic, warn
from ..nodes import Picture, RuleName, StepTable
from ..style import pdf_style


class TrmDirective(SphinxDirective):
    """A subclass names its `groups` of options, and gets their values from `values`."""

    groups = ""

    def __init_subclass__(cls) -> None:
        # We parse the values ourselves: after a bad one MyST would go on with the default.
        cls.option_spec = dict.fromkeys(options_of(cls.groups), directives.unchanged) | {
            "caption": directives.unchanged_required,
            "name": directives.unchanged,
            "class": directives.class_option,
        }

    def run(self) -> list[nodes.Node]:
        with reporting(*self.place):
            return self.build()
        if "hidden" in self.options:
            return []
        # The program is kept on the page. An option that slipped into it might hold an answer.
        lines = dropwhile(lambda line: line.lstrip()[:1] in ("", ":"), self.content)
        text = "\n".join(lines) or " ".join(self.arguments)
        listing = nodes.literal_block(text, text, language="none")
        return [self.labelled(listing)]

    def build(self) -> list[nodes.Node]:
        raise NotImplementedError

    @property
    def place(self) -> tuple[str, int]:
        file, line = self.get_source_info()
        path = Path(file or self.env.doc2path(self.env.docname)).absolute()
        return str(path), line or self.lineno

    @property
    def has_body(self) -> bool:
        return any(line.strip() for line in self.content)

    def warn_here(self, message: str, topic: Topic) -> None:
        file, line = self.place
        warn(message, topic, f"{file}:{line}")

    def values(self) -> Options:
        return parsed(self.groups, self.options, self.config)

    def inline(self, text: str) -> list[nodes.Node]:
        content, _ = self.parse_inline(text, lineno=self.lineno)  # the parser has told of faults
        return content

    def translatable(self, text: str) -> nodes.inline:
        # Sphinx moves the content of the inner node to the end of its parent once it is translated.
        inner = nodes.inline(text, "", *self.inline(text), translatable=True)
        self.set_source_info(inner)
        return nodes.inline("", "", inner)

    def caption(self, text: str | None) -> list[nodes.caption]:
        if not text:
            return []
        caption = nodes.caption(text, "", *self.inline(text))
        self.set_source_info(caption)
        return [caption]

    def unique_id(self, *parts: str) -> str:
        """Unique in the whole book, as `singlehtml` needs."""
        serial = str(self.env.new_serialno("trm"))
        return nodes.make_id("-".join(["trm", self.env.docname, serial, *parts]))

    def labelled(self, node: nodes.Element) -> nodes.Element:
        """The directive's main node gets its name and classes."""
        node["classes"] += self.options.get("class", [])
        self.set_source_info(node)
        self.add_name(node)
        return self.identified(node)

    def identified(self, node: nodes.Element) -> nodes.Element:
        if not node["ids"]:
            node["ids"].append(self.unique_id())
            self.state.document.set_id(node)
        return node

    def table_node(self, table: Table, *children: nodes.Element) -> nodes.Element:
        """A rule's name is a link, unless one of the children already stands for it."""
        node = StepTable("", *self.caption(self.options.get("caption")), *children)
        node.table = table
        node["classes"] += ["trm-table", "no-search"]
        named = node.insertions(RuleName)
        for rule in dict.fromkeys(row.rule for row in table.rows if row.rule not in ("", *named)):
            name = nodes.inline("", rule)
            node += RuleName(
                "", "", rule_reference(rule, sharing(table.model, rule), name), key=rule
            )
        return self.labelled(node)

    def picture(self, figure: Figure, step: int | None = None) -> Picture:
        figure = figure._replace(accent=pdf_style(self.config).accent)
        this_page(self.env).figures.add(figure.stem)
        return Picture(figure=figure, step=step)

    def figure_node(self, figure: Figure, caption: str | None) -> nodes.figure:
        node = nodes.figure(
            "", self.picture(figure), *self.caption(caption), classes=["trm-figure"]
        )
        self.set_source_info(node)
        return node


class ProgramDirective(TrmDirective):
    """Its program is its body, or the file that is its argument."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True

    def show(self, job: Job) -> list[nodes.Node]:
        raise NotImplementedError

    def failed_checks(self, job: Job) -> Sequence[FailedCheck]:
        return job.failed_checks

    @property
    def file_name(self) -> str | None:
        return self.arguments[0] if self.arguments else None

    def build(self) -> list[nodes.Node]:
        values = self.values()
        limits = values.limits
        job = Job(self.source(limits), values, Path(self.env.srcdir))
        with noting_loads(self.env, job):
            self.used = dict(self.sources_used(values.use, limits))
            for source, is_block in self.used.items():
                job.use(source, is_listed=is_block)
            shown = self.show(job)
            for (file, line, _), message, _ in self.failed_checks(job):
                warn(message, "check", f"{file}:{line}")
        for problem in job.problems:
            self.warn_here(problem, "run")
        return shown

    def source(self, limits: Limits) -> Source:
        file, line = self.place
        if self.file_name and self.file_name.startswith(("(", "'")):
            raise OptionError("the program goes below the directive, after a blank line")
        if self.file_name and self.has_body:
            raise OptionError(f"there is both a file, {self.file_name}, and a body; give only one")
        if self.file_name:
            return read_file(self.env, self.file_name, limits)
        if not self.has_body:
            raise OptionError("there is no program: name a file, or give an indented body")
        if re.match(r":[\w-]+:", "\n".join(self.content).lstrip()):
            raise OptionError("options go directly under the directive, with no blank line between")
        if isinstance(self.state, RSTState):
            line = self.content.items[0][1] + 1
        else:  # MyST counts from the directive
            line += self.content_offset + 1
        return Source("\n".join(self.content), file, line)

    def sources_used(self, names: Sequence[str], limits: Limits) -> Iterator[tuple[Source, bool]]:
        """Each with whether it is a block. Spaces separate names, unless a file's name has them."""
        blocks = {block.name: block for block in blocks_of(self.env)}
        for listed in names:
            is_one = listed in blocks or Path(self.env.relfn2path(listed)[1]).is_file()
            for name in [listed] if is_one else listed.split():
                if name in blocks:
                    yield from ((source, True) for source in blocks[name].sources)
                    continue
                try:
                    yield read_file(self.env, name, limits), False
                except MissingFileError as error:
                    above = ", ".join(blocks) or "none"
                    advice = f"Nor is it a trm-define block above this line (those are: {above})."
                    raise MissingFileError(f"{error} {advice}") from None
