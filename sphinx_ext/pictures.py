"""Turning pictures into images of a format that the builder takes."""

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment

from trmdoc.views.figures.figure import Figure, is_figure

from .config import is_student
from .domain import trm_domain
from .nodes import Picture

_FORMATS = {"image/svg+xml": "svg", "application/pdf": "pdf", "image/png": "png"}


def cache_folder(env: BuildEnvironment) -> Path:
    chosen = env.config.trm_cache
    return Path(env.srcdir, chosen) if chosen else Path(env.doctreedir, "trmdoc-figures")


def has_scripts(builder: Builder) -> bool:
    return builder.format == "html" and not builder.name.startswith("epub")


def _draw_pictures(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    types = app.builder.supported_image_types
    format_ = next((format_ for type_, format_ in _FORMATS.items() if type_ in types), None)
    for picture in list(doctree.findall(Picture)):
        figure: Figure = picture["figure"]
        if picture["step"] is not None and not has_scripts(app.builder):
            gone = picture if len(picture.parent) > 1 else picture.parent
            gone.parent.remove(gone)
            continue
        # sphinx-book-theme puts a white card behind an image that lacks the second class.
        image = nodes.image(alt=figure.alt, classes=["trm-picture", "dark-light"], uri="")
        image["candidates"] = {"?": ""}  # a builder without images prints the alt text
        image["classes"] += [f"trm-at-{picture['step']}"] if picture["step"] is not None else []
        if format_:
            image["uri"] = figure.file(cache_folder(app.env), format_).as_posix()
            image["candidates"] = {"*": image["uri"]}
            app.env.images.add_file(docname, image["uri"])
        picture.replace_self(image)


def _remove_old_figures(app: Sphinx, failure: Exception | None) -> None:
    """A tree that was published before its row was blanked must not linger."""
    if failure:
        return
    current = {stem for page in trm_domain(app.env).pages.values() for stem in page.figures}
    folders = [Path(app.outdir, app.builder.imagedir)]
    folders += [] if app.config.trm_cache or not is_student(app.config) else [cache_folder(app.env)]
    for folder in folders:
        for file in folder.glob("*"):
            if is_figure(file.name) and file.stem not in current:
                file.unlink(missing_ok=True)


def register(app: Sphinx) -> None:
    app.connect("doctree-resolved", _draw_pictures, priority=100)
    app.connect("build-finished", _remove_old_figures)
