"""Sphinx extension: fill the API page from the package, and link each `ut.name` to it."""

import inspect
import re
from collections import defaultdict

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

import upsell_teach as ut

PAGE = "book/api"
PLACE = re.compile(r"<!-- names in (\w+) -->")


def entries() -> dict[str, list[str]]:
    """By part of the package: its public names, then the classes that only come as results."""
    public = {f"upsell_teach.{name}": getattr(ut, name) for name in ut.__all__}
    parts: dict[str, list[str]] = defaultdict(list)
    for name, value in (public | _results(list(public.values()))).items():
        directive = "autoclass" if inspect.isclass(value) else "autofunction"
        members = "\n   :members:" if inspect.isclass(value) else ""
        parts[value.__module__.split(".")[1]].append(f".. {directive}:: {name}{members}")
    return parts


def _results(public: list[object]) -> dict[str, type]:
    """The package's classes that these functions return, and those that their methods return."""
    found: dict[str, type] = {}
    functions = [each for each in public if inspect.isfunction(each)]
    while functions:
        result = functions.pop(0).__annotations__.get("return")
        if not inspect.isclass(result) or not result.__module__.startswith("upsell_teach."):
            continue
        if result not in [*public, *found.values()]:
            found[f"{result.__module__}.{result.__name__}"] = result
            functions += [each for each in vars(result).values() if inspect.isfunction(each)]
    return found


def fill(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname != PAGE:
        return
    parts = entries()
    source[0] = PLACE.sub(
        lambda place: "```{eval-rst}\n" + "\n\n".join(parts.pop(place[1], [])) + "\n```", source[0]
    )
    if parts:
        raise ValueError(f"{PAGE}.md: add a section with <!-- names in {next(iter(parts))} -->.")


def link_names(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if PAGE not in app.env.found_docs:
        return
    for code in list(doctree.findall(nodes.literal)):
        name = re.match(r"ut\.(\w+)", code.astext())
        if name and name[1] in ut.__all__ and isinstance(code.parent, nodes.paragraph):
            target = f"upsell_teach.{name[1]}"
            code.parent.replace(
                code, make_refnode(app.builder, docname, PAGE, target, code.deepcopy())
            )


def setup(app: Sphinx) -> None:
    app.connect("source-read", fill)
    app.connect("doctree-resolved", link_names)
