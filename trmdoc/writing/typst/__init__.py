"""Typst: markup, and the step table."""
