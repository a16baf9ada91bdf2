"""Draw figures with Matplotlib."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from io import BytesIO
from math import ceil, log10
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from qcsp.analysis.findings import Figure, Panel, Trace, TreePanel
from qcsp.core.numbers import scientific
from qcsp.report.palette import MARKERS, PALETTE
from qcsp.report.tree_figure import draw_tree

_MOST_VECTOR_POINTS = 2000
# A logarithmic axis overflows well before a float does.
_LARGEST_TO_PLOT = 10**200
_LETTERS_AN_INCH = 15
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LEGEND: dict[str, Any] = {"frameon": False, "fontsize": 8}
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    # With an offset, successes that are all near 1 would get ticks such as 5 to 10.
    "axes.formatter.useoffset": False,
    "svg.hashsalt": "qcsp",
    # Labels hold users' text, in which a dollar sign is no formula.
    "text.parse_math": False,
}
_NO_DATE: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def render(figure: Figure, formats: Sequence[str]) -> dict[str, bytes]:
    count = len(figure.panels)
    columns = 2 if count in (2, 4) else min(count, 3)
    rows = ceil(count / columns)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        canvas = Canvas((6.5 if count == 1 else 10.5, 3.5 * rows + 0.4), layout="constrained")
        for number, panel in enumerate(figure.panels, start=1):
            axes = canvas.add_subplot(rows, columns, number)
            axes.set_title(panel.title, fontsize=10)
            if isinstance(panel, TreePanel):
                draw_tree(axes, panel)
            else:
                _draw_panel(axes, _within_floats(_within_floats(panel, "x"), "y"))
        _add_legends(canvas)
        files = {name: BytesIO() for name in formats}
        for name, file in files.items():
            canvas.savefig(file, format=name, metadata=_NO_DATE.get(name), dpi=150)
    return {name: file.getvalue() for name, file in files.items()}


def _within_floats(panel: Panel, axis: str) -> Panel:
    """Counts can be integers beyond any float; then their logarithms are drawn."""
    values = [getattr(series, axis) for series in panel.series]
    changes: dict[str, Any] = {}
    convert: Callable[[float], float] = float
    if getattr(panel, f"log_{axis}") and any(v > _LARGEST_TO_PLOT for each in values for v in each):
        label = f"log₁₀ of {getattr(panel, f'{axis}_label')}"
        convert, changes = log10, {f"log_{axis}": False, f"{axis}_label": label}
    converted: list[dict[str, Any]] = [{axis: list(map(convert, each))} for each in values]
    series = [replace(old, **new) for old, new in zip(panel.series, converted, strict=True)]
    return replace(panel, series=series, **changes)


def _draw_panel(axes: Axes, panel: Panel) -> None:
    for index, series in enumerate(panel.series):
        _draw_series(axes, series, index if series.colour is None else series.colour)
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label)
    for axis, log, set_scale in (
        (axes.xaxis, panel.log_x, axes.set_xscale),
        (axes.yaxis, panel.log_y, axes.set_yscale),
    ):
        if log:
            set_scale("log")
            axis.set_major_formatter(_tick)
            low, high = axis.get_view_interval()
            if high < 100 * low:
                axis.set_minor_locator(LogLocator(subs=(2, 3, 5)))
            axis.set_minor_formatter(_tick if high < 100 * low else NullFormatter())
    if not panel.log_x and all(float(x).is_integer() for s in panel.series for x in s.x):
        axes.xaxis.set_major_locator(
            MaxNLocator("auto", steps=(1, 2, 5, 10), integer=True, min_n_ticks=1)
        )
    axes.grid(color="#e6e6e6", linewidth=0.6)


def _tick(value: float, _position: float) -> str:
    if 1e-3 <= value < 1e4:
        return f"{value:g}"
    digits, exponent = scientific(value, 6).split("e")
    factor = f"{float(digits):g}"
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
    return power if factor == "1" else f"{factor}×{power}"


def _add_legends(canvas: Canvas) -> None:
    """Outside the panels, where they hide no data: one for all, if no colour has two meanings."""
    lines = [line for axes in canvas.axes for line in axes.get_legend_handles_labels()[0]]
    looks = {(line.get_label(), _look(line)): line for line in lines}
    if not looks:
        return
    if len(looks) == len({label for label, _ in looks}) == len({look for _, look in looks}):
        longest = max(len(str(label)) for label, _ in looks)
        columns = int(canvas.get_figwidth() * _LETTERS_AN_INCH / (longest + 8)) or 1
        canvas.legend(handles=looks.values(), loc="outside lower center", ncols=columns, **_LEGEND)
        return
    for axes in canvas.axes:
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2, **_LEGEND)


def _look(line: Any) -> tuple[str, str, str]:
    return line.get_color(), line.get_linestyle(), line.get_marker() + line.get_markerfacecolor()


def _draw_series(axes: Axes, series: Trace, index: int) -> None:
    colour = PALETTE[index % len(PALETTE)]
    look: dict[str, Any] = {
        "linestyle": {"dashed": "--", "points": "none", "hollow": "none"}.get(series.style, "-"),
        "marker": MARKERS[index % len(MARKERS)]
        if series.style in ("line", "points", "hollow")
        else "",
        "color": colour,
        "linewidth": 1.3,
        "markersize": 4 if len(series.x) > 1 or series.style == "line" else 6,
        "alpha": 0.7 if series.style == "points" else 1,
    }
    if series.style in ("hollow", "ringed"):
        look["markerfacecolor"] = "none"
    if series.style == "ringed":
        look |= {"marker": "o", "markersize": 13, "color": "#999999", "linestyle": "none"}
    rasterized = len(series.x) > _MOST_VECTOR_POINTS
    axes.plot(series.x, series.y, label=series.label or None, rasterized=rasterized, **look)
    if series.band:
        axes.fill_between(series.x, *series.band, color=colour, alpha=0.18, linewidth=0)
