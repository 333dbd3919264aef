"""The machine that runs every model. It knows none of them."""
