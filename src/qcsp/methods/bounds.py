"""Which bound an optimisation searches under next. docs/optimising.md explains the choices."""

from dataclasses import dataclass

_FIRST_SEARCHES = 16


def share_of_delta(search: int, values: int) -> float:
    """For the search of this number, from 0, where the objective has at most so many values.

    The shares add up to 1 at most: the first 16 searches get a half, the next 32 a quarter, and so on.
    """
    if values < 2 * _FIRST_SEARCHES:
        return 1 / (values + 1)
    block = (search // _FIRST_SEARCHES + 1).bit_length() - 1
    return 1 / (2 * _FIRST_SEARCHES * (1 << 2 * block))


@dataclass
class Bracket:
    """What is known of the least value. At first, only that it lies from `least` to `most`."""

    least: int
    most: int
    bisects: bool
    """Until there is a solution, try the middle of what is left, in place of no bound."""
    searches: int = 0
    best: int | None = None
    """A value that a solution is known to reach or beat."""

    def __post_init__(self) -> None:
        self._low, self._attained = self.least, False

    @property
    def is_closed(self) -> bool:
        return self._low > self.most if self.best is None else self._low >= self.best

    @property
    def bound(self) -> int:
        if self.best is not None:
            # A bare yes gives no value to beat, so the range is halved.
            return self.best - 1 if self._attained else (self._low + self.best - 1) // 2
        return (self._low + self.most) // 2 if self.bisects else self.most

    @property
    def share_of_delta(self) -> float:
        return share_of_delta(self.searches, self.most - self.least + 1)

    def found(self, value: int | None) -> None:
        """The search under `bound` gave a solution of this value, or only said that there is one."""
        self.best, self._attained = self.bound if value is None else value, value is not None
        self.searches += 1

    def refuted(self) -> None:
        self._low = self.bound + 1
        self.searches += 1
