"""Run a circuit routed to a device's snapshot, under that snapshot's noise."""

from qiskit_aer import AerSimulator

from qcsp.backends.devices import names as devices
from qcsp.backends.devices import sampling
from qcsp.backends.devices.noise_model import compact, noise_model
from qcsp.backends.devices.routing import Routed, route
from qcsp.backends.devices.snapshots import snapshot
from qcsp.backends.logbook import TooSlow
from qcsp.backends.readout import Readout, Request
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.errors import TooLarge

_BYTES_PER_ENTRY = 16
_FEW_QUBITS = 10
# Drawing a gate's error for one shot takes about as long as updating this many entries.
_UPDATES_PER_DRAW = 3000
# Faster than one core manages, so that only a run that cannot end in time is refused.
_MOST_UPDATES_PER_SECOND = 1e9


def run(circuit: Circuit, name: str, request: Request) -> Readout:
    asked = devices.parse(name)
    routed = route(circuit, snapshot(asked.device), request.memory_mb)
    if request.logbook:
        request.logbook.enter(routed.facts(asked.scale))
    method = _method(routed, asked.scale, request)
    simulator = AerSimulator(
        method=method,
        noise_model=noise_model(routed, asked.scale),
        max_parallel_threads=1,
        # Merging gates pairwise is about three times faster, unless it is redone for each shot
        # of a small state.
        fusion_threshold=1 if method == "density_matrix" else _FEW_QUBITS,
        fusion_max_qubit=2,
    )
    options = {"simulator": {"seed_simulator": request.seed % 2**31}}
    (result,) = sampling.submit(simulator, [compact(routed)], request.shots, options).result()
    return Readout(sampling.counts_of(result, len(circuit.registers)), None)


def _method(routed: Routed, scale: float, request: Request) -> str:
    """One density matrix serves all shots; a state vector is run again for each noisy one."""
    qubits = len(routed.qubits)
    amplitudes, room = 2**qubits, request.memory_mb * 2**20 / _BYTES_PER_ENTRY
    refusal = f"routed to {qubits} qubits, it is too large to simulate with noise"
    if amplitudes > room:
        raise TooLarge(f"{refusal} in {request.memory_mb:g} MB; `device` has its routed counts")
    in_one_pass = routed.logical.early_stop is None
    passes = 1 if in_one_pass and not scale else request.shots
    by_shot = passes * (amplitudes + _UPDATES_PER_DRAW)
    mixed = in_one_pass and amplitudes**2 < min(by_shot, room / 2)
    updates = len(routed.steps) * (amplitudes**2 if mixed else by_shot)
    if request.logbook and updates > _MOST_UPDATES_PER_SECOND * request.logbook.seconds:
        seconds = request.logbook.seconds
        raise TooSlow(f"{refusal} in {seconds:g} s; `device` has its routed counts")
    return "density_matrix" if mixed else "statevector"
