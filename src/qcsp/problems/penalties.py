"""The number of violated constraints, as QAOA's state vector and its circuit both count it."""

from collections import Counter

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import BASIC
from qcsp.problems.model import Model


def penalties(model: Model) -> Counter[Constraint]:
    """What an assignment pays for each of these that it violates. It is a solution if it pays 0.

    Each constraint is split into its basic ones, and each of those costs 1 as often as it arises.
    So an all-different costs its equal pairs, and a clause that is listed twice costs 2.
    """
    return Counter(model.in_terms_of(BASIC).constraints)
