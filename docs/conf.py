"""Tells Sphinx how to build the manual: the README, every page in this folder, and the generated reference."""

import sys
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

import drayage

sys.path.insert(0, str(Path(__file__).parent))

from _reference.markdown import reference

project = "drayage"
version = release = drayage.__version__

# The source folder is the repository's root, so that links work here just as they do when the files are browsed.
root_doc = "README"
include_patterns = ["README.md", "docs/*.md"]
exclude_patterns = [".*", "build", "target"]

extensions = ["myst_parser"]
myst_enable_extensions = ["colon_fence"]
myst_heading_anchors = 4
smartquotes = False
add_module_names = False
maximum_signature_line_length = 100
toc_object_entries_show_parents = "hide"
html_show_copyright = False
html_theme_options = {"page_width": "1200px"}

_CONTENTS = "```{toctree}\n:glob:\n:hidden:\n\ndocs/*\n```\n"


def setup(app: Sphinx) -> None:
    # Pygments has no lexer for CSV, and Sphinx warns of a language that it does not know.
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _append_generated_text)


def _append_generated_text(app: Sphinx, page: str, source: list[str]) -> None:
    if page == root_doc:
        source[0] += "\n" + _CONTENTS
    elif page == "docs/reference":
        source[0] += "\n" + reference()
