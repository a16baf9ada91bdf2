"""Draw a search tree."""

from matplotlib.axes import Axes

from qcsp.analysis.findings import TreePanel
from qcsp.report.palette import PALETTE

_LABELLED_AREA, _PLAIN_AREA = 900, 30


def draw_tree(axes: Axes, panel: TreePanel) -> None:
    paths = [node.path for node in panel.nodes]
    leaves = sorted(set(paths) - {path[:-1] for path in paths if path})
    x: dict[tuple[int, ...], float] = {}
    for path in paths:
        below = [place for place, leaf in enumerate(leaves) if leaf[: len(path)] == path]
        x[path] = (below[0] + below[-1]) / 2
    area = _LABELLED_AREA if any(node.label for node in panel.nodes) else _PLAIN_AREA
    for node in panel.nodes:
        path, y = node.path, -len(node.path)
        if path:
            axes.plot([x[path[:-1]], x[path]], [y + 1, y], color="#999999", linewidth=1, zorder=1)
        fill, ink = ("white", "#555555") if node.colour is None else (PALETTE[node.colour], "white")
        shape = "s" if node.square else "o"
        axes.scatter(x[path], y, s=area, c=fill, marker=shape, edgecolors="#555555", zorder=2)
        axes.text(x[path], y, node.label, color=ink, ha="center", va="center", fontsize=8)
    axes.margins(0.13 if area == _LABELLED_AREA else 0.05)
    axes.axis("off")
