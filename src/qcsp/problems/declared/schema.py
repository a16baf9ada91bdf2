"""The shape of a model file. docs/models.md describes it."""

import re
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import (
    Field,
    PlainValidator,
    create_model,
    model_validator,
)

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.catalogue import IN_FILES
from qcsp.problems.constraints.entries import MAX_DOMAIN, Part, Terms, whole_range

NAME = re.compile(r"[^\W\d]\w*")


def _domain(given: Any) -> tuple[int, ...]:
    values: set[int] = set()
    for part in given if isinstance(given, list) else [given]:
        low, high = whole_range(part)
        values.update(range(low, min(high, low + MAX_DOMAIN) + 1))
        if len(values) > MAX_DOMAIN:
            raise ValueError(f"the domain passes the limit of {MAX_DOMAIN:,} values")
    if not values:
        raise ValueError("the domain is empty")
    return tuple(sorted(values))


class Entry(Part):
    """One constraint. `_AnyEntry` gives it a field for each kind."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(self.model_fields_set) != 1:
            raise ValueError("each item holds one constraint, and starts with its own dash")
        return self

    @property
    def kind(self) -> str:
        return next(iter(self.model_fields_set))

    @property
    def given(self) -> Any:
        return getattr(self, self.kind)

    @property
    def constraint(self) -> type[Constraint]:
        return IN_FILES[self.kind][0]


_FIELDS: dict[str, Any] = {key: (shape | None, None) for key, (_, shape) in IN_FILES.items()}
if TYPE_CHECKING:
    _AnyEntry = Entry
else:
    _AnyEntry = create_model("_AnyEntry", __base__=Entry, __module__=__name__, **_FIELDS)


class ModelFile(Part):
    variables: Annotated[
        dict[str, Annotated[tuple[int, ...], PlainValidator(_domain)]], Field(min_length=1)
    ]
    constraints: list[_AnyEntry]
    minimize: Terms | None = None
    maximize: Terms | None = None

    @model_validator(mode="after")
    def _one_objective(self) -> Self:
        if self.minimize and self.maximize:
            raise ValueError("give minimize or maximize, not both")
        return self

    @property
    def sense(self) -> str:
        return "maximize" if self.maximize else "minimize"

    @property
    def objective(self) -> Terms | None:
        return self.maximize or self.minimize
