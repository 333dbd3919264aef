project = "Evaluation by Rewriting"
author = "The trmdoc project"
copyright = author
extensions = ["trmdoc", "myst_parser"]
exclude_patterns = ["_build"]
highlight_language = "scheme"

html_theme = "furo"
html_title = project
latex_elements = {"extraclassoptions": "openany,oneside"}

trm_paper = "a4"
trm_writing_space = "handouts"
trm_pdf_documents = [
    ("index", "handbook", project),
    ("problems/ps1", "ps1", "Problem Set 1: Substitution and Order"),
    ("problems/ps2", "ps2", "Problem Set 2: Names, Processes and Lists"),
    ("problems/ps3", "ps3", "Problem Set 3: Derived Forms, State and Control"),
    ("problems/ps4", "ps4", "Problem Set 4: Frames, Sharing and Streams"),
]
