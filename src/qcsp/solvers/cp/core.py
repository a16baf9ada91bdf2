"""One constraint's way to the matching core: it numbers the graph, and keeps the last matching."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from qcsp.solvers.cp.matching import FREE, Bipartite, Matching
from qcsp.solvers.cp.pruning import Matcher

Label = TypeVar("Label", bound=Hashable)


class Core:
    def __init__(self, matcher: Matcher, *, warm: bool = False) -> None:
        """A warm one starts each call from what is left of its last matching, as Régin does."""
        self._matcher, self._warm = matcher, warm
        self._last: dict[str, Mapping[int, Hashable]] = {}

    def support(
        self, rows: Iterable[Iterable[Label]], name: str = ""
    ) -> tuple[list[list[Label]], Callable[[Label], bool]] | None:
        """Give each row a label of its own: which can it have, and may a label go unused?

        A constraint that poses several graphs gives each a `name`.
        """
        number: dict[Hashable, int] = {}
        listed = [list(row) for row in rows]
        neighbours = [[number.setdefault(label, len(number)) for label in row] for row in listed]
        labels = {number[label]: label for row in listed for label in row}
        graph = Bipartite([_rotated(row, i) for i, row in enumerate(neighbours)], len(number))
        matching = self._surviving(graph, self._last.get(name, {}), number)
        support = self._matcher.support(graph, matching)
        if self._warm:
            pairs = enumerate(matching.of_left)
            self._last[name] = {row: labels[own] for row, own in pairs if own != FREE}
        if support is None:
            return None
        kept = [[labels[neighbour] for neighbour in row] for row in support.kept]
        return kept, lambda label: label not in number or number[label] in support.optional

    def _surviving(
        self, graph: Bipartite, last: Mapping[int, Hashable], number: Mapping[Hashable, int]
    ) -> Matching:
        """Asking whether a domain still has its value costs one query."""
        matching = Matching.empty(graph)
        self._matcher.scanner.queries += len(last)
        for row, label in last.items():
            if (neighbour := number.get(label, FREE)) in graph.neighbours[row]:
                matching.of_left[row], matching.of_right[neighbour] = neighbour, row
        return matching


def _rotated(row: list[int], by: int) -> Sequence[int]:
    """If every scan began at the least value, each would read all that the earlier ones took."""
    cut = by % max(1, len(row))
    return row[cut:] + row[:cut]
