"""Writing Typst. Text only ever goes into string literals, so none of it is read as markup."""

import re


def string(text: str) -> str:
    escaped = re.sub(r'[\\"\x00-\x1f\x7f-\x9f]', lambda found: f"\\u{{{ord(found[0]):x}}}", text)
    return f'"{escaped}"'


def text(words: str) -> str:
    return f"#{string(words)}" if words else ""


def block(content: str) -> str:
    """Markup as an argument."""
    return f"[{content}]"


def array(*items: str) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def call(function: str, *arguments: str, **named: object) -> str:
    """A call in markup. The arguments are Typst code; a named one that is None is left out."""
    pairs = (
        f"{name.replace('_', '-')}: {str(value).lower() if isinstance(value, bool) else value}"
        for name, value in named.items()
        if value is not None
    )
    return f"#{function}({', '.join([*pairs, *arguments])})"


def wrap(function: str, content: str, **named: object) -> str:
    return call(function, block(content), **named)
