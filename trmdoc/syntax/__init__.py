"""Text to terms and back: readers, the expander and the printer."""
