"""`trm-problem` and `trm-solution`"""

from decimal import Decimal

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.views.options import Options
from trmdoc.views.tables.worksheet import without_room
from trmdoc.wording import Plural, say

from ..blocks import reporting
from ..config import is_student
from ..documents import is_handout
from ..domain import this_page
from ..nodes import Problem, Solution, StepTable, WritingSpace
from ..references import problem_name
from ..solutions.withholding import unparsed
from .base import TrmDirective


class ProblemDirective(TrmDirective):
    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    groups = "problem"

    def run(self) -> list[nodes.Node]:
        points = None
        with reporting(*self.place):
            points = Decimal(text) if (text := self.values().points) else None
        number = self.env.new_serialno("trm-problem") + 1
        title = [self.translatable(text) for text in self.arguments]
        words = "".join(part.astext() for part in title)
        name = problem_name(self.config, number, words)
        heading = nodes.rubric("", "", nodes.inline("", name, classes=["trm-number"]))
        if title and words not in name:
            heading += [nodes.Text(". "), *title]
        if points is not None:
            worth = nodes.inline(
                "",
                say(Plural("({count} point)", "({count} points)", points.normalize())),
                classes=["trm-points"],
            )
            heading += [nodes.Text(" "), worth]
        problem = Problem("", heading, number=number, points=points, classes=["trm-problem"])
        titled = say("{problem}: {title}", problem=name, title=words)
        problem["title"] = name if words in name else titled
        problem["words"] = words
        self.labelled(problem)
        document = self.env.current_document
        outer, document["trm_in_problem"] = document.get("trm_in_problem"), name
        problem += self.parse_content_to_nodes()
        document["trm_in_problem"] = outer
        return [problem]


class SolutionDirective(TrmDirective):
    has_content = True
    groups = "solution"

    def run(self) -> list[nodes.Node]:
        this_page(self.env).has_secrets = True
        problem = self.env.current_document.get("trm_in_problem")  # its name
        if not problem:
            message = "This solution is outside any trm-problem. Students will not see it."
            self.warn_here(message, "solution")
        lines = Options().space
        with reporting(*self.place):
            lines = self.values().space
        if is_student(self.config):
            # The body is never parsed: that alone keeps its images, labels and index entries out.
            text = "\n".join([f":name: {self.options.get('name', '')}", *self.content])
            space = WritingSpace(lines=lines if problem else 0, is_empty=not self.has_body)
            self.set_source_info(space)
            return [space, unparsed(self.env, text, self.place[0])]
        label = nodes.paragraph(
            "", "", nodes.strong("", say("Solution")), classes=["trm-solution-label"]
        )
        solution = Solution("", label, *self.parse_content_to_nodes(), classes=["trm-solution"])
        solution["title"] = (
            say("Solution to {problem}", problem=problem) if problem else say("Solution")
        )
        return [self.labelled(solution)]


def _note_problems(app: Sphinx, doctree: nodes.document) -> None:
    """Make problems and solutions the targets of their labels, and add up the points."""
    env, problems = app.env, list(doctree.findall(Problem))
    titles: dict[str, str] = {}
    for node in (*problems, *doctree.findall(Solution)):
        titles |= dict.fromkeys(node["ids"], node["title"])
        known = (node.get("number", 0), node.get("words", ""))
        this_page(env).problems.update(dict.fromkeys(node["ids"], known))
        for name in node["names"]:
            if anchor := doctree.nameids.get(name):
                env.domains.standard_domain.labels[name] = env.docname, anchor, node["title"]
    for link in doctree.findall(nodes.reference):  # MyST writes #name where it finds no heading
        if link.get("refid") in titles and link.astext().startswith("#"):
            link[:] = [nodes.inline("", titles[link["refid"]], classes=["std", "std-ref"])]
    if points := [problem["points"] for problem in problems if problem["points"] is not None]:
        text = nodes.inline(
            "",
            say(
                Plural(
                    "Total: {count} point",
                    "Total: {count} points",
                    sum(points, Decimal()).normalize(),
                )
            ),
            classes=["trm-total"],
        )
        last = problems[-1]
        last.parent.insert(last.parent.index(last) + 1, nodes.paragraph("", "", text))


def _remove_writing_space(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    is_paper = app.builder.format in ("latex", "typst")
    if app.config.trm_writing_space != "handouts" or (is_paper and is_handout(app.env, docname)):
        return
    for space in list(doctree.findall(WritingSpace)):
        space.parent.remove(space)
    for node in doctree.findall(StepTable):
        node.table = without_room(node.table)


def register(app: Sphinx) -> None:
    app.add_directive("trm-problem", ProblemDirective)
    app.add_directive("trm-solution", SolutionDirective)
    app.connect("doctree-read", _note_problems)
    app.connect("doctree-resolved", _remove_writing_space, priority=100)
