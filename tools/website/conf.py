"""Sphinx's settings. build.py lays out the pages that they apply to."""

from pygments.lexers.special import TextLexer
from sphinx.highlighting import lexer_classes

lexer_classes["csv"] = TextLexer  # GitHub knows this language, and Pygments does not

project = html_title = "femlite"
author = ""
language = "en"
extensions = ["myst_nb", "sphinx.ext.githubpages"]

# Read Markdown as GitHub and JupyterLab do.
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
highlight_language = "text"
smartquotes = False

nb_execution_mode = "off"
nb_merge_streams = True
nb_render_markdown_format = "myst"
nb_render_text_lexer = "text"

mathjax_path = "mathjax/tex-svg-full.js"  # draws its own letters, so it needs no fonts
# Without noundefined, an unknown command is an error that the tests can see.
mathjax3_config = {"tex": {"packages": {"[-]": ["noundefined", "noerrors"]}}}

html_theme = "sphinx_book_theme"
html_theme_options = {
    "navbar_persistent": [],
    "use_download_button": False,
    "use_fullscreen_button": False,
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": "femlite is under the MIT licence. It is independent of the authors and "
    "publishers of the works that it follows.",
}
html_context = {"default_mode": "light"}  # the pictures are drawn on white
html_sidebars = {"femlite/**": ["navbar-logo.html", "search-button-field.html"]}  # for speed
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_use_index = False
html_show_search_summary = False  # it fetches each page, which a browser forbids from disk
