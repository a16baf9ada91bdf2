"""QAOA's cost, as its state vector and its circuit both count it.

It is a penalty for each violated constraint, plus any objective, in the file's units and turned so
that less is better.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from qcsp.problems.constraints.base import Constraint, Domains
from qcsp.problems.constraints.parts import BASIC, Capacity, Forbidden
from qcsp.problems.constraints.simple import Clause, Exclude
from qcsp.problems.model import Model


def penalties(model: Model) -> Counter[Constraint]:
    """What an assignment pays for each of these that it violates. It is a solution if it pays 0.

    Each constraint is split into its basic ones, and each of those costs 1 as often as it arises.
    So an all-different costs its equal pairs, and a clause that is listed twice costs 2.
    """
    return Counter(model.bounded_by(None).in_terms_of(BASIC).constraints)


def safe_penalty(model: Model) -> float:
    """With this penalty, the assignments of least cost are the optimal solutions, if there are any.

    It is more than an assignment can gain by a violation. That is at most the objective's range.
    Where any violation can be mended without causing another, it is at most the price of mending.
    """
    if not (objective := model.objective):
        return 1
    low, high = objective.limits(model.domains)
    gain, parts = high - low, penalties(model)
    if _can_be_mended(parts, model.domains):
        swings = Counter[int]()
        for variable, weight in objective.terms:
            domain = model.domains[variable]
            swings[variable] += abs(weight) * (domain[-1] - domain[0])
        for weight, pairs in objective.products:
            swings.update(dict.fromkeys(dict(pairs), abs(weight)))
        gain = min(gain, max((sum(swings[v] for v in part.scope) for part in parts), default=0))
    return float((gain + 1) * abs(objective.unit))


def _can_be_mended(parts: Mapping[Constraint, int], domains: Domains) -> bool:
    """Each variable has a value that is the best for all its constraints, as in packing or covering."""
    harmless = [set(domain) for domain in domains]
    for part in parts:
        if not isinstance(part, Clause | Exclude | Forbidden | Capacity):
            return False
        for variable, values in _harmful(part):
            harmless[variable].difference_update(values)
    return all(harmless)


def _harmful(
    part: Clause | Exclude | Forbidden | Capacity,
) -> Iterator[tuple[int, Collection[int]]]:
    match part:
        case Clause(literals):
            yield from ((abs(literal) - 1, [int(literal < 0)]) for literal in literals)
        case Exclude(variable, values):
            yield variable, values
        case Forbidden(terms):
            yield from terms
        case Capacity(loads, _, products):
            yield from ((v, [value for value, load in table if load]) for v, table in loads)
            yield from (factor for _, factors in products for factor in factors)
