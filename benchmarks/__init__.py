"""The speed targets, each measured as a ratio within one run. `make bench` runs them."""
