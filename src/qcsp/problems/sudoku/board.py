"""A Sudoku board."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import isqrt

from qcsp.core.numbers import counted
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.simple import all_different
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model

# Rows and columns of one box.
BOXES = {4: (2, 2), 6: (2, 3), 9: (3, 3), 12: (3, 4), 16: (4, 4), 25: (5, 5)}
JIGSAW = "this is a map of regions; jigsaw Sudoku is not read, but a model can state it"


@cache
def units(size: int) -> list[list[int]]:
    """The cells of each row, column and box."""
    height, width = BOXES[size]
    rows = [[row * size + column for column in range(size)] for row in range(size)]
    boxes = [
        [rows[top + row][left + column] for row in range(height) for column in range(width)]
        for top in range(0, size, height)
        for left in range(0, size, width)
    ]
    return rows + [list(column) for column in zip(*rows, strict=True)] + boxes


def is_region_map(cells: Sequence[object]) -> bool:
    """Whether the cells name a jigsaw's regions: equally large, and mostly in one piece."""
    size = isqrt(len(cells))
    if size not in BOXES or set(Counter(cells).values()) != {size} or len(cells) != size * size:
        return False
    joined = sum(a == b for step in (1, size) for a, b in zip(cells, cells[step:], strict=False))
    return joined >= size * (size - 1)


@dataclass(frozen=True)
class Board(Instance):
    """Cells row by row, with 0 for a blank. The blanks are the model's variables."""

    family = "sudoku"

    cells: tuple[int, ...]

    @property
    def size(self) -> int:
        return isqrt(len(self.cells))

    def conflict(self) -> str | None:
        """Name two filled cells of one unit that hold the same value."""
        for unit in units(self.size):
            seen: dict[int, int] = {}
            for cell in unit:
                value = self.cells[cell]
                if value and seen.setdefault(value, cell) != cell:
                    return f"{self._place(seen[value])} and {self._place(cell)} both hold {value}"
        return None

    def _place(self, cell: int) -> str:
        return f"row {cell // self.size + 1} column {cell % self.size + 1}"

    def lower(self) -> Model:
        blanks = [cell for cell, value in enumerate(self.cells) if not value]
        variable = {cell: number for number, cell in enumerate(blanks)}
        constraints: list[Constraint] = []
        for unit in units(self.size):
            constraints += all_different(
                [variable[cell] for cell in unit if cell in variable],
                [self.cells[cell] for cell in unit if cell not in variable],
            )
        return Model((tuple(range(1, self.size + 1)),) * len(blanks), tuple(constraints))

    def solution(self, values: Sequence[int]) -> list[int]:
        filling = iter(values)
        return [clue or next(filling) for clue in self.cells]

    def violation(self, solution: Sequence[int]) -> str | None:
        if len(solution) != len(self.cells):
            return f"it has {len(solution)} cells, not {len(self.cells)}"
        for cell, (clue, value) in enumerate(zip(self.cells, solution, strict=True)):
            if not 1 <= value <= self.size or clue not in (0, value):
                return f"{self._place(cell)} cannot hold {value}"
        return Board(tuple(solution)).conflict()

    def variable_name(self, variable: int) -> str:
        return self._place([cell for cell, value in enumerate(self.cells) if not value][variable])

    def summary(self) -> str:
        return f"Sudoku {self.size}×{self.size}, {counted(self.cells.count(0), 'blank')}"

    def solution_text(self, solution: Sequence[int]) -> str:
        (height, width), digits = BOXES[self.size], len(str(self.size))
        lines = []
        for number, row in enumerate(units(self.size)[: self.size]):
            cells = [str(solution[cell]).rjust(digits) for cell in row]
            boxes = [" ".join(cells[left : left + width]) for left in range(0, self.size, width)]
            if number and number % height == 0:
                lines.append("-+-".join("-" * len(box) for box in boxes))
            lines.append(" | ".join(boxes))
        return "\n".join(lines)

    def body(self) -> str:
        width = len(str(self.size))
        return "".join(
            " ".join(str(self.cells[cell] or ".").rjust(width) for cell in row) + "\n"
            for row in units(self.size)[: self.size]
        )
