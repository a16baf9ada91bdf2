"""Local search on a model's CNF encoding: flip a variable of a false clause until none is left.

A variable's *break* is the number of clauses that flipping it would make false.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from qcsp.problems.constraints.simple import Clause
from qcsp.problems.model import BOOLEAN, Model
from qcsp.solvers.cdcl.cnf import Encoding
from qcsp.solvers.local_search_kernel import search


@dataclass(frozen=True)
class WalkSatRule:
    """Selman, Kautz and Cohen: a variable of break 0; else by chance any; else the least break.

    Cai, Su and Luo's WalkSATlm gives ties to the greatest w1 × make1 + w2 × make2: the clauses
    that the flip gives their first true literal, and their second. Weights of 0 leave ties to chance.
    """

    noise: float
    make_weights: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class ProbSatRule:
    """Balint and Schöning: each variable with a probability that falls with its break."""

    cb: float
    polynomial: bool

    def weights(self, most_break: int) -> NDArray[np.float64]:
        breaks = np.arange(most_break + 1.0)
        weights = (0.9 + breaks) ** -self.cb if self.polynomial else self.cb**-breaks
        # A clause whose weights all round to 0 would have no variable to choose.
        return np.maximum(weights, 1e-300)


@dataclass(frozen=True)
class Searched:
    values: list[int] | None
    """None if the flips ran out, or if a clause is empty."""
    flips: int
    tries: int


class LocalSearch:
    def __init__(self, model: Model) -> None:
        self._encoding = Encoding(model, {})
        clauses = [_without_repeats(clause) for clause in self._encoding.clauses]
        clauses = [clause for clause in clauses if len(clause) == len(set(map(abs, clause)))]
        self._lengths = np.fromiter(map(len, clauses), np.int64, len(clauses))
        signed = np.fromiter(chain.from_iterable(clauses), np.int64)
        self._literals = (2 * (np.abs(signed) - 1) + (signed > 0)).astype(np.uint32)

    @property
    def clause_length(self) -> int:
        """The mean, rounded: the k whose parameters suit it."""
        return round(self._lengths.mean()) if len(self._lengths) else 0

    def run(
        self, rule: WalkSatRule | ProbSatRule, max_flips: int, seed: int, restart: int | None = None
    ) -> Searched:
        """Each try starts from a random assignment, and ends after `restart` flips a variable."""
        if not self._lengths.all():
            return Searched(None, 0, 0)
        variables = int(self._literals.max(initial=0)) // 2 + 1
        uses = np.bincount(self._literals, minlength=2 * variables)
        owners = np.repeat(np.arange(len(self._lengths), dtype=np.uint32), self._lengths)
        clauses = _starts(self._lengths), self._literals
        occurrences = _starts(uses), owners[np.argsort(self._literals, kind="stable")]
        if isinstance(rule, WalkSatRule):
            choice = np.zeros(0), float(rule.noise), rule.make_weights
        else:
            choice = rule.weights(int(uses.max())), 0.0, (0, 0)
        random = np.random.default_rng(seed)
        each_try = restart * variables if restart else max_flips
        flips = tries = 0
        while not tries or flips < max_flips:
            values = random.integers(0, 2, variables, np.uint32)
            allowed = min(each_try, max_flips - flips)
            made, solved = search(clauses, occurrences, values, *choice, allowed, random)
            flips, tries = flips + made, tries + 1
            if solved:
                true = (np.flatnonzero(values) + 1).tolist()
                return Searched(self._encoding.decode(true), flips, tries)
        return Searched(None, flips, tries)


def _without_repeats(clause: Sequence[int]) -> Sequence[int]:
    return clause if len(set(clause)) == len(clause) else list(dict.fromkeys(clause))


def _starts(lengths: NDArray[np.int64]) -> NDArray[np.uint32]:
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.uint32)


def warm_up() -> None:
    LocalSearch(Model((BOOLEAN,), (Clause((1,)),))).run(WalkSatRule(0.5), 1, 0)
