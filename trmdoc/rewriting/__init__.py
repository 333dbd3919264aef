"""One machine, and the three models as lists of rules for it."""
