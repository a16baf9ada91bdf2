"""Random Sudoku puzzles with a chosen number of blanks."""

from itertools import combinations
from random import Random
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from qcsp.core.errors import InputError
from qcsp.core.lazy import lazily
from qcsp.core.options import Options
from qcsp.problems.sudoku.board import Board, units

pysat = lazily("pysat.solvers")

# The most blanks that a puzzle with one solution can have. For 16×16 it is the best known.
_MOST_BLANKS_IF_UNIQUE = {4: 12, 6: 28, 9: 64, 16: 201}
_ATTEMPTS = {4: 500, 6: 200, 9: 100, 16: 3}
_CHANGES = 500


class Parameters(Options):
    size: int = Field(9, description="4, 6, 9 or 16")
    blanks: int | None = Field(None, ge=0, description="empty cells; default: half of the board")
    kind: Literal["unique", "any", "unsolvable"] = Field(
        "unique", description="one solution, at least one, or none with no two clues in conflict"
    )

    @property
    def empty_cells(self) -> int:
        return self.size**2 // 2 if self.blanks is None else self.blanks

    @field_validator("size")
    @classmethod
    def _known_size(cls, size: int) -> int:
        if size not in _ATTEMPTS:
            raise ValueError("the size is 4, 6, 9 or 16")
        return size

    @model_validator(mode="after")
    def _possible(self) -> Self:
        cells = self.size**2
        least, most = {
            "unique": (0, _MOST_BLANKS_IF_UNIQUE[self.size]),
            "any": (0, cells),
            # One blank can always be filled, and fewer than three clues always extended.
            "unsolvable": (2, cells - 3),
        }[self.kind]
        if not least <= self.empty_cells <= most:
            raise ValueError(
                f"a {self.size}×{self.size} board with kind={self.kind} has {least} to {most} blanks"
            )
        return self


class _Rules:
    """Asks a SAT solver only yes/no questions, so a seed's puzzle does not depend on the solver."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.solver = pysat.Solver(name="minisat22")
        values = range(1, size + 1)
        groups = [[self.holds(cell, value) for value in values] for cell in range(size * size)]
        groups += [[self.holds(c, value) for c in unit] for unit in units(size) for value in values]
        for group in groups:
            self.solver.add_clause(group)
            self.solver.append_formula([-a, -b] for a, b in combinations(group, 2))

    def holds(self, cell: int, value: int) -> int:
        return cell * self.size + value

    def solvable(self, cells: list[int], *literals: int) -> bool:
        clues = [self.holds(cell, value) for cell, value in enumerate(cells) if value]
        return bool(self.solver.solve(assumptions=[*clues, *literals]))

    def candidates(self, cells: list[int], cell: int) -> list[int]:
        seen = {cells[other] for unit in units(self.size) if cell in unit for other in unit}
        return [value for value in range(1, self.size + 1) if value not in seen]


def generate(parameters: Parameters, seed: int) -> Board:
    size, blanks = parameters.size, parameters.empty_cells
    random, rules = Random(seed), _Rules(size)
    for _ in range(_ATTEMPTS[size]):
        cells = _full_grid(rules, random)
        if not _dig(rules, random, cells, blanks, unique=parameters.kind == "unique"):
            continue
        if parameters.kind != "unsolvable" or _spoil(rules, random, cells):
            return Board(tuple(cells))
    advice = "fewer blanks or kind=any" if parameters.kind == "unique" else "another number"
    raise InputError(
        f"found no {parameters.kind} {size}×{size} puzzle with {blanks} blanks in "
        f"{_ATTEMPTS[size]} tries; ask for {advice}"
    )


def _full_grid(rules: _Rules, random: Random) -> list[int]:
    cells = [0] * rules.size**2
    for cell in range(len(cells)):
        values = rules.candidates(cells, cell)
        random.shuffle(values)
        cells[cell] = next(v for v in values if rules.solvable(cells, rules.holds(cell, v)))
    return cells


def _dig(rules: _Rules, random: Random, cells: list[int], blanks: int, *, unique: bool) -> bool:
    for cell in random.sample(range(len(cells)), len(cells)):
        if cells.count(0) == blanks:
            break
        value, cells[cell] = cells[cell], 0
        if unique and rules.solvable(cells, -rules.holds(cell, value)):
            cells[cell] = value
    return cells.count(0) == blanks


def _spoil(rules: _Rules, random: Random, cells: list[int]) -> bool:
    """Change or move clues, never into a conflict, until no solution is left."""
    for _ in range(_CHANGES):
        old = random.choice([cell for cell, value in enumerate(cells) if value])
        value, cells[old] = cells[old], 0
        new = random.choice([cell for cell, value in enumerate(cells) if not value])
        if options := rules.candidates(cells, new):
            cells[new] = random.choice(options)
        else:
            cells[old] = value
        if not rules.solvable(cells):
            return True
    return False
