"""The `trmpdf` builder: doctrees to Typst, and Typst to PDF."""
