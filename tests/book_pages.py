"""The book's pages, as the tests discover them."""

from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[1]


def _files(entry):
    if isinstance(entry, list):
        return [name for each in entry for name in _files(each)]
    own = [entry[key] for key in ("root", "file") if key in entry]
    own += [
        path.relative_to(ROOT).as_posix()
        for path in (sorted(ROOT.glob(entry["glob"] + ".*")) if "glob" in entry else [])
    ]
    below = [entry[key] for key in ("parts", "chapters", "sections") if key in entry]
    return [name.removesuffix(".ipynb").removesuffix(".md") for name in own] + _files(below)


PAGES = _files(yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8")))  # as "book/index"
NOTEBOOKS = [page for page in PAGES if (ROOT / f"{page}.ipynb").exists()]
CHAPTERS = [page for page in NOTEBOOKS if page.removeprefix("book/")[0].isdigit()]
