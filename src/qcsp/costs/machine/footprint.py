"""What one computation takes on one machine."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Footprint:
    code_distance: int
    factories: int
    factory_qubits: int
    physical_qubits: int
    """Data, routing and factories."""
    seconds: float


class DoesNotFit(Exception):
    """The computation is too large for the machine; the message says how."""


def patches_for(logical_qubits: int) -> int:
    """With the room to route them (Beverland et al.)."""
    return 2 * logical_qubits + math.ceil(math.sqrt(8 * logical_qubits)) + 1
