"""A constraint that lists the combinations of values that it allows."""

from collections import defaultdict
from dataclasses import dataclass

from pydantic import ValidationInfo, field_validator

from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import Names, Number, Numbering, Part
from qcsp.problems.constraints.global_kinds import OnList
from qcsp.problems.constraints.parts import forbid


class Rows(Part):
    variables: Names
    allowed: list[list[Number]]

    @field_validator("allowed")
    @classmethod
    def _in_one_order(cls, rows: list[list[int]], info: ValidationInfo) -> list[list[int]]:
        for number, row in enumerate(rows, start=1):
            if len(row) != len(info.data.get("variables", row)):
                raise ValueError(
                    f"row {number} needs one value for each variable, and has {len(row)}"
                )
        return list(map(list, sorted(set(map(tuple, rows)))))


@dataclass(frozen=True)
class AllowedTuples(OnList):
    kind = "table"
    entry = kind, Rows

    rows: frozenset[tuple[int, ...]]

    @classmethod
    def read(cls, given: Rows, names: Numbering) -> list[Constraint]:
        return [cls(names.variables(given.variables), frozenset(map(tuple, given.allowed)))]

    def holds(self, values: Values) -> bool:
        return tuple(self.taken(values)) in self.rows

    def basic(self, domains: Domains) -> list[Constraint]:
        """After each start of a row, the next variable takes only values that continue a row."""
        following: dict[tuple[int, ...], set[int]] = defaultdict(set, {(): set()})
        for row in sorted(self.rows):
            if all(value in domains[v] for v, value in zip(self.variables, row, strict=True)):
                for length, value in enumerate(row):
                    following[row[:length]].add(value)
        parts = []
        for start, values in following.items():
            variable = self.variables[len(start)]
            earlier = zip(self.variables, ([value] for value in start), strict=False)
            parts += forbid(*earlier, (variable, set(domains[variable]) - values))
        return parts
