"""Variables in qubits: each has a register, which holds its value's index in its domain."""

from collections.abc import Iterable
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")


def register_size(values: int) -> int:
    return (values - 1).bit_length()


def into_registers(qubits: Iterable[Item], widths: Iterable[int]) -> list[list[Item]]:
    rest = iter(qubits)
    return [list(islice(rest, width)) for width in widths]
