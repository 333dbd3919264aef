"""From text to data that know where they came from."""
