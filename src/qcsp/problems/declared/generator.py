"""The models of Booth et al., Appendices B and C, with random data."""

import math
from itertools import combinations
from random import Random
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from qcsp.core.options import Options
from qcsp.problems.declared.instance import Declared
from qcsp.problems.declared.schema import ModelFile

Data = dict[str, Any]
OFF, SHIFTS = 0, (1, 2, 3)
_MAP_SIZE, _FLOOR_SIZE, _MOST_FLOW = 100, 10, 9


class Parameters(Options):
    kind: Literal["rostering", "round-robin", "tsp", "qap"] = Field(description="which model")
    n: int = Field(6, ge=3, le=40, description="nurses, teams, cities or facilities")
    days: int = Field(7, ge=1, le=366, description="rostering: the length of the period")
    least_off: int = Field(1, ge=0, le=366, description="rostering: fewest days off for a nurse")
    most_off: int = Field(3, ge=0, le=366, description="rostering: most days off for a nurse")

    @model_validator(mode="after")
    def _days_off_in_order(self) -> Self:
        if self.least_off > self.most_off:
            raise ValueError("least_off must not be above most_off")
        return self


def generate(parameters: Parameters, seed: int) -> Declared:
    build = {"rostering": _rostering, "round-robin": _round_robin, "tsp": _tsp, "qap": _qap}
    return Declared(ModelFile.model_validate(build[parameters.kind](parameters, Random(seed))))


def _rostering(parameters: Parameters, random: Random) -> Data:
    """Equations 43 and 44. A day's demand is that of nurses who each draw a shift or a day off."""
    nurses, days = range(1, parameters.n + 1), range(1, parameters.days + 1)
    constraints = []
    for day in days:
        drawn = random.choices((OFF, *SHIFTS), k=len(nurses))
        demand = {shift: drawn.count(shift) for shift in SHIFTS}
        team = [f"s{nurse}_{day}" for nurse in nurses]
        constraints.append({"gcc": {"variables": team, "counts": demand}})
    days_off = {OFF: f"{parameters.least_off}..{parameters.most_off}"}
    for nurse in nurses:
        period = [f"s{nurse}_{day}" for day in days]
        constraints.append({"gcc": {"variables": period, "counts": days_off}})
    variables = {f"s{nurse}_{day}": [OFF, *SHIFTS] for day in days for nurse in nurses}
    return {"variables": variables, "constraints": constraints}


def _round_robin(parameters: Parameters, _: Random) -> Data:
    """Equations 45 to 47. With an odd number of teams there is no solution."""
    teams, slots = range(1, parameters.n + 1), range(1, parameters.n)
    constraints: list[Data] = [{"alldifferent": [f"x{i}_{t}" for t in slots]} for i in teams]
    constraints += [
        {"element": {"index": f"x{i}_{t}", "of": [f"x{j}_{t}" for j in teams], "equals": i}}
        for t in slots
        for i in teams
    ]
    variables = {f"x{i}_{t}": [j for j in teams if j != i] for t in slots for i in teams}
    return {"variables": variables, "constraints": constraints}


def _distances(n: int, size: int, random: Random) -> list[list[int]]:
    """Rounded distances between distinct points of a square grid."""
    points = [divmod(cell, size) for cell in random.sample(range(size**2), n)]
    return [[round(math.dist(a, b)) for b in points] for a in points]


def _tsp(parameters: Parameters, random: Random) -> Data:
    """Equations 37 to 42, and `circuit`, without which they allow several separate rounds."""
    cities = range(1, parameters.n + 1)
    after, before, legs = ([f"{letter}{i}" for i in cities] for letter in "xyc")
    variables: Data = dict.fromkeys(after + before, f"1..{parameters.n}")
    constraints: list[Data] = [
        {"inverse": [after, before]},
        {"alldifferent": after},
        {"alldifferent": before},
        {"less": ["x1", "y1"]},
        {"circuit": after},
    ]
    for city, row in enumerate(_distances(parameters.n, _MAP_SIZE, random)):
        variables[legs[city]] = row
        constraints.append({"element": {"index": after[city], "of": row, "equals": legs[city]}})
    return {"variables": variables, "constraints": constraints, "minimize": legs}


def _qap(parameters: Parameters, random: Random) -> Data:
    """Equation 48. For each pair, p numbers the two locations and d looks up their distance."""
    n = parameters.n
    table = [distance for row in _distances(n, _FLOOR_SIZE, random) for distance in row]
    variables: Data = {f"x{i}": f"1..{n}" for i in range(1, n + 1)}
    constraints: list[Data] = [{"alldifferent": list(variables)}]
    objective = {}
    for i, j in combinations(range(1, n + 1), 2):
        pair, distance = f"p{i}_{j}", f"d{i}_{j}"
        variables |= {pair: f"1..{n * n}", distance: [d for d in table if d]}
        constraints.append({"sum": {"terms": {f"x{i}": n, f"x{j}": 1, pair: -1}, "equals": n}})
        constraints.append({"element": {"index": pair, "of": table, "equals": distance}})
        # The distances are symmetric, so the flows of both directions share a term.
        objective[distance] = random.randint(0, _MOST_FLOW) + random.randint(0, _MOST_FLOW)
    return {"variables": variables, "constraints": constraints, "minimize": objective}
