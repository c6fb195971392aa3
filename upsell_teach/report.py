"""Results that show as tables, in a notebook and in a terminal."""

from html import escape
from typing import Any

import pandas as pd

ROWS_SHOWN = 60


class Report:
    """Base of every result: say which tables it has, and it prints itself."""

    def tables(self) -> dict[str, pd.DataFrame]:
        """The result as tables, by title."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{title}\n{_filled(table).to_string(**_style(table))}"
            for title, table in self.tables().items()
        )

    def _repr_html_(self) -> str:
        # The two classes keep MathJax from reading a name such as "$5 fare" as mathematics.
        return "\n".join(
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p>'
            f"{_filled(table).to_html(border=0, **_style(table))}</div>"
            for title, table in self.tables().items()
        )


def _filled(table: pd.DataFrame) -> pd.DataFrame:
    return table.fillna({c: "-" for c in table.columns if table[c].dtype == object})


def _style(table: pd.DataFrame) -> dict[str, Any]:
    return {
        "index": not isinstance(table.index, pd.RangeIndex),
        "float_format": "{:z,.2f}".format,
        "na_rep": "-",
        "max_rows": ROWS_SHOWN,
    }
