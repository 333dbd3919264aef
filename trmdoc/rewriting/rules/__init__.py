"""The rules, by topic. `models.py` says which model has which."""
