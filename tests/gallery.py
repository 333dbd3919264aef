"""The manual's pictures. `make gallery` runs this file to set each from the source beside it."""

import io
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from books import REPOSITORY, Book, pdf_pages
from PIL import Image, PngImagePlugin

_EXAMPLE = re.compile(r'```rst\n([^`]*(?:`[^`]+)*?)```\n\n</td><td[^>]*><img src="(.*?)"')
_TALLEST = 700  # pixels
_CONF = """
trm_paper = "a5"
trm_pdf_style = {"margin": "10pt", "font_size": "11pt", "preamble": "bare.typ"}
"""
_BARE = "#set page(height: auto, margin: 10pt, header: none, footer: none)"


def settings(folder):
    """For each picture, a PDF whose last page is the example."""
    pages = [REPOSITORY / "README.md", REPOSITORY / "docs/gallery.md"]
    examples = {
        page.parent / picture: source
        for page in pages
        for source, picture in _EXAMPLE.findall(page.read_text(encoding="utf-8"))
    }
    documents = [(picture.stem, picture.stem, "Example") for picture in examples]
    files = {f"{picture.stem}.rst": source for picture, source in examples.items()}
    book = Book(folder, files | {"bare.typ": _BARE}, f"{_CONF}trm_pdf_documents = {documents}")
    out = book.build("trmpdf")
    return {picture: out / f"{picture.stem}.pdf" for picture in examples}


def words_of(pdf):
    """A picture keeps these, so that a test can tell when it is out of date."""
    return " ".join(sorted(pdf_pages(pdf)[-1].split()))


def main():
    with TemporaryDirectory() as folder:
        for picture, pdf in settings(Path(folder)).items():
            last = str(len(pdf_pages(pdf)))
            png = subprocess.check_output(["pdftoppm", "-png", "-r", "150", "-f", last, pdf])
            image = Image.open(io.BytesIO(png))
            image = image.crop((0, 0, image.width, min(image.height, _TALLEST)))
            notes = PngImagePlugin.PngInfo()
            notes.add_itxt("Words", words_of(pdf), zip=True)
            picture.parent.mkdir(exist_ok=True)
            image.quantize(256, Image.Quantize.MEDIANCUT).save(
                picture, pnginfo=notes, optimize=True
            )


if __name__ == "__main__":
    main()
