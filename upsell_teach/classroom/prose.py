"""Keeping a chapter's text true: numbers glued in from cells, and the package's real source."""

import inspect
from numbers import Integral, Real
from textwrap import dedent
from typing import Any

from IPython.display import display

from upsell_teach.errors import InputError


def as_text(value: object) -> str:
    """A key number, rounded so that it reads the same on every platform. Text stays as it is."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return f"{int(value):,}"
    if isinstance(value, Real) and not isinstance(value, bool):
        return f"{float(value):z,.2f}"
    return str(value)


def glue(**values: object) -> None:
    """Print numbers that the text quotes, each as `<span data-glue="name">…</span>`.

    A float gets two decimals. For any other form pass text, as in `glue(share=f"{p:.0%}")`.
    """
    texts = {name: as_text(value) for name, value in values.items()}
    lines = "\n".join(f"{name} = {text}" for name, text in texts.items())
    display({"text/plain": lines}, metadata={"glue": texts}, raw=True)


def source(*definitions: Any) -> None:
    """Show the source of functions or classes, as it stands in the package."""
    try:
        code = "\n\n".join(dedent(inspect.getsource(each)) for each in definitions)
    except (OSError, TypeError) as error:
        raise InputError(f"source: {error}. Pass a function or a class, not its result.") from None
    names = ", ".join(each.__name__ for each in definitions)
    display(
        {"text/markdown": f"````python\n{code}````", "text/plain": f"<source of {names}>"}, raw=True
    )
