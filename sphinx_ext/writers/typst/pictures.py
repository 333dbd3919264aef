"""Images, figures and the graphs of `sphinx.ext.graphviz`."""

import hashlib
import io
import re
from pathlib import Path

from docutils import nodes

from trmdoc.views.figures.figure import lay_out
from trmdoc.writing.typst.markup import call, string, wrap

from ...nodes import Anchored
from .blocks import caption, leads_in, without_caption
from .writer import Writer, layout

_LENGTH = re.compile(r"([0-9]*\.?[0-9]+)\s*(%|em|ex|rem|cm|mm|in|pt|pc|px|)")
_UNITS = {"": "0.75pt", "px": "0.75pt", "pc": "12pt", "ex": "0.45em", "rem": "1em"}
_AS_THEY_ARE = ("PNG", "JPEG", "GIF", "WEBP")
_LET_FIGURES_FLOAT = (nodes.document, nodes.section, nodes.compound, nodes.container)


def _length(css: object) -> str | None:
    found = _LENGTH.fullmatch(str(css))
    return found and f"{float(found[1])} * {_UNITS.get(found[2], f'1{found[2]}')}"


def _raster(data: bytes) -> tuple[bytes, str, float]:
    """In a format that Typst takes, with the suffix for that, and its width in points."""
    from PIL import Image, UnidentifiedImageError

    try:
        image = Image.open(io.BytesIO(data))
    except UnidentifiedImageError:
        raise ValueError("it is no picture in a known format") from None
    dpi = float(image.info.get("dpi", (0,))[0])
    width = image.width * 72 / (dpi if dpi > 72.5 else 96)  # as large as on the web, unless it says
    if image.format in _AS_THEY_ARE:
        return data, image.format.lower(), width
    image.convert("RGBA").save(converted := io.BytesIO(), "PNG")
    return converted.getvalue(), "png", width


def _side(node: nodes.Element) -> str | None:
    side = node.get("align") or next((c[6:] for c in node["classes"] if c[:6] == "align-"), None)
    return side if side in ("left", "center", "right") else None


def _is_in_a_line(node: nodes.Element) -> bool:
    """Whether it has words or other pictures beside it."""
    while isinstance(node.parent, nodes.reference):
        node = node.parent
    if not isinstance(node.parent, nodes.TextElement):
        return False
    others = (each for each in node.parent.children if each is not node)
    has_neighbours = any(isinstance(o, nodes.Element) or o.astext().strip() for o in others)
    return has_neighbours or not isinstance(node.parent, nodes.paragraph)


def _picture(writer: Writer, node: nodes.Element, data: bytes, suffix: str) -> str:
    natural = None
    if suffix == "svg" and b"<foreignObject" in data and b"<switch" not in data:
        writer.complain("The PDF cannot show the HTML inside this SVG picture.", node)
    if suffix not in ("svg", "svgz", "pdf"):
        data, suffix, points = _raster(data)
        natural = f"{points:.2f}pt"
    name = f"{hashlib.sha256(data).hexdigest()[:16]}.{suffix}"
    writer.files[name] = data
    is_inline, alt = _is_in_a_line(node), node.get("alt", "").strip()
    writer.undescribed += [] if alt else [node]
    return call(
        "inline-picture" if is_inline else "picture",
        string(name),
        string(alt) if alt else "none",
        natural=natural,
        width=_length(node.get("width")),
        height=_length(node.get("height")),
        factor=node.get("scale", 100) / 100,
        side={"middle": "horizon"}.get(node.get("align")) if is_inline else _side(node),
    )


@layout("image")
def image(writer: Writer, node: nodes.image) -> str:
    uri, path = node.get("uri", ""), Path(writer.builder.srcdir, node.get("uri", ""))
    if "?" in node.get("candidates", "?") or not path.is_file():  # on the web, or warned of
        words = writer.words(node.get("alt") or uri, node)
        is_linked = isinstance(node.parent, nodes.reference) or "://" not in uri
        return writer.placed(node, words if is_linked else wrap("web-link", words, to=string(uri)))
    if "trm-picture" in node["classes"]:
        writer.note_characters(path.read_text(encoding="utf-8"), node.parent)
    return _picture(writer, node, path.read_bytes(), path.suffix[1:].lower())


@layout("graphviz")
def graph(writer: Writer, node: nodes.Element) -> str:
    dot = node["code"] if "code" in node else node["graph"].generate_dot("classes", env=writer.env)
    options: dict[str, str] = node.get("options", {})
    program = options.get("graphviz_dot", writer.env.config.graphviz_dot)
    writer.note_characters(svg := lay_out(dot, Path(program).stem), node)
    return _picture(writer, node, svg.encode(), "svg")


def _may_float(node: nodes.figure) -> bool:
    index = node.parent.index(node)
    before = [each for each in node.parent.children[:index] if each.astext()][-1:]
    if any(map(leads_in, before)) or not any(isinstance(c, nodes.caption) for c in node.children):
        return False
    parent = node.parent
    while isinstance(parent, _LET_FIGURES_FLOAT) or parent.tagname == "start_of_file":
        if isinstance(parent, Anchored) or parent.get("design_component") or not parent.parent:
            break
        parent = parent.parent
    return isinstance(parent, nodes.document)


@layout("figure")
def figure(writer: Writer, node: nodes.figure) -> str:
    anchors, parts = writer.anchors(node), without_caption(node)
    legends = [part for part in parts if isinstance(part, nodes.legend)]
    is_picture = any(any(part.findall(_is_picture)) for part in parts if part not in legends)
    may_float = is_picture and _may_float(node)
    writer.floatable += may_float
    return wrap(
        "illustration",
        anchors + writer.children(part for part in parts if part not in legends),
        caption=caption(writer, node),
        width=_length(node.get("width")),
        side=_side(node),
        serial=writer.floatable if may_float else None,
        breakable=not is_picture,
    ) + writer.children(legends)


def _is_picture(node: nodes.Node) -> bool:
    return any(kind.__name__ in ("image", "graphviz") for kind in type(node).__mro__)
