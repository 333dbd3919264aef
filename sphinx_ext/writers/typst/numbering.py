"""One run of numbers for all the equations of a PDF, whether Sphinx or amsmath asks for them."""

from collections import Counter

from docutils import nodes
from sphinx.builders import Builder

from ...formulas.pages import MathNode, number_equations, read_formulas
from ...formulas.spelling import spelled


def number_formulas(doctree: nodes.document, builder: Builder, is_handout: bool) -> None:
    config, counts = builder.config, Counter[tuple[int, ...]]()
    has_prefixes = config.numfig and config.math_numfig and not is_handout

    def next_number(node: MathNode) -> str:
        prefix = (
            _section_number(node, builder)[: config.numfig_secnum_depth] if has_prefixes else ()
        )
        counts[prefix] += 1
        return f"{'.'.join(map(str, prefix))}{config.math_numsep * bool(prefix)}{counts[prefix]}"

    tags = number_equations(read_formulas(doctree, builder), next_number)
    anchors = {nodes.make_id(f"equation-{label}"): tag for label, tag in tags.items()}
    for link in doctree.findall(nodes.reference):
        uri = link.get("refid") or link.get("refuri", "")
        tag = anchors.get(uri.rpartition("#")[2]) if link.get("internal") else None
        if tag and isinstance(link[0], nodes.Text):  # an author's own words are in an inline
            wording = config.math_eqref_format or "({number})"
            link[:] = [nodes.Text(wording.replace("{number}", spelled(tag)))]


def _section_number(node: nodes.Element, builder: Builder) -> tuple[int, ...]:
    anchors: list[str] = []
    while node.parent is not None and node.tagname != "start_of_file":
        anchors += (f"#{id_}" for id_ in node["ids"][:1] if isinstance(node, nodes.section))
        node = node.parent
    numbers = builder.env.toc_secnumbers.get(node.get("docname"), {})
    return next((numbers[anchor] for anchor in (*anchors, "") if numbers.get(anchor)), ())
