"""Remember the last few nodes, so that going down a tree costs one level for each step."""

from collections.abc import Callable
from typing import Generic, TypeVar

from qcsp.trees.tree import Path

State = TypeVar("State")
_KEPT = 8


class Recent(Generic[State]):
    def __init__(self, root: State, follow: Callable[[State, int, Path], State]) -> None:
        """`follow` takes a node's state, its depth and further steps, and leaves that state as it is."""
        self._root, self._follow = root, follow
        self._states: dict[Path, State] = {}

    def __call__(self, path: Path) -> State:
        if not path:
            return self._root
        states, parent = self._states, path[:-1]
        if path not in states:
            above = states.pop(parent) if parent in states else self._follow(self._root, 0, parent)
            states[parent], states[path] = above, self._follow(above, len(parent), path[-1:])
        states[path] = found = states.pop(path)
        while len(states) > _KEPT:
            del states[next(iter(states))]
        return found
