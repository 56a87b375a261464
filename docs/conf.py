"""Sphinx's settings. `make docs` builds the site."""

import gowci

project = "gowci"
release = gowci.__version__
author = "The gowci authors"
html_show_copyright = False

extensions = ["myst_nb", "sphinx.ext.autosummary", "sphinx.ext.napoleon", "sphinx_copybutton"]
html_theme = "furo"
html_title = f"gowci {release}"
html_static_path = ["static"]
html_css_files = ["site.css"]
default_role = "code"
myst_heading_anchors = 3
nb_execution_mode = "off"  # the notebooks are stored with their output, and the tests run them

templates_path = ["reference/templates"]
exclude_patterns = ["reference/templates"]
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries = False
