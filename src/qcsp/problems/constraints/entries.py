"""The pieces from which a kind of constraint describes its entry in a model file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    StrictInt,
    model_validator,
)

from qcsp.core.errors import shorten, unknown_name
from qcsp.problems.reading.yaml_file import RANGE

# These keep every sum within the 64 bits of CP-SAT and of the compiled search.
MAX_MAGNITUDE = 10**6
MAX_TOTAL = 10**15
MAX_DOMAIN = 10_000
MAX_DOMAIN_VALUES = 2_000_000


def whole_number(given: Any) -> int:
    if given is None:
        raise ValueError("the value is missing")
    if type(given) is not int:
        raise ValueError(f"expected a whole number, found {shorten(repr(given))}")
    if abs(given) > MAX_MAGNITUDE:
        raise ValueError(f"{shorten(str(given))} is beyond the limit of ±{MAX_MAGNITUDE:,}")
    return given


def _name(given: Any) -> str:
    if isinstance(given, bool):
        raise ValueError("YAML reads yes, no, on and off as truth values; put the name in quotes")
    if not isinstance(given, str):
        raise ValueError(f"expected a variable's name, found {shorten(repr(given))}")
    return given


def _operand(given: Any) -> str | int:
    return _name(given) if isinstance(given, str | bool) else whole_number(given)


def whole_range(given: Any) -> tuple[int, int]:
    if not isinstance(given, str):
        return whole_number(given), given
    if not (match := RANGE.fullmatch(given.strip())):
        raise ValueError(f"expected a range such as 1..9, found {shorten(given)!r}")
    low, high = (whole_number(int(end)) for end in match.groups())
    if low > high:
        raise ValueError(f"the range {given} is empty")
    return low, high


def _weights(given: Any) -> Any:
    if not isinstance(given, list):
        return given
    names = list(map(_name, given))
    return {name: names.count(name) for name in names}


Name = Annotated[str, PlainValidator(_name)]
Names = Annotated[list[Name], Field(min_length=1)]
Pair = Annotated[list[Name], Field(min_length=2, max_length=2)]
TwoLists = Annotated[list[Names], Field(min_length=2, max_length=2)]
NameOrNumber = Annotated[str | int, PlainValidator(_operand)]
Number = Annotated[int, PlainValidator(whole_number)]
Total = Annotated[StrictInt, Field(ge=-MAX_TOTAL, le=MAX_TOTAL)]
Terms = Annotated[
    dict[str, Number],
    Field(min_length=1),
    BeforeValidator(_weights),
]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _no_blank_key(cls, given: Any) -> Any:
        # A key left blank would otherwise read as absent, and drop a constraint in silence.
        for key, value in given.items() if isinstance(given, dict) else ():
            if value is None and key in cls.model_fields:
                raise ValueError(f"the key {key!r} has no value")
        return given

    def plain(self) -> dict[str, Any]:
        """As a file writes it."""
        return {key: value for key, value in self if value is not None}


class Meaningless(ValueError):
    """An entry that has the right shape but cannot be lowered."""


@dataclass(frozen=True)
class Constant:
    value: int


Operand = int | Constant
"""A variable's number, or a constant."""


class Numbering:
    """From a file's names to the model's numbers."""

    def __init__(self, names: Iterable[str]) -> None:
        self._number_of = {name: number for number, name in enumerate(names)}

    def variables(self, names: Sequence[str]) -> tuple[int, ...]:
        seen = set()
        for name in names:
            if name not in self._number_of:
                raise Meaningless(unknown_name("variable", name, self._number_of)[:200])
            if name in seen:
                raise Meaningless(f"the variable {name!r} appears twice in one list")
            seen.add(name)
        return tuple(self._number_of[name] for name in names)

    def operand(self, given: str | int) -> Operand:
        return Constant(given) if isinstance(given, int) else self.variables([given])[0]
