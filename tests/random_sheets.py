"""Random problem sheets in both markups. A word that starts with zebra is secret; horse, public."""

import random
import textwrap
from itertools import count

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="9"><text>{}</text></svg>'


class Sheet:
    """A subclass says how each construct is written. Definitions gather at the end of the page."""

    def __init__(self, name, chance, serials, files):
        self.name, self.chance, self.serials, self.files = name, chance, serials, files
        self.definitions, self.public = [], []

    def word(self, is_secret):
        word = f"{'zebra' if is_secret else 'horse'}{next(self.serials)}x"
        self.public += [] if is_secret else [word]
        return word

    def key(self):
        return f"key{next(self.serials)}"

    def file(self, suffix, text):
        name = self.key() + suffix
        self.files[name] = text
        return name

    def sentence(self, is_secret):
        references = self.chance.choices(self.references, k=self.chance.randint(0, 3))
        return " ".join([self.word(is_secret), *(write(self, is_secret) for write in references)])

    def body(self, is_secret):
        parts = [self.sentence(is_secret)]
        if self.chance.random() < 0.3:
            parts.append(self.directive("include", self.file(".inc", self.word(is_secret) + "\n")))
        if self.chance.random() < 0.2:
            picture = self.file(".svg", SVG.format(self.word(True) if is_secret else "plain"))
            parts.append(self.directive("image", picture))
        return "\n\n".join(parts)

    def solution(self):
        solution = self.directive("trm-solution", body=self.body(True), depth=1)
        return (
            self.directive("note", body=solution, depth=2)
            if self.chance.random() < 0.2
            else solution
        )

    def for_solutions(self):
        return self.directive(
            "ifconfig", 'trm_edition == "solutions"', body=self.body(True), depth=1
        )

    def worksheet(self):
        options = {"blank": "1", "notes": f"1: {self.word(True)}"}
        return self.directive("trm-trace", options=options, body=f"(if #t 1 '{self.word(False)})")

    def slip_to_find(self):
        options = {"wrong": "1", "notes": f"1: {self.word(True)}"}
        return self.directive("trm-derivation", options=options, body="(+ 1 2)\n--> 4")

    def trace_with_a_file(self):
        file = self.file(
            ".scm", f"(define (f) '{self.word(False)}) (define (g) '{self.word(True)})"
        )
        return self.directive("trm-trace", options={"use": file}, body="(f)")

    def prose(self):
        return self.chance.choice(["blank ", "Blanks: ", "wrong ", ""]) + self.body(False)

    def problem(self):
        kinds = [self.solution] * 3 + [self.prose, self.for_solutions, self.worksheet]
        kinds += [self.slip_to_find, self.trace_with_a_file]
        title, question = self.word(False), self.sentence(False)
        parts = [kind() for kind in self.chance.choices(kinds, k=self.chance.randint(1, 4))]
        if self.chance.random() < 0.25:  # a slip hides all up to the next problem
            parts.append(self.chance.choice(self.slips).format(self.word(True)))
        return self.directive("trm-problem", title, body="\n\n".join([question, *parts]), depth=3)

    def retired(self, kind):
        solution = self.directive("trm-solution", body=self.word(True), depth=1)
        problem = self.directive("trm-problem", body=f"{self.word(True)}\n\n{solution}", depth=3)
        return (
            self.comment(problem)
            if kind
            else self.directive("only", "evening", body=problem, depth=4)
        )

    def text(self):
        parts = []
        for _ in range(self.chance.randint(1, 4)):
            parts += [self.retired(self.chance.randint(0, 1))] if self.chance.random() < 0.3 else []
            parts += [self.problem(), self.directive("trm-problem", "Next")]
        return "\n\n".join([*parts, self.word(False), *self.definitions, ""])

    def download(self, is_secret):
        return self.role(
            "download", f"file <{self.file('.txt', self.word(True) if is_secret else 'a')}>"
        )

    def page(self, is_secret):
        text = f":orphan:\n\nPage\n====\n\n{self.word(True) if is_secret else 'Text.'}\n"
        return self.role("doc", self.file(".rst", text).removesuffix(".rst"))


class RstSheet(Sheet):
    suffix = "rst"
    slips = (".. trm-solution:\n\n   {}", ".. trm-solution::\n\n{}", ".. trm-soltuion::\n\n   {}")

    def directive(self, name, argument="", options=None, body="", depth=0):
        lines = "".join(f"\n   :{option}: {value}" for option, value in (options or {}).items())
        return f".. {name}:: {argument}{lines}\n\n{textwrap.indent(body, '   ')}".rstrip()

    def role(self, name, text):
        return f":{name}:`{text}`"

    def comment(self, text):
        return "..\n" + textwrap.indent(text, "   ")

    def footnote(self, is_secret):
        label = self.chance.choice(
            ["#", "*", f"#{self.key()}", str(next(self.serials)), self.key()]
        )
        inner = f" {self.substitution(is_secret)}" if self.chance.random() < 0.3 else ""
        self.definitions.append(f".. [{label}] {self.word(is_secret)}{inner}")
        return f"[{label}]_"

    def substitution(self, is_secret):
        name, word = self.key(), self.word(is_secret)
        is_picture = is_secret and self.chance.random() < 0.5
        meaning = (
            f"image:: {self.file('.svg', SVG.format(word))}" if is_picture else f"replace:: {word}"
        )
        self.definitions.append(f".. |{name}| {meaning}")
        return f"|{name}|"

    def link(self, is_secret):
        name = self.chance.choice([self.key(), "_"])
        self.definitions.append(f".. _{name}: https://example.org/{self.word(is_secret)}")
        return "`here`__" if name == "_" else f"{name}_"

    def distant_citation(self, is_secret):
        name, word = self.key(), self.word(True) if is_secret else "Public."
        self.files["references.rst"] += f"\n.. [{name}] {word}\n"
        return f"[{name}]_"

    references = (
        footnote,
        footnote,
        substitution,
        link,
        distant_citation,
        Sheet.download,
        Sheet.page,
    )


class MarkdownSheet(Sheet):
    suffix = "md"
    slips = (
        "```trm-solution\n{}\n```",
        "```{{trm-solution}}\n```\n{}",
        "```{{trm-solutoin}}\n{}\n```",
    )

    def directive(self, name, argument="", options=None, body="", depth=0):
        fence = "`" * (3 + depth)
        lines = "".join(f':{option}: "{value}"\n' for option, value in (options or {}).items())
        return f"{fence}{{{name}}} {argument}\n{lines}" + f"\n{body}\n" * bool(body) + fence

    def role(self, name, text):
        return f"{{{name}}}`{text}`"

    def comment(self, text):
        return (
            f"<!--\n{text}\n-->"
            if self.chance.random() < 0.7
            else textwrap.indent(text, "% ", bool)
        )

    def footnote(self, is_secret):
        name = self.key()
        self.definitions.append(f"[^{name}]: {self.word(is_secret)}")
        return f"[^{name}]"

    def link(self, is_secret):
        name = self.key()
        self.definitions.append(f"[{name}]: https://example.org/{self.word(is_secret)}")
        return f"[here][{name}]"

    def linked_page(self, is_secret):
        text = f"---\norphan: true\n---\n# Page\n\n{self.word(True) if is_secret else 'Text.'}\n"
        return f"[more]({self.file('.md', text)})"

    references = (footnote, link, linked_page, Sheet.download, Sheet.page)


def random_book(seed, sheets):
    """The sheets by their file names, their public words, and the other files."""
    chance, serials = random.Random(seed), count(10)
    files = {"references.rst": ":orphan:\n\nReferences\n==========\n"}
    pages, public = {}, {}
    for number in range(sheets):
        sheet = (RstSheet, MarkdownSheet)[number % 2](f"sheet{number}", chance, serials, files)
        pages[f"{sheet.name}.{sheet.suffix}"] = sheet.text()
        public[sheet.name] = sheet.public
    return pages, public, files
