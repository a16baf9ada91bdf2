"""A Kakuro puzzle, under the standard rules or the relaxed ones of Nacar's thesis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from qcsp.core.numbers import counted
from qcsp.core.options import Options
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.simple import CONTRADICTION, LinearSum, all_different
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model

Place = tuple[int, int]
DOWN, ACROSS = (1, 0), (0, 1)


class Settings(Options):
    rules: Literal["standard", "relaxed"] = Field(
        "standard", description="1 to 9 with no repeats, or 0 to 2^bits − 1 with repeats"
    )
    bits: int | None = Field(None, ge=1, le=8, description="bits in each cell, for rules=relaxed")

    @model_validator(mode="after")
    def _bits_go_with_relaxed(self) -> Self:
        if self.rules == "relaxed" and self.bits is None:
            raise ValueError("rules=relaxed needs bits, such as bits=3")
        if self.rules == "standard" and self.bits is not None:
            raise ValueError("bits applies only with rules=relaxed")
        return self


@dataclass(frozen=True)
class Black:
    down: int | None = None
    across: int | None = None

    def __str__(self) -> str:
        return "\\".join("" if clue is None else str(clue) for clue in (self.down, self.across))


@dataclass(frozen=True)
class White:
    filled: int | None = None

    def __str__(self) -> str:
        return "." if self.filled is None else str(self.filled)


Grid = tuple[tuple[Black | White, ...], ...]


@dataclass(frozen=True)
class Run:
    total: int
    cells: list[Place]


def run_after(grid: Grid, place: Place, step: Place) -> list[Place]:
    """The white cells that follow `place` in one direction."""
    cells = []
    row, column = place[0] + step[0], place[1] + step[1]
    while row < len(grid) and column < len(grid[row]) and isinstance(grid[row][column], White):
        cells.append((row, column))
        row, column = row + step[0], column + step[1]
    return cells


@dataclass(frozen=True)
class Puzzle(Instance):
    """The empty white cells, row by row, are the variables. A run with no clue is free."""

    family = "kakuro"

    grid: Grid
    rules: str = "standard"
    bits: int | None = None

    @property
    def digits(self) -> range:
        return range(1, 10) if self.bits is None else range(2**self.bits)

    @cached_property
    def white(self) -> dict[Place, int | None]:
        return {
            (row, column): cell.filled
            for row, cells in enumerate(self.grid)
            for column, cell in enumerate(cells)
            if isinstance(cell, White)
        }

    @cached_property
    def runs(self) -> list[Run]:
        return [
            Run(total, run_after(self.grid, (row, column), step))
            for row, cells in enumerate(self.grid)
            for column, cell in enumerate(cells)
            if isinstance(cell, Black)
            for total, step in ((cell.across, ACROSS), (cell.down, DOWN))
            if total is not None
        ]

    def lower(self) -> Model:
        filled = {place: value for place, value in self.white.items() if value is not None}
        empty = [place for place in self.white if place not in filled]
        variable = {place: number for number, place in enumerate(empty)}
        constraints: list[Constraint] = []
        if any(value not in self.digits for value in filled.values()):
            constraints.append(CONTRADICTION)
        for run in self.runs:
            unknown = tuple(variable[place] for place in run.cells if place in variable)
            known = [filled[place] for place in run.cells if place in filled]
            constraints += LinearSum(unknown, (1,) * len(unknown), run.total - sum(known)).given({})
            if self.rules == "standard":
                constraints += all_different(unknown, known)
        return Model((tuple(self.digits),) * len(empty), tuple(constraints))

    def solution(self, values: Sequence[int]) -> list[int]:
        filling = iter(values)
        return [next(filling) if value is None else value for value in self.white.values()]

    def violation(self, solution: Sequence[int]) -> str | None:
        if len(solution) != len(self.white):
            return f"it has {len(solution)} cells, not {len(self.white)}"
        value_at = dict(zip(self.white, solution, strict=True))
        for (row, column), value in value_at.items():
            if value not in self.digits or self.white[row, column] not in (None, value):
                return f"row {row + 1} column {column + 1} cannot hold {value}"
        for run in self.runs:
            values = [value_at[place] for place in run.cells]
            where = f"the run from row {run.cells[0][0] + 1} column {run.cells[0][1] + 1}"
            if sum(values) != run.total:
                return f"{where} sums to {sum(values)}, not {run.total}"
            if self.rules == "standard" and len(set(values)) < len(values):
                return f"{where} repeats a digit"
        return None

    def oddity(self) -> str | None:
        in_a_run = {place for run in self.runs for place in run.cells}
        for (row, column), value in self.white.items():
            where = f"row {row + 1} column {column + 1} of the grid"
            if value is not None and value not in self.digits:
                return f"the puzzle has no solution: {where} holds {value}; an empty cell is '.'"
            if (row, column) not in in_a_run:
                return f"{where} is white, but no clue covers it; a black cell is 'x'"
        if self.rules == "standard" and any(run.total == 0 for run in self.runs):
            return "the puzzle has no solution: a clue is 0; leave out a sum that is not given"
        return None

    def variable_name(self, variable: int) -> str:
        row, column = [place for place, value in self.white.items() if value is None][variable]
        return f"row {row + 1} column {column + 1}"

    def summary(self) -> str:
        blanks = counted(sum(value is None for value in self.white.values()), "blank")
        rules = "" if self.bits is None else f", relaxed rules with {counted(self.bits, 'bit')}"
        return f"Kakuro {len(self.grid)}×{len(self.grid[0])}, {blanks}{rules}"

    def solution_text(self, solution: Sequence[int]) -> str:
        filling = iter(solution)
        grid = tuple(
            tuple(White(next(filling)) if isinstance(cell, White) else cell for cell in row)
            for row in self.grid
        )
        return Puzzle(grid).body().rstrip("\n")

    def body(self) -> str:
        width = max(len(str(cell)) for row in self.grid for cell in row)
        return "".join(
            " ".join(str(cell).ljust(width) for cell in row).rstrip() + "\n" for row in self.grid
        )

    def settings(self) -> dict[str, int | str]:
        return {"rules": self.rules} | ({} if self.bits is None else {"bits": self.bits})
