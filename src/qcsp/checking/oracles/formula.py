"""Boolean functions of a circuit's inputs, in which equal parts are one.

A function is an exclusive OR of 1, inputs and ANDs. Each input and AND is named by 127 random
bits, and a function by the exclusive OR of its parts' names. So a gate that is undone gives back
the very same name. Two different functions share one with a probability of 2^−127.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from operator import and_
from random import Random

Node = int
"""Its lowest bit says that it is negated."""

FALSE, TRUE = 0, 1
# Up to this many operands, an AND of ANDs is one AND, whatever the order in which it was formed.
_MOST_TO_FLATTEN = 12


class BooleanGraph:
    def __init__(self) -> None:
        self._random = Random(0)
        self.rank: dict[Node, int] = {}
        """Each node that is not negated, after all that it is made of."""
        self.ands: dict[Node, frozenset[Node]] = {}
        self.xors: dict[Node, tuple[Node, Node]] = {}
        self._and_of: dict[frozenset[Node], Node] = {}

    def input(self) -> Node:
        node = self._random.getrandbits(127) << 1
        self.rank[node] = len(self.rank)
        return node

    def xor(self, one: Node, other: Node) -> Node:
        result = one ^ other
        if (node := result & ~1) and node not in self.rank:
            self.rank[node], self.xors[node] = len(self.rank), (one & ~1, other & ~1)
        return result

    def all_of(self, nodes: Iterable[Node]) -> Node:
        given = set(nodes)
        given.discard(TRUE)
        if len(given) < 2:
            return given.pop() if given else TRUE
        flat = given
        if len(given) <= _MOST_TO_FLATTEN:
            flat = {part for node in given for part in self.ands.get(node, (node,))}
        if FALSE in given or any(node ^ 1 in flat for node in flat):
            return FALSE
        operands = frozenset(flat if len(flat) <= _MOST_TO_FLATTEN else given)
        if operands not in self._and_of:
            self._and_of[operands] = node = self.input()
            self.ands[node] = operands
        return self._and_of[operands]

    def any_of(self, nodes: Iterable[Node]) -> Node:
        return self.all_of(node ^ 1 for node in nodes) ^ 1

    def cone(self, nodes: Iterable[Node], known: Iterable[Node] = ()) -> list[Node]:
        """All that `nodes` are made of, down to the `known` ones, each after its parts."""
        seen, found, waiting = {FALSE, *known}, [], [node & ~1 for node in nodes]
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                found.append(node)
                waiting += self.xors.get(node) or (part & ~1 for part in self.ands.get(node, ()))
        return sorted(found, key=self.rank.__getitem__)

    def evaluate(self, cone: Iterable[Node], inputs: Mapping[Node, int], count: int) -> "Values":
        """On `count` cases at once, each in one bit of an integer."""
        values = Values(inputs, (1 << count) - 1)
        for node in cone:
            if pair := self.xors.get(node):
                values[node] = values[pair[0]] ^ values[pair[1]]
            elif operands := self.ands.get(node):
                values[node] = reduce(and_, map(values.__getitem__, operands))
        return values


class Values(dict[Node, int]):
    def __init__(self, inputs: Mapping[Node, int], true: int) -> None:
        super().__init__({FALSE: 0, TRUE: true, **inputs})

    def __missing__(self, node: Node) -> int:
        if not node & 1:
            raise KeyError(node)
        return self[node ^ 1] ^ self[TRUE]
