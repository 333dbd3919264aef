"""An EPUB must declare which of its pages hold MathML."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from sphinx.application import Sphinx
from sphinx.builders.epub3 import Epub3Builder


def _declare_mathml(app: Sphinx, failure: Exception | None) -> None:
    manifest = Path(app.outdir, "content.opf")
    if failure or not isinstance(app.builder, Epub3Builder) or not manifest.exists():
        return

    def declared(item: re.Match[str]) -> str:
        page = Path(app.outdir, unquote(unescape(item[1])))
        return item[0] + ' properties="mathml"' * (b"<math " in page.read_bytes())

    before = manifest.read_text(encoding="utf-8")
    after = re.sub(r'<item [^>]*href="([^"]*\.xhtml)"(?![^>]*properties=)', declared, before)
    if after != before:
        manifest.write_text(after, encoding="utf-8")
        app.builder.build_epub()


def register(app: Sphinx) -> None:
    app.connect("build-finished", _declare_mathml, priority=100)
