"""One drawing function, shown live in JupyterLab and as ready-made frames on the website."""

import os
import re
from base64 import b64encode
from pathlib import Path
from typing import Any

from IPython.display import display
from ipywidgets import Widget

from upsell_teach.classroom.explorer.controls import Control
from upsell_teach.classroom.explorer.drawing import Draw, Drawing, Panels
from upsell_teach.classroom.explorer.live import PIXELS, LiveExplorer
from upsell_teach.classroom.explorer.static import static_html

FRAMES = "UPSELL_TEACH_FRAMES"  # the book's build sets this variable to a folder for the frames
WIDGET = "application/vnd.jupyter.widget-view+json"


def explore(
    draw: Draw,
    *,
    caption: str,
    alt: str,
    panels: Panels = 1,
    height: float | None = None,
    **controls: Control,
) -> None:
    """Show a figure that is redrawn as its controls move.

    `draw(ax, **values)` gets matplotlib axes and a value for each control. It fixes the limits
    of its axes, and returns its key numbers as a dictionary. With `panels=2`, or `(rows, columns)`,
    it gets an array of axes. `caption` is Markdown, `alt` describes the picture to a reader who
    cannot see it, and `height` is in inches.
    """
    drawing = Drawing(draw, controls, panels, height)
    if folder := os.environ.get(FRAMES):
        display({"text/html": static_html(drawing, alt, Path(folder))}, raw=True)
    else:
        _show_in_notebook(drawing, alt)
    display({"text/markdown": caption}, metadata={"caption": True}, raw=True)


def show(
    draw: Draw, *, caption: str, alt: str, panels: Panels = 1, height: float | None = None
) -> None:
    """Show a figure without controls. `draw(ax)` may return key numbers, as for `explore`."""
    explore(draw, caption=caption, alt=alt, panels=panels, height=height)


def _show_in_notebook(drawing: Drawing, alt: str) -> None:
    """Each output has a widget for a running kernel, and a plain form that is saved and tested."""
    picture: dict[str, Any] = {
        "image/png": b64encode(drawing.first.png).decode(),
        "text/plain": alt,
    }
    text = drawing.first.text()
    read_out: dict[str, Any] = {"text/markdown": _literal(text), "text/plain": text}
    if drawing.controls:
        live = LiveExplorer(drawing)
        picture[WIDGET], read_out[WIDGET] = _view(live.box), _view(live.read_out)
    display(picture, metadata={"image/png": {"width": PIXELS, "alt": alt}}, raw=True)
    if text:
        display(read_out, raw=True)


def _view(widget: Widget) -> dict[str, object]:
    return {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}


def _literal(text: str) -> str:
    """Text that Markdown leaves as it is."""
    return re.sub(r"[\\`*_\[\]<>&$]", lambda mark: f"&#{ord(mark[0])};", text)
