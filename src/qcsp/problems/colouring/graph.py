"""A graph, and the number of colours that it is asked about."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from pydantic import Field

from qcsp.core.numbers import counted
from qcsp.core.options import Options
from qcsp.problems.constraints.simple import CONTRADICTION, NotEqual
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model

# Clique search starts from this many vertices of highest degree, to stay cheap on large graphs.
_CLIQUE_STARTS = 200


class Settings(Options):
    colours: int | None = Field(
        None, ge=0, le=10_000, description="colours allowed; default: both χ and χ − 1"
    )


@dataclass(frozen=True)
class Graph(Instance):
    """Vertices count from 0 here and from 1 in files. Edges are sorted pairs, in sorted order."""

    family = "colouring"
    comment = "c"

    vertices: int
    edges: tuple[tuple[int, int], ...]
    colours: int | None = None
    names: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What the user called each vertex, unless that is 1, 2, 3 and so on."""

    @cached_property
    def neighbours(self) -> list[set[int]]:
        neighbours: list[set[int]] = [set() for _ in range(self.vertices)]
        for first, second in self.edges:
            neighbours[first].add(second)
            neighbours[second].add(first)
        return neighbours

    def by_degree(self) -> list[int]:
        return sorted(range(self.vertices), key=lambda vertex: -len(self.neighbours[vertex]))

    def large_clique(self) -> list[int]:
        """The largest of the cliques grown greedily from the vertices of highest degree."""
        best: list[int] = []
        for start in self.by_degree()[:_CLIQUE_STARTS]:
            clique, common = [start], self.neighbours[start]
            while common and len(clique) + len(common) > len(best):
                _, vertex = min((-len(common & self.neighbours[v]), v) for v in common)
                clique.append(vertex)
                common = common & self.neighbours[vertex]
            if len(clique) > len(best):
                best = clique
        return best

    def lower(self) -> Model:
        if self.colours is None:
            raise ValueError("a graph has a model only once `colours` is set")
        if self.colours == 0:
            return Model(((1,),) * self.vertices, (CONTRADICTION,))
        domain = tuple(range(1, self.colours + 1))
        return Model((domain,) * self.vertices, tuple(NotEqual(*edge) for edge in self.edges))

    def solution(self, values: Sequence[int]) -> list[int]:
        return list(values)

    def violation(self, solution: Sequence[int]) -> str | None:
        if len(solution) != self.vertices:
            return f"it colours {len(solution)} vertices, not {self.vertices}"
        for vertex, colour in enumerate(solution, start=1):
            if colour < 1 or (self.colours is not None and colour > self.colours):
                return f"vertex {vertex} has colour {colour}, which is not allowed"
        for first, second in self.edges:
            if solution[first] == solution[second]:
                return f"the neighbours {first + 1} and {second + 1} share a colour"
        return None

    def body(self) -> str:
        lines = (f"e {first + 1} {second + 1}\n" for first, second in self.edges)
        return f"p edge {self.vertices} {len(self.edges)}\n" + "".join(lines)

    def summary(self) -> str:
        parts = [counted(self.vertices, "vertex", "vertices"), counted(len(self.edges), "edge")]
        parts += [] if self.colours is None else [counted(self.colours, "colour")]
        return f"Graph, {', '.join(parts)}"

    def solution_text(self, solution: Sequence[int]) -> str:
        """The vertices of each colour."""
        classes: dict[int, list[str]] = {}
        for name, colour in zip(self.names or range(1, self.vertices + 1), solution, strict=True):
            plain = str(name).isprintable() and "," not in str(name)
            classes.setdefault(colour, []).append(str(name) if plain else repr(name))
        return "\n".join(f"colour {c}: {', '.join(classes[c])}" for c in sorted(classes))

    def variable_name(self, variable: int) -> str:
        return f"vertex {self.names[variable]!r}" if self.names else f"vertex {variable + 1}"

    def legend(self) -> str:
        return f"c qcsp-names {json.dumps(self.names)}\n" if self.names else ""

    def settings(self) -> dict[str, int | str]:
        return {} if self.colours is None else {"colours": self.colours}

    def symmetry_pins(self) -> dict[int, int]:
        # Without this, refuting χ − 1 is a pigeonhole problem, which is exponential for CDCL.
        return dict(zip(self.large_clique(), range(1, (self.colours or 0) + 1), strict=False))
