"""The manual as a site; ``make docs`` builds it.

The source folder is the top of the repository, so the links that work in a checkout work on the
site too. The README is the front page, and its section "Manual" gives the navigation.
"""

import re
import shutil

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers import PythonLexer

from counterflow import __version__

project = "counterflow"
release = __version__
root_doc = "README"
include_patterns = ["README.md", "config/README.md", "docs/**"]
extensions = ["myst_parser", "sphinx.ext.autodoc"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False
myst_heading_anchors = 3
highlight_language = "text"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True

html_theme = "furo"
html_title = f"counterflow {release}"
html_math_renderer = "mathml"
html_css_files = ["site.css"]
html_static_path = ["site.css"]
html_show_copyright = False
html_copy_source = False


def add_navigation(app, name, source):
    """Give each heading under the README's "Manual" a menu of the pages that it links to."""
    if name != root_doc:
        return
    menus, listed = {}, {root_doc}
    for part in source[0].partition("\n## Manual\n")[2].split("\n### "):
        linked = dict.fromkeys(re.findall(r"\]\(([\w/]+)\.md\)", part))
        menus[part.partition("\n")[0]] = [page for page in linked if page not in listed]
        listed |= set(linked)
    menus["More"] = sorted(app.env.found_docs - listed)
    for caption, pages in menus.items():
        if pages:
            options = [":hidden:", f":caption: {caption or 'Manual'}", ""]
            source[0] += "\n".join(["", "```{toctree}", *options, *pages, "```", ""])


def inline_formula(writer, node):
    """Browsers draw MathML themselves, so formulas need neither a script nor the network."""
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def displayed_formula(writer, node):
    writer.body.append(f'<div class="formula">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def add_index(app, error):
    if error is None:
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app):
    app.add_html_math_renderer("mathml", (inline_formula, None), (displayed_formula, None))
    app.add_lexer("snakemake", PythonLexer)
    app.connect("source-read", add_navigation)
    app.connect("build-finished", add_index)
