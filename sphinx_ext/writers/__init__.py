"""How our nodes are written in each format."""
