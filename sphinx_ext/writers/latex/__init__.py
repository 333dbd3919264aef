"""What Sphinx's LaTeX builder needs from us. The macros are in `trmdoc.sty`."""
