"""The catalogues, and books in other languages."""

import re

import pytest
from books import Book, page_text, pdf_text, plain
from catalogues import OURS, TRANSLATED, messages, read
from test_directives import as_rst, showcase
from trmdoc_sphinx.catalogues import fault_of

PROBLEM = ".. trm-problem::\n   :points: 1\n\n   .. trm-solution::\n\n      42\n"
OWN = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\nmsgid "{}"\nmsgstr "{}"\n'


@pytest.mark.parametrize("file", [OURS / "trmdoc.pot", *TRANSLATED], ids=lambda f: f.parts[-3])
def test_each_catalogue_has_the_messages_of_the_source(file):
    assert {entry.id for entry in read(file) if entry.id} == {*messages()}, "run `make messages`"


@pytest.mark.parametrize("language", ["de", "zh_CN"])
def test_each_message_is_translated_with_its_slots_and_code(language):
    catalogue = read(OURS / language / "LC_MESSAGES/trmdoc.po")
    for entry in filter(lambda entry: entry.id, catalogue):
        forms, english = (
            (entry.string, entry.id[1]) if entry.pluralizable else ([entry.string], entry.id)
        )
        assert len(forms) == (catalogue.num_plurals if entry.pluralizable else 1), entry.id
        assert all(forms), entry.id
        assert not fault_of(entry), entry.id
        assert {*re.findall("`.*?`", forms[-1])} == {*re.findall("`.*?`", english)}, entry.id


def test_no_english_is_left_in_a_chinese_book(tmp_path):
    pages = showcase("rst")
    pages["page.rst"] = re.sub(
        r"AT-\S+|   :(caption|notes|alt): .*\n|:numref:.*", "", pages["page.rst"]
    )
    pages["page.rst"] += PROBLEM
    book = Book(tmp_path, pages, 'language = "zh_CN"')
    book.build("html", "-D", "trm_edition=solutions")
    html = re.sub(r'(?s)<(pre|code)\b.*?</\1>|class="trm-rule">.*?</span>', "", book.html("page"))
    pictures = (path.read_text("utf-8") for path in book.out.glob("_images/*.svg"))
    texts = [
        page_text(html),
        *re.findall(r'(?:alt|title|aria-label)="(.*?)"', html.partition('role="main"')[2]),
        *(text for svg in pictures for text in re.findall(r">([^<]+)</t", svg)),
    ]
    english = r"(?i)\b(the|is|of|steps?|value|term|rule|size|points?|problem|solution|body)\b"
    assert [text for text in texts if re.search(english, text)] == []


@pytest.mark.needs("pdftotext")
@pytest.mark.needs_font("Noto Serif CJK SC")
@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("de", ["Wert nach 1 Schritt 3", "Grenze von 1.200 Schritten", "Aufgabe 1", "(1 Punkt)"]),
        ("zh_CN", ["1 步后的值", "达到 1,200 步的上限", "习题 1", "（1 分）"]),
    ],
)
def test_plurals_and_numbers_in_the_pdf(tmp_path, language, expected):
    endless = {"limit": "1200", "outcome": "limit", "show": "0"}
    page = as_rst("trm-trace", {}, "(+ 1 2)") + as_rst("trm-trace", endless, "(define (f) (f)) (f)")
    book = Book(tmp_path, {"page.rst": page + PROBLEM}, f"language = {language!r}")
    text = plain(pdf_text(book.build("trmpdf") / "course.pdf"))
    assert [words for words in expected if plain(words) not in text] == []


def test_an_author_rewords_the_english_and_an_edit_rebuilds(tmp_path):
    book = Book(tmp_path, {"page.rst": as_rst("trm-trace", {}, "(+ 1 2)")})
    for wording, shown in [
        ("We get {value} from {call}.", "We get 3"),
        ("{call}: {value}", "): 3"),
    ]:
        book.write("locales/en/LC_MESSAGES/trmdoc.po", OWN.format("{call} is {value}.", wording))
        book.build()
        assert shown in page_text(book.html("page"))
    book.write("locales/en/LC_MESSAGES/trmdoc.po", OWN.format("{call} is {value}.", "{nothing}"))
    book.run()
    assert "trmdoc.po:4: WARNING: This translation must have the slots" in book.warnings[0]
    assert "(+ 1 2) is 3." in page_text(book.html("page"))
