"""From data to terms. The forms themselves are declared in `forms`."""
