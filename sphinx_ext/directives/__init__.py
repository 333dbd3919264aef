"""The directives. Each is thin: it makes a job, asks a view for the result, and wraps it."""
