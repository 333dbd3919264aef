project = "Designing Programs"
author = "The course staff"
copyright = author
extensions = ["trmdoc", "myst_parser"]  # pages may be .rst or .md
myst_enable_extensions = ["colon_fence", "dollarmath"]
exclude_patterns = ["_build"]
highlight_language = "racket"
html_theme = "furo"
html_title = project

# The steps of DrRacket's stepper. The levels are "bsl", "bsl+", "isl" and "isl+".
trm_defaults = {"model": "htdp", "language": "bsl"}

# Each PDF: the page it starts from, its file name, and its title.
trm_pdf_documents = [
    ("index", "notes", "Lecture Notes"),
    ("problems", "problems", "Problem Set 1"),
]
trm_paper = "a4"  # or "letter"
