"""Sphinx extension: make the notebooks' plain Markdown rich, so that they need no directives.

A formula with `\\tag{2}` gets an anchor, and "(2)" in any text links to it. A quotation led by a
bold word becomes a box. A link to a heading is written as JupyterLab wants it.
"""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode

TAG = re.compile(r"\\tag\{([^{}]+)\}")
CITATION = re.compile(r"(?<![\w)])(\([\w.-]+\))")
HEADING_LINK = re.compile(r"(\]\((?:[\w./-]+\.(?:ipynb|md))?#)([^\s()]+)(?=\))")
NO_LINKS = (
    nodes.FixedTextElement,
    nodes.literal,
    nodes.math,
    nodes.reference,
    nodes.title,
    addnodes.desc_signature,
)


def equations(env: BuildEnvironment) -> dict[str, set[str]]:
    """The tags on each page. They are kept with the environment, between builds."""
    return vars(env).setdefault("tagged_equations", {})


def anchor(tag: str) -> str:
    return nodes.make_id(f"equation-{tag}")


def mark_equations(app: Sphinx, doctree: nodes.document) -> None:
    tags = equations(app.env)[app.env.docname] = set()
    for formula in doctree.findall(nodes.math_block):
        tex = formula.astext()
        new = [tag for tag in TAG.findall(tex) if tag not in tags]
        tags.update(new)
        formula["ids"] += [anchor(tag) for tag in new]
        if not formula["nowrap"]:  # Sphinx would wrap it in `split`, where \tag is an error
            formula["nowrap"] = True
            formula[:] = [nodes.Text(rf"\[{tex}\]")]


def link_equations(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Link to the equation on this page, or else on the first page that has it."""
    tagged = equations(app.env)
    pages = [*sorted(app.env.found_docs, reverse=True), docname]
    home = {f"({tag})": page for page in pages for tag in tagged.get(page, ())}

    def linked(part: str) -> nodes.Node:
        if part not in home:
            return nodes.Text(part)
        link = make_refnode(app.builder, docname, home[part], anchor(part[1:-1]), nodes.Text(part))
        link["classes"].append("equation-link")
        return link

    for text in list(doctree.findall(nodes.Text)):
        parts = CITATION.split(text)
        if home.keys() & parts and not _inside(text, NO_LINKS):
            text.parent.replace(text, [linked(part) for part in parts if part])


def mark_boxes(app: Sphinx, doctree: nodes.document) -> None:
    for quote in doctree.findall(nodes.block_quote):
        lead = quote.next_node(nodes.strong)
        if lead and lead.astext() and quote.astext().startswith(lead.astext()):
            quote["classes"] += ["box", nodes.make_id(f"box-{lead.astext().split()[0]}")]
            lead["classes"].append("box-title")


def respell_links(app: Sphinx, docname: str, source: list[str]) -> None:
    """JupyterLab calls a heading `#What's-left?`, and MyST `#whats-left`."""
    source[0] = HEADING_LINK.sub(
        lambda link: link[1] + re.sub(r"[^\w-]", "", link[2].lower()), source[0]
    )


def _inside(node: nodes.Node, kinds: tuple[type, ...]) -> bool:
    return node.parent is not None and (
        isinstance(node.parent, kinds) or _inside(node.parent, kinds)
    )


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", mark_equations)
    app.connect("doctree-read", mark_boxes)
    app.connect("source-read", respell_links, priority=900)
    app.connect("doctree-resolved", link_equations)
