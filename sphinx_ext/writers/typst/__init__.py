"""The `trmpdf` builder: doctrees to Typst, and Typst to PDF."""

from . import blocks, foreign, formulas, inline, listings, pictures, steps, tables

# Importing them declares their layouts.
__all__ = ["blocks", "foreign", "formulas", "inline", "listings", "pictures", "steps", "tables"]
