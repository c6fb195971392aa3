"""Sphinx extension: run the notebooks side by side, and hand each to Sphinx with its outputs.

The run is the first `source-read` hook, so any other sees a notebook that has been run.
"""

import ast
import re
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from notebooks import WORKERS, run
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from upsell_teach.errors import InputError

logger = logging.getLogger(__name__)
pool = ThreadPoolExecutor(WORKERS)
runs: dict[str, Future[NotebookNode]] = {}


def start(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    for docname in sorted(docnames):
        path = Path(env.doc2path(docname))
        if path.suffix == ".ipynb":
            runs[docname] = pool.submit(run, path, Path(app.outdir, "_frames"))


def collect(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname not in runs:
        return
    try:
        notebook = runs.pop(docname).result()
    except (CellExecutionError, InputError) as error:
        logger.warning(f"the notebook failed:\n{error}", location=docname)
        return
    for cell in notebook.cells:
        if cell.cell_type == "code":
            dress(cell, root="../" * docname.count("/"))
    source[0] = nbformat.writes(notebook)


def dress(cell: NotebookNode, root: str) -> None:
    """Make a cell fit for a page: no glue, captions marked, and frames found from this page."""
    cell.outputs = [o for o in cell.outputs if "glue" not in o.get("metadata", {})]
    for output in cell.outputs:
        data = output.get("data", {})
        if "text/html" in data:
            data["text/html"] = data["text/html"].replace('src="_frames/', f'src="{root}_frames/')
        if output.get("metadata", {}).get("caption"):
            data["text/markdown"] = f":::{{container}} figure-caption\n{data['text/markdown']}\n:::"
    cell.source = without_glue(cell.source)
    if not cell.source:
        cell.metadata["tags"] = ["remove-cell"]
    elif re.fullmatch(r"ut\.source\([^()]*\)", cell.source):
        cell.metadata["tags"] = [*cell.metadata.get("tags", []), "package-source"]


def without_glue(code: str) -> str:
    """A cell's code less its `ut.glue(...)` statements, whose numbers stand in the text."""
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # IPython's own syntax
        return code
    lines = code.split("\n")
    for statement in reversed(statements):
        if ast.unparse(statement).startswith("ut.glue("):
            del lines[statement.lineno - 1 : statement.end_lineno]
    return "\n".join(lines).strip()


def setup(app: Sphinx) -> None:
    app.connect("env-before-read-docs", start)
    app.connect("source-read", collect, priority=100)
    app.connect("build-finished", lambda *_: pool.shutdown(cancel_futures=True))
