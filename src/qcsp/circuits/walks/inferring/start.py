"""The node at which a walk that infers starts. It is all that the circuit is told of the tree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qcsp.problems.constraints.simple import NotEqual
from qcsp.problems.model import Model
from qcsp.solvers.dsatur import SimplifiedDsatur
from qcsp.trees.inference.rules import Literals, Rules
from qcsp.trees.inference.search import Inferring
from qcsp.trees.tree import Path


@dataclass(frozen=True)
class Start:
    rules: Rules
    assigned: Literals
    candidates: Sequence[int]
    """The literals that can still be assigned below it."""
    depth: int
    path_of: Callable[[Sequence[int]], Path | None]
    """From the literals assigned below it, in turn."""
    literals_of: Callable[[Path], tuple[Sequence[int], bool]]
    """The other way round, and whether that node is rejected."""
    offers_colours: bool = False
    """DSATUR's children: the colours in use and one more, of which those not live are rejected."""
    rejected: bool = False

    @classmethod
    def of(cls, search: Inferring | SimplifiedDsatur, root: Path) -> "Start":
        if isinstance(search, SimplifiedDsatur):
            return cls._of_dsatur(search, root)
        assigned = search.literals_on(root)
        return cls(
            search.rules,
            assigned,
            search.live_at(assigned),
            search.depth - len(root),
            lambda further: search.path_of(assigned, further),
            lambda path: (search.literals_on(root + path)[len(root) :], False),
        )

    @classmethod
    def _of_dsatur(cls, search: SimplifiedDsatur, root: Path) -> "Start":
        graph, colouring = search.dsatur.graph, search.colouring_at(root)
        colours = tuple(range(1, max(1, min(search.colours, graph.vertices)) + 1))
        model = Model((colours,) * graph.vertices, tuple(NotEqual(*edge) for edge in graph.edges))
        rules = Rules(model, graph.by_degree(), cover=False)
        blank = [] if colouring is None else [v for v in rules.order if v not in colouring]

        def literals_of(path: Path) -> tuple[list[int], bool]:
            above = root + path[:-1]
            done = list(search.colouring_at(above) or ())[len(colouring or ()) :]
            vertices = [*done, search.vertex_at(above)] if path else []
            literals = [rules.literals(v, [c + 1])[0] for v, c in zip(vertices, path, strict=True)]
            return literals, search.colouring_at(root + path) is None

        return cls(
            rules,
            tuple(rules.literals(v, [colour])[0] for v, colour in (colouring or {}).items()),
            [literal for vertex in blank for literal in rules.literals(vertex)],
            search.depth - len(root),
            lambda further: tuple(rules.value_of[literal] - 1 for literal in further),
            literals_of,
            offers_colours=True,
            rejected=colouring is None,
        )
