"""From terms, data and sentences to text."""
