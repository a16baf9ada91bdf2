"""Sphinx's settings. The pages are plain Markdown, so the site's contents follow from index.md."""

import re
from importlib.metadata import version as installed

project, release = "qcsp", installed("qcsp")
extensions = ["myst_parser"]
root_doc = "docs/index"
include_patterns = ["docs/*.md", "results/reference/tables/*.md"]
myst_heading_anchors = 3
html_theme, html_title, html_show_copyright = "furo", "qcsp", False
html_copy_source = False
html_static_path, html_css_files = ["style"], ["site.css"]

PART = re.compile(r"^## (.*)\n((?:(?!## ).*\n)*)", re.MULTILINE)
ENTRY = re.compile(r"^- \[(.*?)\]\((\S+)\.md\)", re.MULTILINE)


def add_what_a_site_needs(_app, name, source):
    if name == root_doc:
        for title, text in PART.findall(source[0]):
            entries = "".join(f"{label} <{page}>\n" for label, page in ENTRY.findall(text))
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{entries}```\n"
    elif not name.startswith("docs/"):
        # A table of results has no title, and is reached only from the page that cites it.
        source[0] = f"---\norphan: true\n---\n# {name.rpartition('/')[2]}\n\n{source[0]}"


def setup(app):
    app.connect("source-read", add_what_a_site_needs)
