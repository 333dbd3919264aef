"""Figures, described as plain data and drawn once."""
