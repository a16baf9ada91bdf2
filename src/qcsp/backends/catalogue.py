"""The backends by name."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from qcsp.backends.devices.names import IBM, NOISY, on_device

if TYPE_CHECKING:
    from qcsp.backends.readout import Readout, Request
    from qcsp.circuits.gateset.circuit import Circuit

EXACT, COUNT = "exact", "count"


@dataclass(frozen=True)
class Backend:
    summary: str
    evidence: str
    """What kind of number it gives, in the words of a record."""
    module: str | None = None
    """Where its `run(circuit, name, request)` lives, if it runs circuits."""
    typical_seconds: float = 0
    """A rough guess at one task, to size the jobs of a first run."""


_SIMULATED = "simulated gate by gate"
BACKENDS = {
    EXACT: Backend(
        "the algorithm's linear algebra in the subspace that it lives in; no gates",
        "computed exactly in a subspace",
    ),
    "sparse": Backend(
        "gate level, on the amplitudes that are not zero",
        _SIMULATED,
        "qcsp.backends.simulators.sparse",
        1,
    ),
    "aer": Backend(
        "gate level, on Aer's state vector", _SIMULATED, "qcsp.backends.simulators.aer", 3
    ),
    "aer-mps": Backend(
        "gate level, on Aer's matrix product state", _SIMULATED, "qcsp.backends.simulators.aer", 10
    ),
    COUNT: Backend("builds the circuit and counts its gates; runs nothing", "counted, not run"),
    f"{NOISY}:DEVICE": Backend(
        "routed to an IBM device's snapshot, under its noise; add @0.1 to scale the errors",
        "sampled under a model of a device's noise",
        "qcsp.backends.devices.noisy",
        10,
    ),
    f"{IBM}:DEVICE": Backend(
        "a real IBM device, or ibm:least-busy; nothing is sent without --allow-hardware",
        "sampled on hardware",
        "qcsp.backends.devices.ibm.orders",
    ),
}


def listed_as(name: str) -> str:
    """The key of `BACKENDS` that covers this name."""
    return f"{name.partition(':')[0]}:DEVICE" if on_device(name) else name


def backend_named(name: str) -> Backend:
    return BACKENDS[listed_as(name)]


def modules_of(name: str) -> tuple[str, ...]:
    module = backend_named(name).module
    return (module,) if module else ()


def run(circuit: "Circuit", name: str, request: "Request") -> "Readout":
    (module,) = modules_of(name)
    readout: Readout = import_module(module).run(circuit, name, request)
    return readout
