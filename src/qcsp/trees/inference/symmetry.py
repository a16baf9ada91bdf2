"""What lets a graph's tree skip the colourings that only repeat others.

A clique is pinned. Each of the other colours is live only once the one before it is in use. And a
vertex whose neighbours are all coloured keeps only its first live colour, since no choice that is
still to come depends on it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from qcsp.problems.colouring.graph import Graph
from qcsp.problems.constraints.simple import Exclude
from qcsp.problems.model import Model


@dataclass(frozen=True)
class Symmetry:
    pins: Mapping[int, int]
    spare: Sequence[int]
    """The colours that no pin uses, in the order in which they come into use."""
    neighbours: Sequence[Sequence[int]]

    @classmethod
    def of(cls, graph: Graph) -> "Symmetry":
        pins = graph.symmetry_pins()
        spare = range(len(pins) + 1, (graph.colours or 0) + 1)
        return cls(pins, spare, [sorted(each) for each in graph.neighbours])

    def pinned(self, model: Model) -> Model:
        """Neighbours lose a pin's colour at the root, so that a circuit needs no qubit for it."""
        excluded = []
        for vertex, colour in self.pins.items():
            excluded.append(Exclude(vertex, frozenset(model.domains[vertex]) - {colour}))
            excluded += [Exclude(other, frozenset([colour])) for other in self.neighbours[vertex]]
        return replace(model, constraints=(*model.constraints, *excluded))

    def renamed(self, colouring: Sequence[int], assigned: Iterable[tuple[int, int]]) -> list[int]:
        """A colouring in the names of a node on the way to it. Colours yet to come share a name."""
        names = {colouring[vertex]: colour for vertex, colour in self.pins.items()}
        for vertex, colour in assigned:
            if colour > len(names):
                names.setdefault(colouring[vertex], colour)
        return [names.get(colour, len(names) + 1) for colour in colouring]
