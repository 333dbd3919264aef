"""`trm-problem` and `trm-solution`"""

import re
from decimal import Decimal

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.syntax.errors import OptionError
from trmdoc.views.options import Option, whole_number

from ..blocks import reporting
from ..config import is_student
from ..domain import this_page
from ..nodes import Problem, Solution, WritingSpace
from ..references import withhold_labels
from .base import TrmDirective

_DEFAULT_SPACE = 5  # lines


def _parse_points(text: str) -> Decimal:
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,3})?", text):
        raise OptionError(f"expected a number such as 5 or 2.5; not {text!r}")
    return Decimal(text)


def _in_words(points: Decimal) -> str:
    return f"{points.normalize():f} point{'s' * (points != 1)}"


class ProblemDirective(TrmDirective):
    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    declared = (Option("points", _parse_points, "N", "what the problem is worth"),)

    def run(self) -> list[nodes.Node]:
        points = None
        with reporting(*self.place):
            points = self.values().get("points")
        number = self.env.new_serialno("trm-problem") + 1
        heading = nodes.rubric(
            "", "", nodes.inline("", f"Problem {number}", classes=["trm-number"])
        )
        name = f"Problem {number}"
        for text in self.arguments:
            title = self.translatable(text)
            heading += [nodes.Text(". "), title]
            name += f": {title.astext()}"
        if points is not None:
            worth = nodes.inline("", f"({_in_words(points)})", classes=["trm-points"])
            heading += [nodes.Text(" "), worth]
        problem = Problem(
            "", heading, number=number, title=name, points=points, classes=["trm-problem"]
        )
        self.labelled(problem)
        document = self.env.current_document
        outer, document["trm_in_problem"] = document.get("trm_in_problem"), True
        problem += self.parse_content_to_nodes()
        document["trm_in_problem"] = outer
        return [problem]


class SolutionDirective(TrmDirective):
    has_content = True
    declared = (Option("space", whole_number(0, 200), "LINES", "how much room a student gets"),)

    def run(self) -> list[nodes.Node]:
        this_page(self.env)["has_secrets"] = True
        is_in_problem = self.env.current_document.get("trm_in_problem")
        if not is_in_problem:
            message = "This solution is outside any trm-problem. Students will not see it."
            self.warn_here(message, "solution")
        lines = _DEFAULT_SPACE
        with reporting(*self.place):
            lines = self.values().get("space", lines)
        if is_student(self.config):
            # The body is never parsed: that alone keeps its images, labels and index entries out.
            withhold_labels(self.env, [f":name: {self.options.get('name', '')}", *self.content])
            space = WritingSpace(lines=lines if is_in_problem else 0, is_empty=not self.has_body)
            self.set_source_info(space)
            return [space]
        label = nodes.paragraph(
            "", "", nodes.strong("", "Solution"), classes=["trm-solution-label"]
        )
        solution = Solution("", label, *self.parse_content_to_nodes(), classes=["trm-solution"])
        return [self.labelled(solution)]


def _note_problems(app: Sphinx, doctree: nodes.document) -> None:
    """Make problems the targets of their labels, and add up their points."""
    env, problems = app.env, list(doctree.findall(Problem))
    for problem in problems:
        this_page(env)["problems"].update(dict.fromkeys(problem["ids"], problem["number"]))
        for name in problem["names"]:
            if anchor := doctree.nameids.get(name):
                env.domains.standard_domain.labels[name] = env.docname, anchor, problem["title"]
    if points := [problem["points"] for problem in problems if problem["points"] is not None]:
        text = nodes.inline(
            "", f"Total: {_in_words(sum(points, Decimal()))}", classes=["trm-total"]
        )
        last = problems[-1]
        last.parent.insert(last.parent.index(last) + 1, nodes.paragraph("", "", text))


def register(app: Sphinx) -> None:
    app.add_directive("trm-problem", ProblemDirective)
    app.add_directive("trm-solution", SolutionDirective)
    app.connect("doctree-read", _note_problems)
