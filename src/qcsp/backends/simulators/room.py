"""Refuse a circuit that will not fit before any memory is taken, and name a backend that would do."""

from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.errors import TooLarge

# qblaze's two buffers, and the state as Python reads it out.
_SPARSE_BYTES_PER_AMPLITUDE = 120
_EXACT = "backend exact needs no gates"


def _fits_sparse(circuit: Circuit, request: Request) -> bool:
    return (circuit.amplitudes or 0) * _SPARSE_BYTES_PER_AMPLITUDE <= request.memory_mb * 2**20


def require_sparse(circuit: Circuit, request: Request) -> None:
    if not _fits_sparse(circuit, request):
        exponent = (circuit.amplitudes or 0).bit_length() - 1
        raise TooLarge(
            f"about 2^{exponent} amplitudes do not fit in {request.memory_mb:g} MB; {_EXACT}"
        )


def require_dense(
    circuit: Circuit, entry_bytes: int, qubits: int, what: str, request: Request
) -> None:
    if entry_bytes * 2**qubits > request.memory_mb * 2**20:
        sparse = "backend sparse keeps only the amplitudes in use"
        raise TooLarge(
            f"{what} of {qubits} qubits does not fit in {request.memory_mb:g} MB; "
            f"{sparse if _fits_sparse(circuit, request) else _EXACT}"
        )
