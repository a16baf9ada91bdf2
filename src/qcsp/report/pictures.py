"""An instance and its solution, as markup for the page."""

from collections.abc import Sequence

from markupsafe import Markup

from qcsp.core.lazy import lazily
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.instance import Instance
from qcsp.problems.kakuro.puzzle import Black, Puzzle
from qcsp.problems.sat.formula import Formula
from qcsp.problems.sudoku.board import BOXES, Board
from qcsp.report.palette import PALETTE

networkx = lazily("networkx")

Solution = Sequence[int] | None

_CELL = 36
_GRAPH_SIDE = 640
_MOST_VERTICES, _MOST_EDGES, _MOST_LITERALS, _MOST_CELLS = 200, 2000, 1000, 2500
_MOST_CHARACTERS = 5000
_GOLDEN_ANGLE = 137.5


def picture(instance: Instance, solution: Solution) -> Markup:
    """What is too large to draw, or has no picture, is shown as text."""
    match instance:
        case Board():
            return _board(instance, solution)
        case Puzzle(grid=grid) if len(grid) * len(grid[0]) <= _MOST_CELLS:
            return _kakuro(instance, solution)
        case Graph(vertices=n, edges=edges) if n <= _MOST_VERTICES and len(edges) <= _MOST_EDGES:
            return _graph(instance, solution)
        case Formula(variables=n, clauses=clauses) if n + sum(map(len, clauses)) <= _MOST_LITERALS:
            return _formula(instance, solution)
    solved = _text("A solution", instance.solution_text(solution)) if solution else Markup()
    return solved + _text("The instance", instance.body())


def _text(title: str, text: str) -> Markup:
    cut = text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …"
    return Markup("<p>{}:</p><pre>{}</pre>").format(title, cut)


def _svg(width: float, height: float, parts: Sequence[Markup], caption: str) -> Markup:
    return Markup(
        '<svg role="img" aria-label="{3}" viewBox="-2 -2 {0} {1}" width="{0}">{2}</svg>'
        '<p class="quiet">{3}</p>'
    ).format(width + 4, height + 4, Markup().join(parts), caption)


def _box(row: int, column: int, kind: str, rows: int = 1, columns: int = 1) -> Markup:
    return Markup('<rect class="{}" x="{}" y="{}" width="{}" height="{}"/>').format(
        kind, column * _CELL, row * _CELL, columns * _CELL, rows * _CELL
    )


def _label(x: float, y: float, kind: str, text: object) -> Markup:
    return Markup('<text class="{}" x="{:.0f}" y="{:.0f}">{}</text>').format(kind, x, y, text)


def _digit(row: int, column: int, given: int | None, found: int | None) -> Markup:
    kind, digit = ("found", found) if given is None else ("given", given)
    x, y = (column + 0.5) * _CELL, (row + 0.5) * _CELL
    return _box(row, column, "white") + ("" if digit is None else _label(x, y, kind, digit))


def _digits_caption(solution: Solution) -> str:
    return "The puzzle, with a solution in blue." if solution else "The puzzle."


def _board(board: Board, solution: Solution) -> Markup:
    size, (height, width) = board.size, BOXES[board.size]
    parts = [
        _digit(*divmod(cell, size), clue or None, solution[cell] if solution else None)
        for cell, clue in enumerate(board.cells)
    ]
    parts += [
        _box(top, left, "box", height, width)
        for top in range(0, size, height)
        for left in range(0, size, width)
    ]
    return _svg(size * _CELL, size * _CELL, parts, _digits_caption(solution))


def _kakuro(puzzle: Puzzle, solution: Solution) -> Markup:
    found = dict(zip(puzzle.white, solution or (), strict=False))
    parts = []
    for row, cells in enumerate(puzzle.grid):
        for column, cell in enumerate(cells):
            if not isinstance(cell, Black):
                parts.append(_digit(row, column, cell.filled, found.get((row, column))))
                continue
            x, y = column * _CELL, row * _CELL
            parts.append(_box(row, column, "black"))
            if cell != Black():
                parts.append(Markup('<path class="cut" d="M{0} {1}l{2} {2}"/>').format(x, y, _CELL))
            for clue, right, down in ((cell.across, 0.72, 0.28), (cell.down, 0.28, 0.74)):
                if clue is not None:
                    parts.append(_label(x + right * _CELL, y + down * _CELL, "clue", clue))
    width, height = len(puzzle.grid[0]) * _CELL, len(puzzle.grid) * _CELL
    return _svg(width, height, parts, _digits_caption(solution))


def _fill(colour: int) -> str:
    """The palette's last two are black and grey."""
    if colour <= len(PALETTE) - 2:
        return PALETTE[colour - 1]
    return f"hsl({colour * _GOLDEN_ANGLE % 360:.0f} 60% {35 + 15 * (colour % 3)}%)"


def _graph(graph: Graph, solution: Solution) -> Markup:
    drawn = networkx.empty_graph(graph.vertices)
    drawn.add_edges_from(graph.edges)
    connected = graph.vertices > 2 and networkx.is_connected(drawn)
    # Kamada and Kawai's layout piles separate components on each other.
    layout = networkx.kamada_kawai_layout(drawn) if connected else networkx.circular_layout(drawn)
    side = min(_GRAPH_SIDE, 200 + 20 * graph.vertices)
    radius = 12 if graph.vertices <= 40 else 6
    reach = side / 2 - 4 * radius
    at = {v: (side / 2 + reach * x, side / 2 + reach * y) for v, (x, y) in layout.items()}
    lines = "".join("M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*at[u], *at[v]) for u, v in graph.edges)
    parts = [Markup('<path class="edge" d="{}"/>').format(lines)]
    for vertex, name in enumerate(graph.names or range(1, graph.vertices + 1)):
        (x, y), colour = at[vertex], solution[vertex] if solution else None
        title = f"{name}: colour {colour}" if colour else name
        parts.append(
            Markup(
                '<circle cx="{:.0f}" cy="{:.0f}" r="{}" fill="{}"><title>{}</title></circle>'
            ).format(x, y, radius, _fill(colour) if colour else "white", title)
        )
        if graph.vertices <= 40:
            parts.append(_label(x, y - radius - 7, "name", name))
    if not solution:
        return _svg(side, side, parts, "The graph.")
    classes = _text("The vertices of each colour", graph.solution_text(solution))
    return _svg(side, side, parts, "The graph, coloured.") + classes


def _formula(formula: Formula, solution: Solution) -> Markup:
    true = set(solution or ())

    def literal(value: int) -> Markup:
        text = f"¬{-value}" if value < 0 else str(value)
        return Markup("<b>{}</b>").format(text) if value in true else Markup(text)

    clauses = Markup(" ").join(
        Markup("<span>({})</span>").format(Markup(" ∨ ").join(map(literal, clause)))
        for clause in formula.clauses
    )
    solved = _text("A solution", formula.solution_text(solution)) if solution else Markup()
    title = "The clauses, with its true literals in blue" if solution else "The clauses"
    return solved + Markup('<p>{}:</p><p class="clauses">{}</p>').format(title, clauses)
