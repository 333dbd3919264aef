"""A table in each format. The Sphinx extension adds captions, links and notes to these."""
