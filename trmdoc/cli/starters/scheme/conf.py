project = "My Scheme Course"
author = "The course staff"
copyright = author
extensions = ["trmdoc", "myst_parser"]  # pages may be .rst or .md
myst_enable_extensions = ["colon_fence", "dollarmath"]
exclude_patterns = ["_build"]
highlight_language = "scheme"
html_theme = "furo"
html_title = project

# What counts as a step: "substitution", "trm" or "letrec".
trm_defaults = {"model": "substitution"}

# Each PDF: the page it starts from, its file name, and its title.
trm_pdf_documents = [
    ("index", "notes", "Lecture Notes"),
    ("problems", "problems", "Problem Set 1"),
]
trm_paper = "a4"  # or "letter"
