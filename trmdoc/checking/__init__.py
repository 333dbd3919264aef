"""Derivations that someone wrote."""
