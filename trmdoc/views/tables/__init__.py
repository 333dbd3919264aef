"""Tables, laid out once as plain data."""
