"""A model on fewer values, without the constraints that this settles."""

from collections.abc import Iterator

from qcsp.problems.constraints.base import Constraint, Domains
from qcsp.problems.constraints.parts import Capacity, Forbidden, NoShortRound, forbid
from qcsp.problems.constraints.simple import Exclude, NotEqual
from qcsp.problems.model import Model


def narrowed_to(model: Model, domains: tuple[tuple[int, ...], ...]) -> Model:
    """It has the same variables, and those solutions that lie within `domains`."""
    fixed = {variable: domain[0] for variable, domain in enumerate(domains) if len(domain) == 1}
    parts: list[Constraint] = []
    for part in model.basic_constraints():
        # Encodings and circuits take a round only if each of its stops is a variable.
        stays = isinstance(part, NoShortRound) or fixed.keys().isdisjoint(part.scope)
        parts += [part] if stays else part.given(fixed)
    return Model(domains, tuple(rest for part in parts for rest in _within(part, domains)))


def _within(part: Constraint, domains: Domains) -> Iterator[Constraint]:
    match part:
        case NotEqual(first, second) if set(domains[first]).isdisjoint(domains[second]):
            pass
        case Exclude(variable, values):
            yield from forbid((variable, values.intersection(domains[variable])))
        case Forbidden(terms):
            open_terms = ((v, own) for v, own in terms if not own.issuperset(domains[v]))
            yield from forbid(*((v, own.intersection(domains[v])) for v, own in open_terms))
        case Capacity():
            yield from part.within(domains).unless_settled()
        case _:
            yield part
