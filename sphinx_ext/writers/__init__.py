"""How our nodes are written by the builders that come with Sphinx."""
