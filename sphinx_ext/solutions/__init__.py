"""Keeping solutions from students."""
