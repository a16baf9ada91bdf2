"""The circuit of each basic constraint that needs no register of its own: where is it violated?"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain, product

from qcsp.circuits.arithmetic import esop
from qcsp.circuits.checks.sums import RegisterOf
from qcsp.circuits.gateset.gates import Control, Gate, cx, pattern
from qcsp.circuits.gateset.workspace import Section
from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint, Domains
from qcsp.problems.constraints.parts import Forbidden
from qcsp.problems.constraints.simple import Clause, NotEqual


@dataclass(frozen=True)
class Test:
    """After `setup`, it is true where an odd number of the conjunctions in `cubes` hold."""

    cubes: Sequence[Sequence[Control]]
    setup: Sequence[Gate] = ()

    def into(self, section: Section, flag: int) -> list[Gate]:
        """Gates that add the result to `flag`, and leave `setup` done."""
        return [*self.setup, *(gate for cube in self.cubes for gate in section.flip(flag, cube))]


def membership(register: Sequence[int], codes: Collection[int], in_use: int) -> Test:
    cubes = esop.cubes_for(codes, len(register), in_use)
    return Test([[(register[bit], value) for bit, value in cube] for cube in cubes])


def within(register: Sequence[int], domain: Sequence[int], values: Collection[int]) -> Test:
    return membership(
        register, [i for i, value in enumerate(domain) if value in values], len(domain)
    )


def violation(check: Constraint, domains: Domains, register_of: RegisterOf) -> Test:
    """For a `NotEqual`, `setup` changes the register of its second variable."""
    match check:
        case Clause(literals):
            return Test([[(register_of(abs(lit) - 1)[0], lit < 0) for lit in literals]])
        case Forbidden(terms):
            each = (within(register_of(v), domains[v], values).cubes for v, values in terms)
            return Test([list(chain(*cubes)) for cubes in product(*each)])
        case NotEqual(first, second):
            one, other = register_of(first), register_of(second)
            if domains[first] == domains[second]:
                return Test(
                    [pattern(other, 0)], [cx(a, b) for a, b in zip(one, other, strict=True)]
                )
            index_of = {value: index for index, value in enumerate(domains[second])}
            return Test(
                [
                    pattern(one, index) + pattern(other, index_of[value])
                    for index, value in enumerate(domains[first])
                    if value in index_of
                ]
            )
    raise Unsupported(f"there is no circuit for {check.kind} constraints")
