"""Angles trained on small generated instances. They depend only on the kind of an instance."""

from dataclasses import dataclass
from functools import lru_cache
from math import log
from statistics import mean, mode

from qcsp.circuits.variational.qaoa import Angles
from qcsp.core.errors import Unsupported
from qcsp.problems import families
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.problems.sat.generator import THRESHOLD_RATIOS
from qcsp.quantum.qaoa.cost import Landscape
from qcsp.quantum.qaoa.training import best_ramp, train

_INSTANCES, _MOST_DRAWS = 16, 200
_MOST_STATES = 7000
# At the threshold the angles hardly change beyond this k, while the clauses keep doubling.
_LONGEST_CLAUSE = 10
_SHORT_RATIOS = {1: 0.5, 2: 1.0}
_MOST_COLOURS = 19


@dataclass(frozen=True)
class Recipe:
    family: str
    parameters: tuple[tuple[str, float | str], ...]

    @classmethod
    def of(cls, family: str, **parameters: float | str) -> "Recipe":
        return cls(family, tuple(parameters.items()))

    def __str__(self) -> str:
        return f"{self.family}({' '.join(f'{key}={value}' for key, value in self.parameters)})"


def recipe_for(instance: Instance) -> Recipe:
    model = instance.model
    values = mode([len(domain) for domain in model.domains if len(domain) > 1] or [2])
    if instance.family == "sat":
        lengths = [len(c.literals) for c in model.constraints if isinstance(c, Clause)]
        k = min(max(round(mean(lengths or [1])), 1), _LONGEST_CLAUSE)
        ratio = (_SHORT_RATIOS | THRESHOLD_RATIOS)[k]
        return Recipe.of("sat", k=k, n=10 if k < 7 else 12, ratio=ratio)
    if instance.family == "sudoku" and values > 2:
        return Recipe.of("sudoku", size=values, blanks=_variables(values), kind="any")
    if instance.family == "kakuro" and _variables(values) >= 2:
        rows = 2 if _variables(values) >= 4 else 1
        return Recipe.of("kakuro", rows=rows, cols=2, **instance.settings())
    # A declared model belongs to no ensemble, so graphs with domains of its size stand in for it.
    colours = min(values, _MOST_COLOURS)
    n = _variables(colours)
    # A mean degree of c ln c makes colouring hard, and mostly possible.
    return Recipe.of(
        "colouring", colours=colours, n=n, p=round(min(0.8, colours * log(colours) / (n - 1)), 2)
    )


def _variables(values: int) -> int:
    return int(log(_MOST_STATES, values))


def trained_for(instance: Instance, layers: int) -> tuple[Angles, str]:
    """The angles, and what they were trained on. The instance itself is left out if it is drawn."""
    recipe = recipe_for(instance)
    others = tuple(
        number for number, (model, _) in enumerate(_drawn(recipe)) if model != instance.model
    )
    if not others:
        raise Unsupported("no other small instance was found to train on; give the angles")
    return _trained(recipe, others, layers), f"{len(others)} solvable instances of {recipe}"


@lru_cache(maxsize=8)
def _drawn(recipe: Recipe) -> list[tuple[Model, Landscape]]:
    found = []
    for seed in range(_MOST_DRAWS):
        model = families.generate(recipe.family, dict(recipe.parameters), seed).model
        if (landscape := Landscape.of(model)).solutions:
            found.append((model, landscape))
        if len(found) == _INSTANCES:
            break
    return found


@lru_cache(maxsize=256)
def _trained(recipe: Recipe, numbers: tuple[int, ...], layers: int) -> Angles:
    landscapes = [_drawn(recipe)[number][1] for number in numbers]
    return train(landscapes, best_ramp(landscapes, layers)).angles
