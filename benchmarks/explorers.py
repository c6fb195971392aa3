"""How long a move of each explorer takes: `python benchmarks/explorers.py [NOTEBOOK …]`.

A move is timed from the control's new value to the new picture in its widget, in CPU seconds,
at settings not drawn before. The peer is what `interact` does with the same drawing function:
a new figure, saved as a tightly cropped PNG. Both repeat the first setting for that ratio.
"""

import sys
from contextlib import redirect_stdout
from io import BytesIO, StringIO
from pathlib import Path
from statistics import median
from time import process_time
from unittest.mock import patch

import matplotlib.style
import nbformat
from matplotlib.figure import Figure

from upsell_teach.classroom import explorer
from upsell_teach.classroom.explorer.live import LiveExplorer
from upsell_teach.classroom.figures.style import DPI, STYLE

BOOK = Path(__file__).resolve().parents[1] / "book"


def seconds(action, *arguments):
    start = process_time()
    action(*arguments)
    return process_time() - start


def moves(live):
    """The time of a step to either side on each control."""
    for control in live.inputs.values():
        start = control.index
        for index in {max(start - 1, 0), min(start + 1, len(control.options) - 1)} - {start}:
            yield seconds(setattr, control, "index", index)
        control.index = start


def usual_way(drawing):
    with matplotlib.style.context(["default", STYLE]):
        figure = Figure(drawing.size, DPI)
        values = {name: c.options[c.start] for name, c in drawing.controls.items()}
        drawing.draw(figure.subplots(*drawing.grid), **values)
        figure.savefig(BytesIO(), format="png", bbox_inches="tight")


def explorers_of(path):
    """Run a notebook's code, and collect its explorers instead of showing them."""
    cells = nbformat.read(path, as_version=4).cells
    drawings = []
    with (
        patch.object(explorer, "_show_in_notebook", lambda drawing, alt: drawings.append(drawing)),
        redirect_stdout(StringIO()),
    ):
        exec("\n".join(cell.source for cell in cells if cell.cell_type == "code"), {})
    return [LiveExplorer(drawing) for drawing in drawings if drawing.controls]


if __name__ == "__main__":
    print(f"{'chapter':28}{'controls':36}{'median s':>9}{'slowest s':>10}{'peer / ours':>13}")
    for path in [Path(name) for name in sys.argv[1:]] or sorted(BOOK.glob("[0-9]*.ipynb")):
        for live in explorers_of(path):
            times = list(moves(live))
            ours = min(seconds(live.redraw) for _ in range(2))
            peer = min(seconds(usual_way, live.drawing) for _ in range(2))
            print(
                f"{path.stem:28}{', '.join(live.inputs):36}"
                f"{median(times):9.2f}{max(times):10.2f}{peer / ours:13.1f}"
            )
