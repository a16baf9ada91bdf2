"""A user's circuit, read as an oracle."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qcsp.circuits.gateset.circuit import Imported
from qcsp.circuits.imported.files import read_circuit
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.circuits.imported.translation import translated
from qcsp.circuits.promises import Layout, MarksSolutions
from qcsp.core.errors import InputError, TooLarge
from qcsp.core.user_files import UserFile
from qcsp.problems.instance import Instance


def oracle_of(program: Any, instance: Instance, options: PlacingOptions) -> MarksSolutions:
    circuit = translated(program)
    if circuit.measured:
        raise InputError("it measures, and an oracle must not; leave out the measurements")
    sizes = list(map(len, instance.model.domains))
    registers, target = options.places(sizes, circuit.qubits, circuit.registers)
    layout = Layout(registers, options.encoding == "one-hot", target, options.codes == "values")
    return MarksSolutions(
        [Imported(circuit.restored(), target)],
        circuit.qubits,
        layout,
        instance.model,
        circuit.has_toffolis,
        circuit.names,
    )


@contextmanager
def about(file: UserFile) -> Iterator[None]:
    """What cannot be used names this file."""
    try:
        yield
    except (InputError, TooLarge) as error:
        if getattr(error, "file", None):
            raise
        raise InputError(str(error), file.shown) from None


def oracle_in(file: UserFile, instance: Instance, options: PlacingOptions) -> MarksSolutions:
    with about(file):
        return oracle_of(read_circuit(file, instance), instance, options)
