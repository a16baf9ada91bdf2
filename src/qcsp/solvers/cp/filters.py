"""One filter for each kind of constraint. Each is exact once its variables are all fixed."""

from collections.abc import Iterable, Sequence
from itertools import product

from qcsp.problems.constraints import global_kinds as kinds
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize, SumAtMost
from qcsp.problems.constraints.entries import Operand
from qcsp.problems.constraints.parts import BASIC, Capacity, Forbidden
from qcsp.problems.constraints.simple import AllDifferent, Clause, Exclude, LinearSum, NotEqual
from qcsp.solvers.cp import matching_filters as by_matching
from qcsp.solvers.cp.core import Core
from qcsp.solvers.cp.matching_filters import Domain, Narrowed

Changes = Iterable[tuple[int, Domain]] | None
"""Variables with the values that they may keep; None if the constraint cannot hold."""

TAKEN_WHOLE = (
    *BASIC,
    *(AllDifferent, SumAtMost, Minimize, kinds.AllDifferentExceptZero, kinds.Cardinality),
    *(kinds.Tour, kinds.Inverse, kinds.UsedBy, kinds.Element),
)

# A sum that ranges more widely than this is filtered by its bounds alone.
_WIDEST_EXACT_SUM = 1 << 16


def filtered(constraint: Constraint, domains: Sequence[Domain], core: Core) -> Changes:
    match constraint:
        case Clause(literals):
            return _clause(literals, domains)
        case kinds.Element():
            return _element(constraint, domains)
        case kinds.Inverse(first, second) | kinds.UsedBy(first, second):
            pair = by_matching.inverse if constraint.kind == "inverse" else by_matching.used_by
            variables = first + second
            narrowed = pair(core, [domains[v] for v in first], [domains[v] for v in second])
        case _:
            variables = constraint.scope
            narrowed = _on_scope(constraint, [domains[v] for v in variables], core)
    return None if narrowed is None else zip(variables, narrowed, strict=True)


def _on_scope(constraint: Constraint, own: list[Domain], core: Core) -> Narrowed:
    match constraint:
        case Exclude(_, values):
            return [own[0] - values]
        case NotEqual():
            return [one - other if len(other) == 1 else one for one, other in (own, own[::-1])]
        case LinearSum(_, weights, total):
            return _sum_equal(own, weights, total)
        case SumAtMost(_, weights, most):
            return _sum_at_most(own, weights, most)
        case Capacity():
            return _capacity(constraint, own)
        case AllDifferent():
            return by_matching.all_different(core, own)
        case kinds.AllDifferentExceptZero():
            return by_matching.all_different_except_zero(core, own)
        case kinds.Cardinality(_, bounds):
            return by_matching.cardinality(core, own, bounds)
        case kinds.Tour():
            return by_matching.tour(core, own)
        case Forbidden(terms):
            return _not_all_within(own, [values for _, values in terms])
    return _last_variable(constraint, own)


def _not_all_within(domains: Sequence[Domain], sets: Sequence[Domain]) -> Narrowed:
    escapes = [domain - within for domain, within in zip(domains, sets, strict=True)]
    if sum(map(bool, escapes)) > 1:
        return list(domains)
    return (
        [escape or domain for escape, domain in zip(escapes, domains, strict=True)]
        if any(escapes)
        else None
    )


def _last_variable(constraint: Constraint, domains: Sequence[Domain]) -> Narrowed:
    """Wait until at most one variable is open, and try its values."""
    if sum(len(domain) > 1 for domain in domains) > 1:
        return list(domains)
    scope = constraint.scope
    kept = [
        each for each in product(*domains) if constraint.holds(dict(zip(scope, each, strict=True)))
    ]
    return list(map(Domain, zip(*kept, strict=True))) if kept else None


def _clause(literals: Sequence[int], domains: Sequence[Domain]) -> Changes:
    possible = {literal for literal in literals if (literal > 0) in domains[abs(literal) - 1]}
    if len(possible) > 1:
        return []
    return [(abs(literal) - 1, frozenset([int(literal > 0)])) for literal in possible] or None


def _element(constraint: kinds.Element, domains: Sequence[Domain]) -> Changes:
    def values(operand: Operand) -> Domain:
        return domains[operand] if isinstance(operand, int) else frozenset([operand.value])

    items, wanted = constraint.items, values(constraint.result)
    shared = {
        position: common
        for position in domains[constraint.index]
        if 1 <= position <= len(items) and (common := values(items[position - 1]) & wanted)
    }
    results = Domain().union(*shared.values())
    equal = [constraint.result, items[min(shared) - 1]] if len(shared) == 1 else [constraint.result]
    narrowed = [(operand, results) for operand in equal if isinstance(operand, int)]
    return [(constraint.index, frozenset(shared)), *narrowed]


def _least_terms(domains: Sequence[Domain], weights: Sequence[int]) -> list[int]:
    return [w * (min(d) if w > 0 else max(d)) for d, w in zip(domains, weights, strict=True)]


def _sum_at_most(domains: Sequence[Domain], weights: Sequence[int], most: int) -> Narrowed:
    least = _least_terms(domains, weights)
    if (slack := most - sum(least)) < 0:
        return None
    return [
        frozenset(value for value in domain if weight * value - own <= slack)
        for domain, weight, own in zip(domains, weights, least, strict=True)
    ]


def _capacity(constraint: Capacity, own: Sequence[Domain]) -> Narrowed:
    """A product counts once all but one of its factors are certain."""
    domains = dict(zip(constraint.scope, own, strict=True))
    loads = {v: {x: load for x, load in table if x in domains[v]} for v, table in constraint.loads}
    slack = constraint.most
    for load, factors in constraint.products:
        match [(v, within) for v, within in factors if not domains[v] <= within]:
            case []:
                slack -= load
            case [(variable, within)]:
                for value in within & domains[variable]:
                    loads[variable][value] += load
    least = [min(table.values()) for table in loads.values()]
    if (slack := slack - sum(least)) < 0:
        return None
    return [
        frozenset(value for value, load in table.items() if load - low <= slack)
        for table, low in zip(loads.values(), least, strict=True)
    ]


def _sum_equal(domains: Sequence[Domain], weights: Sequence[int], total: int) -> Narrowed:
    least, negated = _least_terms(domains, weights), [-weight for weight in weights]
    target, width = total - sum(least), -sum(_least_terms(domains, negated)) - sum(least)
    if not 0 <= target <= width:
        return None
    if width > _WIDEST_EXACT_SUM:
        upper = _sum_at_most(domains, weights, total)
        return upper and _sum_at_most(upper, negated, -total)
    # Bit s of a mask stands for the partial sum s, with each term measured from its least.
    steps = [
        {value: weight * value - own for value in domain}
        for domain, weight, own in zip(domains, weights, least, strict=True)
    ]
    reachable = [1]
    for step in steps[:-1]:
        mask = 0
        for term in step.values():
            mask |= reachable[-1] << term
        reachable.append(mask)
    useful, narrowed = 1 << target, []
    for step in reversed(steps):
        before, mask = reachable.pop(), 0
        narrowed.append(frozenset(v for v, term in step.items() if useful >> term & before))
        for term in step.values():
            mask |= useful >> term
        useful = mask
    return narrowed[::-1]
