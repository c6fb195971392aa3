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

    def remarks(self) -> list[str]:
        """Sentences to show under the tables."""
        return []

    def to_string(self, rows: int = ROWS_SHOWN) -> str:
        """The result as plain text, with at most so many rows of each table."""
        tables = [
            f"{title}\n{_filled(table).to_string(**_style(table, rows))}"
            for title, table in self.tables().items()
        ]
        return "\n\n".join(filter(None, [*tables, "\n".join(self.remarks())]))

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_html_(self) -> str:
        # The two classes keep MathJax from reading a name such as "$5 fare" as mathematics.
        parts = [
            f"<p><b>{escape(title)}</b></p>{_filled(table).to_html(border=0, **_style(table))}"
            for title, table in self.tables().items()
        ]
        parts += [f"<p>{escape(remark)}</p>" for remark in self.remarks()]
        return "\n".join(f'<div class="tex2jax_ignore mathjax_ignore">{x}</div>' for x in parts)


def _filled(table: pd.DataFrame) -> pd.DataFrame:
    return table.fillna({c: "-" for c in table.columns if table[c].dtype == object})


def _style(table: pd.DataFrame, rows: int = ROWS_SHOWN) -> dict[str, Any]:
    return {
        "index": not isinstance(table.index, pd.RangeIndex),
        "float_format": "{:z,.2f}".format,
        "na_rep": "-",
        "max_rows": rows,
    }
