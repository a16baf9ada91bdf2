"""The cost of every assignment. Variable 0 is the least significant digit of an index."""

from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import Clause, LinearSum
from qcsp.problems.model import BOOLEAN, Model
from qcsp.problems.penalties import penalties

# A block of this many bits stays in the nearest caches while all the clauses pass over it.
_BLOCK_BITS = 14


@dataclass(frozen=True)
class Landscape:
    costs: NDArray[np.uint32]
    axes: tuple[int, ...]
    """The sizes of the digits that the mixer treats one by one, the least significant first.

    A domain whose size is a power of two is one for each of its qubits; any other is one whole.
    """
    levels: NDArray[np.float64] | None = None
    """With an objective: the distinct costs, of which `costs` holds the places."""

    @classmethod
    def of(cls, model: Model) -> "Landscape":
        """Of the violated constraints alone."""
        sizes = [len(domain) for domain in model.domains]
        costs = np.zeros(prod(sizes), np.uint32)
        on_bits = set(model.domains) == {BOOLEAN}
        cubes = []
        for part, times in penalties(model).items():
            if on_bits and isinstance(part, Clause):
                ones, zeros = _falsified_by(part)
                if not ones & zeros:
                    cubes.append((ones, zeros, times))
            else:
                _add_table(costs, model, part, times)
        if cubes:
            _add_cubes(costs, np.array(cubes, np.uint64))
        axes = [[size] if size & size - 1 else [2] * (size.bit_length() - 1) for size in sizes]
        return cls(costs, tuple(axis for each in axes for axis in each))

    @property
    def distinct_costs(self) -> NDArray[np.float64]:
        return np.arange(int(self.costs.max()) + 1.0) if self.levels is None else self.levels

    @property
    def solutions(self) -> int:
        return len(self.costs) - int(np.count_nonzero(self.costs))


def values_at(model: Model, index: int) -> list[int]:
    values = []
    for domain in model.domains:
        index, digit = divmod(index, len(domain))
        values.append(domain[digit])
    return values


def _add_table(costs: NDArray[np.uint32], model: Model, part: Constraint, times: int) -> None:
    scope = sorted(part.scope, reverse=True)
    table = _violated(part, scope, model) * np.uint32(times)
    # NumPy takes few dimensions, so the variables that have no choice get none.
    sizes = {v: len(d) for v, d in reversed(list(enumerate(model.domains))) if len(d) > 1}
    grid = costs.reshape(list(sizes.values()))
    grid += table.reshape([size if variable in scope else 1 for variable, size in sizes.items()])


def _violated(part: Constraint, scope: list[int], model: Model) -> NDArray[np.bool_]:
    """For each assignment of `scope`. Sums can be wide, so they are formed all at once."""
    if isinstance(part, LinearSum):
        weights = dict(part.terms)
        sums = _sums([[weights[v] * value for value in model.domains[v]] for v in scope])
        return np.asarray(sums != part.total)
    if isinstance(part, Capacity):
        return total_loads(part, scope, model) > part.most
    assignments = product(*(model.domains[variable] for variable in scope))
    violated = (not part.holds(dict(zip(scope, each, strict=True))) for each in assignments)
    return np.fromiter(violated, np.bool_)


def total_loads(capacity: Capacity, scope: list[int], model: Model) -> NDArray[Any]:
    """For each assignment of `scope`, which includes its own."""
    loads = {variable: dict(table) for variable, table in capacity.loads}
    terms = [[loads[v][x] if v in loads else 0 for x in model.domains[v]] for v in scope]
    sums = _sums(terms, room=sum(load for load, _ in capacity.products))
    axes = [variable for variable in scope if len(model.domains[variable]) > 1]
    grid = sums.reshape([len(model.domains[variable]) for variable in axes])
    for load, factors in capacity.products:
        met = ([i for i, x in enumerate(model.domains[v]) if x in own] for v, own in factors)
        for indices in product(*met):
            at = dict(zip(dict(factors), indices, strict=True))
            grid[tuple(at.get(variable, slice(None)) for variable in axes)] += load
    return sums


def _sums(terms: list[list[int]], room: int = 0) -> NDArray[Any]:
    """Each sum of one term from every list, in a type that can take `room` more."""
    kind = np.int64 if room + sum(max(map(abs, each)) for each in terms) < 2**63 else object
    sums = np.zeros(1, kind)
    for each in terms:
        sums = np.add.outer(sums, np.array(each, kind)).ravel()
    return sums


def _falsified_by(clause: Clause) -> tuple[int, int]:
    """The bits that must be 1, and those that must be 0."""
    ones = zeros = 0
    for literal in clause.literals:
        if literal < 0:
            ones |= 1 << -literal - 1
        else:
            zeros |= 1 << literal - 1
    return ones, zeros


@compiled
def _add_cubes(costs: NDArray[np.uint32], cubes: NDArray[np.uint64]) -> None:
    """Visit only the 2^(n − k) assignments that violate each clause."""
    size = min(len(costs), 1 << _BLOCK_BITS)
    low, one = np.uint64(size - 1), np.uint64(1)
    for start in range(0, len(costs), size):
        high = np.uint64(start)
        for row in range(len(cubes)):
            ones, zeros, times = cubes[row, 0], cubes[row, 1], cubes[row, 2]
            if high & (ones | zeros) != ones & ~low:
                continue
            free = subset = low & ~(ones | zeros)
            while subset:
                costs[high | ones | subset] += times
                subset = (subset - one) & free
            costs[high | ones] += times
