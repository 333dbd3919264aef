"""What programs are made of, and what can be said of them without running them."""
