"""The colours and the font that tables and figures share on paper."""

MONOSPACE = "DejaVu Sans Mono"
MONOSPACE_STACK = f"'{MONOSPACE}', Menlo, Consolas, 'Liberation Mono', monospace"
CHARACTER_WIDTH = 0.602  # in ems

COLOURS = {
    "plain": "#1f2430",
    "keyword": "#7a3e9d",
    "builtin": "#1a5f8a",
    "literal": "#1d6b48",
    "string": "#96491a",
    "comment": "#626a78",
    "redex": "#fde9a9",
    "redexedge": "#a87400",
    "new": "#1f63c6",
    "stuck": "#fbd5d2",
    "fault": "#b3261e",
    "answer": "#e9f5ec",
    "changed": "#d8e7fb",
    "current": "#fef6dc",
    "faint": "#8b929e",
    "line": "#d5d9e0",
    "panel": "#f6f7f9",
    "accent": "#24508f",
}
# Colour and dash both differ, so that lines can be told apart in grey.
LINES = [
    ("#1f63c6", "solid"),
    ("#c8571b", (0, (4, 1.5))),
    ("#1d8a5b", (0, (1, 1.2))),
    ("#7a3e9d", (0, (5, 1.5, 1, 1.5))),
    ("#565e6c", (0, (8, 2))),
]


def with_accent(accent: str) -> dict[str, str]:
    """The colours, with the author's #rrggbb, if any, in place of our blues."""
    if not accent:
        return COLOURS
    tint = "".join(f"{255 - (255 - part) * 18 // 100:02x}" for part in bytes.fromhex(accent[1:]))
    return COLOURS | {"accent": accent, "new": accent, "changed": f"#{tint}"}
