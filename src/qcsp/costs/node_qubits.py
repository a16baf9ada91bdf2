"""The qubits that hold one node of a branch-and-infer tree: Booth et al., Table 1."""

from dataclasses import dataclass

from qcsp.core.numbers import ceil_log
from qcsp.problems.model import Model


@dataclass(frozen=True)
class NodeQubits:
    """The table leaves two of its logarithms unrounded; here all are rounded up."""

    level: int
    branches: int
    domains: int
    removed_edges: int

    @classmethod
    def of(cls, model: Model, depth: int, most_children: int) -> "NodeQubits":
        sizes = list(map(len, model.domains))
        edges, value_bits = sum(sizes), ceil_log(len(set().union(*model.domains)))
        return cls(
            level=ceil_log(depth + 1),
            branches=depth * ceil_log(most_children + 1),
            domains=sum(ceil_log(size + 1) + size * value_bits for size in sizes),
            removed_edges=depth * (ceil_log(edges + 1) + edges * value_bits),
        )

    @property
    def total(self) -> int:
        return self.level + self.branches + self.domains + self.removed_edges
