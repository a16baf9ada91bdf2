"""Tables as CSV, Markdown and LaTeX. Whatever a user named stays text in each."""

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from qcsp.analysis.findings import Cell, Table
from qcsp.core.numbers import number, real

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"},
    **{"*": "{*}", "×": r"$\times$", "χ": r"$\chi$", "≥": r"$\geq$", "≤": r"$\leq$", "−": "$-$"},
    **{"√": r"$\surd$", "π": r"$\pi$", "ε": r"$\epsilon$", "²": "$^2$", "³": "$^3$"},
}


def show(cell: Cell) -> str:
    """A cell as people read it."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return number(cell, 10**10, digits=4)
    if isinstance(cell, float):
        return real(cell, 6 if 1e-3 <= abs(cell) < 1e6 else 4)
    return " ".join(cell.split())


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, list | tuple | dict):
        return json.dumps(cell, ensure_ascii=False)
    # A spreadsheet would run it as a formula.
    if isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS):
        return f"'{cell}"
    return cell


def to_csv(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    # As objects, or a column of integers with a gap would turn into floats.
    frame = pd.DataFrame(
        [list(map(_csv_cell, row)) for row in rows], columns=list(columns), dtype=object
    )
    return frame.to_csv(index=False, lineterminator="\n")


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#]|(?<=\w):(?=//)|(?<=www)\.|@", r"\\\g<0>", text)


def to_markdown(table: Table) -> str:
    def line(cells: Iterable[Cell]) -> str:
        return "| " + " | ".join(_markdown(show(cell)) for cell in cells) + " |\n"

    rule = "|" + "---|" * len(table.columns) + "\n"
    body = "".join(map(line, table.rows))
    return f"{_markdown(show(table.caption))}\n\n{line(table.columns)}{rule}{body}"


def _latex(cell: Cell) -> str:
    return "".join(_LATEX.get(character, character) for character in show(cell))


def to_latex(table: Table) -> str:
    def line(cells: Iterable[Cell]) -> str:
        return " & ".join(map(_latex, cells)) + " \\\\\n"

    columns = range(len(table.columns))
    align = "".join("l" if any(isinstance(r[i], str) for r in table.rows) else "r" for i in columns)
    return (
        f"\\begin{{table}}\n\\centering\n\\caption{{{_latex(table.caption)}}}\n"
        f"\\begin{{tabular}}{{{align}}}\n\\hline\n{line(table.columns)}\\hline\n"
        f"{''.join(map(line, table.rows))}\\hline\n\\end{{tabular}}\n\\end{{table}}\n"
    )
