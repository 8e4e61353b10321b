"""What MkDocs adds to docs/ as it builds the site: a home page, the gallery, and MathML."""

import html
import re
from pathlib import Path

import site_gallery
from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[1]
# The pages that are kept outside docs/, and their names in the site.
_OUTSIDE = {"README.md": "index.md", "CHANGELOG.md": "changelog.md"}
_EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.S)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the README, the changelog and the report of each bundled case."""
    for source, name in _OUTSIDE.items():
        text = (ROOT / source).read_text("utf-8").replace("](docs/", "](")
        files.append(File.generated(config, name, content=text))
    for name in site_gallery.names():
        report = site_gallery.solved(name) / "report.html"
        files.append(File.generated(config, f"reports/{name}.html", abs_src_path=str(report)))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """Fill in the gallery, and lead links to the README and the changelog to their pages."""
    if site_gallery.MARK in markdown:
        markdown = markdown.replace(site_gallery.MARK, site_gallery.entries())
    for source, name in _OUTSIDE.items():
        markdown = re.sub(rf"\]\((\.\./)?{re.escape(source)}", f"]({name}", markdown)
    return markdown


def on_page_content(content: str, page: Page, **_: object) -> str:
    """Turn each equation into MathML, which a browser draws without scripts or web fonts."""

    def mathml(found: re.Match[str]) -> str:
        tag, latex = found[1], html.unescape(found[2])
        math = convert(latex, display="block" if tag == "div" else "inline")
        if "\\" in math:
            raise PluginError(f"{page.file.src_uri} has an unknown LaTeX command in: {latex}")
        return f'<{tag} class="arithmatex">{_spaced(math)}</{tag}>'

    return _EQUATION.sub(mathml, content)


def _spaced(math: str) -> str:
    """Set function names such as cos apart, and close up around a slash, as LaTeX does."""
    names = r"<mi>(?:(?:arc)?(?:sin|cos|tan|cot)|ln|lg)</mi>|<mtext>(?:inv|arsinh)</mtext>"
    thin = '<mspace width="0.12em"/>'
    math = re.sub(names, rf"<mrow>{thin}\g<0>{thin}</mrow>", math)  # one element, as in cos²
    return math.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')
