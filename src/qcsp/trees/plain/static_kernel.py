"""The compiled depth-first search behind `StaticOrder`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.errors import Unsupported
from qcsp.core.jit import compiled, inlined
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Capacity, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import Clause, Exclude, LinearSum, NotEqual
from qcsp.trees.tree import Preorder, note_node

Ints = NDArray[np.int64]

# A check is one of a few tests on its terms, each of which is a level and a number.
_EQUAL, _UNEQUAL, _ANY_TERM_EQUAL, _AT_MOST, _NO_SHORT_ROUND, _PRODUCTS_AT_MOST = range(6)


class Tables(NamedTuple):
    """A model's checks, sorted by level. Arrays indexed by level start at the root's."""

    root_rejected: bool
    padding: int
    width: Ints
    first_child: Ints
    child_value: Ints
    child_allowed: NDArray[np.bool_]
    first_check: Ints
    check_kind: Ints
    check_total: Ints
    first_term: Ints
    term_level: Ints
    term_number: Ints
    """A weight; the value that satisfies a clause; where its loads start; or a constant stop."""
    loads: Ints
    """One for each child of a term's level."""


def tabulate(
    domains: Sequence[Sequence[int]],
    checks: Sequence[Sequence[Constraint]],
    level_of: Mapping[int, int],
    padding: int | None,
) -> Tables:
    widths = [0, *(padding or len(domain) for domain in domains)]
    values: list[int] = []
    allowed: list[bool] = []
    first_check, first_term = [0, 0], [0]
    kinds, totals, levels, numbers = [], [], [], []
    loads: list[int] = []
    domain_of = {variable: domains[level - 1] for variable, level in level_of.items()}
    for domain, level_checks, width in zip(domains, checks[1:], widths[1:], strict=True):
        excluded: set[int] = set()
        for check in level_checks:
            if isinstance(check, Exclude):
                excluded |= check.values
                continue
            kind, total, terms = _as_test(check, domain_of, loads)
            kinds.append(kind)
            totals.append(total)
            levels += [0 if variable is None else level_of[variable] for variable, _ in terms]
            numbers += [number for _, number in terms]
            first_term.append(len(levels))
        first_check.append(len(kinds))
        values += [*domain, *[0] * (width - len(domain))]
        allowed += [value not in excluded for value in domain] + [False] * (width - len(domain))

    def ints(items: Sequence[int]) -> Ints:
        return np.array(items, np.int64)

    return Tables(
        not all(check.holds(()) for check in checks[0]),
        padding or 0,
        ints(widths),
        np.cumsum(ints([0, *widths])),
        ints(values),
        np.array(allowed, np.bool_),
        *map(ints, (first_check, kinds, totals, first_term, levels, numbers, loads)),
    )


def _as_test(
    check: Constraint, domain_of: Mapping[int, Sequence[int]], loads: list[int]
) -> tuple[int, int, Sequence[tuple[int | None, int]]]:
    def listed(more: Iterable[int]) -> int:
        start = len(loads)
        loads.extend(more)
        return start

    match check:
        case Clause(literals):
            return _ANY_TERM_EQUAL, 0, [(abs(lit) - 1, int(lit > 0)) for lit in literals]
        case NotEqual(first, second):
            return _UNEQUAL, 0, [(first, 1), (second, -1)]
        case LinearSum():
            return _EQUAL, check.total, check.terms
        case Capacity(tables, most, products) if products:
            # A product is its factors' loads multiplied, and a term with no variable ends it.
            end = (None, 0)
            factors: list[tuple[int | None, int]] = []
            for variable, table in tables:
                factors += [(variable, listed(load for _, load in table)), end]
            for load, ((first, within), *others) in products:
                factors.append((first, listed(load * (x in within) for x in domain_of[first])))
                factors += [(v, listed(x in own for x in domain_of[v])) for v, own in others]
                factors.append(end)
            return _PRODUCTS_AT_MOST, most, factors
        case Capacity(tables, most):
            return _AT_MOST, most, [(v, listed(load for _, load in table)) for v, table in tables]
        case Forbidden(sets):
            terms = [(v, listed(value in within for value in domain_of[v])) for v, within in sets]
            return _AT_MOST, len(terms) - 1, terms
        case NoShortRound(following):
            stops = [(v, 0) if isinstance(v, int) else (None, v.value) for v in following]
            return _NO_SHORT_ROUND, 0, stops
    raise Unsupported(f"search trees cannot check {check.kind} constraints")


@compiled
def _sum_of_products(tables: Tables, low: int, high: int, child: Ints) -> int:
    total, product = 0, 1
    for term in range(low, high):
        if tables.term_level[term]:
            product *= tables.loads[tables.term_number[term] + child[tables.term_level[term]]]
        else:
            total += product
            product = 1
    return total


@inlined
def _passes(tables: Tables, level: int, values: Ints, child: Ints) -> bool:
    for check in range(tables.first_check[level], tables.first_check[level + 1]):
        low, high = tables.first_term[check], tables.first_term[check + 1]
        holds = False
        if tables.check_kind[check] == _ANY_TERM_EQUAL:
            for term in range(low, high):
                holds |= values[tables.term_level[term]] == tables.term_number[term]
        elif tables.check_kind[check] == _AT_MOST:
            total = 0
            for term in range(low, high):
                total += tables.loads[tables.term_number[term] + child[tables.term_level[term]]]
            holds = total <= tables.check_total[check]
        elif tables.check_kind[check] == _PRODUCTS_AT_MOST:
            holds = _sum_of_products(tables, low, high, child) <= tables.check_total[check]
        elif tables.check_kind[check] == _NO_SHORT_ROUND:
            stop, holds = 1, True
            for _ in range(high - low - 1):
                # A constant has level 0, whose value is 0.
                stop = (
                    values[tables.term_level[low + stop - 1]] + tables.term_number[low + stop - 1]
                )
                if not 2 <= stop <= high - low:
                    holds = stop != 1
                    break
        else:
            total = 0
            for term in range(low, high):
                total += values[tables.term_level[term]] * tables.term_number[term]
            holds = (total == tables.check_total[check]) == (tables.check_kind[check] == _EQUAL)
        if not holds:
            return False
    return True


@compiled
def search(
    tables: Tables, out: Preorder, max_nodes: int, max_solutions: int
) -> tuple[int, int, Ints]:
    """Return the nodes made, the solutions met, and the first one's child index at each level."""
    last = len(tables.width) - 1
    child = np.zeros(last + 1, np.int64)
    values = np.zeros(last + 1, np.int64)
    first_solution = child.copy()
    nodes = solutions = level = 0
    alive = not tables.root_rejected
    while True:
        solved = alive and level == last
        note_node(out, nodes, level, solved and not tables.padding)
        nodes += 1
        if solved:
            if not solutions:
                first_solution[:] = child
            solutions += 1
            for _ in range(tables.padding):
                note_node(out, nodes, level + 1, True)
                nodes += 1
        if alive and not solved:
            level += 1
            child[level] = 0
        else:
            while level and child[level] + 1 == tables.width[level]:
                level -= 1
            child[level] += 1
        if not level or nodes >= max_nodes or solutions >= max_solutions:
            return nodes, solutions, first_solution
        index = tables.first_child[level] + child[level]
        values[level] = tables.child_value[index]
        alive = tables.child_allowed[index] and _passes(tables, level, values, child)


@compiled
def probe(tables: Tables, probes: int, seed: int) -> NDArray[np.float64]:
    """Knuth's estimates of the number of nodes, as base-2 logarithms, from random descents."""
    np.random.seed(seed)
    last = len(tables.width) - 1
    values, estimates = np.zeros(last + 1, np.int64), np.zeros(probes)
    child = values.copy()
    for number in range(0 if tables.root_rejected else probes):
        alike = 0.0
        for level in range(1, last + 1):
            estimates[number] = np.logaddexp2(
                estimates[number], alike + np.log2(tables.width[level])
            )
            alive = kept = 0
            for index in range(tables.first_child[level], tables.first_child[level + 1]):
                values[level] = tables.child_value[index]
                child[level] = index - tables.first_child[level]
                if tables.child_allowed[index] and _passes(tables, level, values, child):
                    alive += 1
                    if np.random.randint(alive) == 0:
                        kept = index
            if not alive:
                break
            values[level], child[level] = tables.child_value[kept], kept - tables.first_child[level]
            alike += np.log2(alive)
        else:
            if tables.padding:
                estimates[number] = np.logaddexp2(
                    estimates[number], alike + np.log2(tables.padding)
                )
    return estimates
