"""Domain-consistent filters. Each poses its constraint as a graph for the one matching core.

A filter takes the domains of a list of variables and returns them narrowed, or None if the
constraint cannot hold.
"""

from collections import Counter
from collections.abc import Sequence

from qcsp.solvers.cp.core import Core

Domain = frozenset[int]
Narrowed = list[Domain] | None


def all_different(core: Core, domains: Sequence[Domain]) -> Narrowed:
    found = core.support(map(sorted, domains))
    return found and [frozenset(row) for row in found[0]]


def all_different_except_zero(core: Core, domains: Sequence[Domain]) -> Narrowed:
    """Each variable has a zero of its own."""
    rows = ([(v, 0 if v else i) for v in sorted(domain)] for i, domain in enumerate(domains))
    found = core.support(rows)
    return found and [frozenset(value for value, _ in row) for row in found[0]]


def cardinality(
    core: Core, domains: Sequence[Domain], bounds: Sequence[tuple[int, int, int]]
) -> Narrowed:
    """Filter for the upper bounds and then for the lower, which together is domain consistent."""
    if sum(least for _, least, _ in bounds) > len(domains):
        return None
    takers = Counter(value for domain in domains for value in domain)
    copies = {value: most for value, _, most in bounds if most < takers[value]}
    # A value that cannot be taken too often gives each variable a copy of its own.
    rows = (
        [(v, copy) for v in sorted(domain) for copy in (range(copies[v]) if v in copies else [i])]
        for i, domain in enumerate(domains)
    )
    if not (upper := core.support(rows)):
        return None
    domains = [frozenset(value for value, _ in row) for row in upper[0]]
    needed = [value for value, least, _ in bounds for _ in range(least)]
    lower = core.support(([i for i, d in enumerate(domains) if v in d] for v in needed), "lower")
    if not lower:
        return None
    kept, spare = lower
    useful = {(i, value) for value, row in zip(needed, kept, strict=True) for i in row}
    return [
        domain if spare(i) else frozenset(value for value in domain if (i, value) in useful)
        for i, domain in enumerate(domains)
    ]


def inverse(core: Core, first: Sequence[Domain], second: Sequence[Domain]) -> Narrowed:
    positions = range(1, len(first) + 1)
    rows = ([j for j in positions if j in first[i - 1] and i in second[j - 1]] for i in positions)
    if not (found := core.support(rows)):
        return None
    forward = [frozenset(row) for row in found[0]]
    return forward + [frozenset(i for i in positions if j in forward[i - 1]) for j in positions]


def used_by(core: Core, pool: Sequence[Domain], used: Sequence[Domain]) -> Narrowed:
    """Pair each used variable with one of the pool that can take the same value."""
    rows = ([i for i, other in enumerate(pool) if domain & other] for domain in used)
    if not (found := core.support(rows)):
        return None
    kept, spare = found
    for_pool = [domain if spare(i) else Domain() for i, domain in enumerate(pool)]
    for_used = [Domain()] * len(used)
    for j, partners in enumerate(kept):
        for i in partners:
            shared = pool[i] & used[j]
            for_pool[i] |= shared
            for_used[j] |= shared
    return for_pool + for_used


def tour(core: Core, domains: Sequence[Domain]) -> Narrowed:
    """Successors differ, and no chain of fixed ones closes early. Not domain consistent."""
    stops = frozenset(range(1, len(domains) + 1))
    narrowed = [domain & stops for domain in domains]
    fixed = {stop: min(domain) for stop, domain in enumerate(narrowed, 1) if len(domain) == 1}
    for start in sorted(stops):
        end, length = start, 1
        while end in fixed and fixed[end] != start and length < len(stops):
            end, length = fixed[end], length + 1
        if length < len(stops):
            narrowed[end - 1] -= {start}
    return all_different(core, narrowed)
