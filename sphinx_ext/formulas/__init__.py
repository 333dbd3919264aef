"""LaTeX mathematics, read once into shapes that the HTML and the PDF writers both set.

The reader is strict: what it does not know is a `FormulaError`, never a guess.
"""

from . import commands, environments, inferences

__all__ = ["commands", "environments", "inferences"]  # importing them declares their commands
