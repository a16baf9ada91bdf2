"""The runtime's sampler, which a noisy simulation and a real device both go through."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from qiskit_ibm_runtime import Sampler

from qcsp.backends.devices.routing import register_name


def submit(backend: Any, programs: Sequence[Any], shots: int, options: Mapping[str, Any]) -> Any:
    """One job. Given a simulator, the runtime works in its local mode and contacts nobody."""
    return Sampler(mode=backend, options=dict(options)).run(programs, shots=shots)


def counts_of(result: Any, registers: int) -> Counter[tuple[int, ...]]:
    """One circuit's outcomes. The registers' arrays hold the shots in the same order."""
    columns = [
        [int.from_bytes(shot.tobytes(), "big") for shot in result.data[register_name(index)].array]
        for index in range(registers)
    ]
    return Counter(zip(*columns, strict=True))
