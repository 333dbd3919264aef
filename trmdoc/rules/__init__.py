"""The rules, by topic. Each model lists those that it has."""
